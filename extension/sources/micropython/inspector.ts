// Variables, watches and the console. Python answers for itself, in stand-ins/_debugger.py, on top of the stopped program.
import { InputError } from '../../common/input-error';
import type { Container, Value } from '../../script/values';
import { NotUnderstood } from '../../session/language';
import type { Answer, VariableItem, ExpressionLanguage, Scope } from '../../session/source';
import type { WiredBoard } from '../../board/wired-board';
import type { PythonCallStack } from './call-stack';
import type { DebuggerCall, PythonMachine } from './machine';
import { codeOf } from './source-text';

/** The steps are limited, since an expression runs on the editor's thread. */
const MOST_STEPS = 50_000;
/** `slots` in _debugger.py holds this many, beside the globals. */
const MOST_LOCALS = 127;
/** The calls to the host that leave the board alone. */
const HARMLESS = /^(?:ticks|take|size|load|list|written|received|thread|settings|note)$/;
const CHANGING_CALL =
  /(?<!\w)(?!(?:len|hex|bin|str|repr|int|float|chr|ord|type|dir|abs|min|max|sum|round|sorted|list|and|or|not|in|if|else)\b)\w+\s*\(|[\])]\(|:=/;

interface Described {
  value: string;
  type: string;
  text: string;
  isTrue: boolean;
  hasParts: boolean;
  plain: number | string | null;
}

type ValuePart = Described & { name: string; expression: string };
type InspectorRequest = {
  kind: 'evaluate' | 'run' | 'parts' | 'globals' | 'locals' | 'compile';
  text?: string;
};
interface Reply<Result> {
  result: Result;
  error?: string;
  isStatement?: boolean;
}

class NeedsBoard extends InputError {}

export class Inspector implements ExpressionLanguage {
  constructor(
    private readonly machine: PythonMachine,
    private readonly stack: PythonCallStack,
    private readonly board: WiredBoard,
  ) {}

  evaluate(text: string, frame: number): Answer {
    return this.answerOf(resultOf(this.ask<Described>({ kind: 'evaluate', text }, frame)), text, frame);
  }

  run(text: string, frame: number, edit: (change: () => Answer) => Answer): Answer {
    // An edit gives up the future, so it is first seen whether the text is Python at all, and whether it only looks.
    try {
      const reply = this.ask<Described>({ kind: 'evaluate', text }, frame);
      const onlyLooks = !reply.isStatement && !CHANGING_CALL.test(codeOf(text));
      if (onlyLooks || isNotUnderstood(reply)) return this.answerOf(resultOf(reply), text, frame);
    } catch (error) {
      if (!(error instanceof NeedsBoard)) throw error;
    }
    return edit(() => {
      let reply: Reply<Described> | undefined;
      this.board.socket.keepingTime(() => (reply = this.ask({ kind: 'run', text }, frame)));
      if (!reply || reply.error) throw new InputError(reply?.error ?? '');
      // Listing the parts would run the text again.
      return this.answerOf({ ...reply.result, hasParts: false }, text, frame);
    });
  }

  scopes(frame: number): Scope[] {
    return [
      { name: 'Locals', items: () => this.items({ kind: 'locals' }, frame) },
      { name: 'Globals', items: () => this.items({ kind: 'globals' }, frame) },
    ];
  }

  /** Gives Python's names to a script's expressions, such as those of a screen test. */
  names(frame: number, outer: Container): Container {
    const valueOf = (text: string): Value | undefined => {
      const { result, error } = this.ask<Described>({ kind: 'evaluate', text }, frame);
      if (error) return undefined;
      const get = (key: string | number) =>
        (/^[a-z_]\w*$/i.test(String(key)) ? valueOf(`${text}.${key}`) : undefined) ??
        valueOf(`${text}[${JSON.stringify(key)}]`);
      return (
        result.plain ??
        ({ get, plain: result.text, item: () => this.answerOf(result, text, frame) } as Container)
      );
    };
    const own = () => this.scopes(frame).flatMap(({ items }) => items().map(({ name }) => name));
    return {
      get: (name) => (/^\w+$/.test(String(name)) ? valueOf(String(name)) : undefined) ?? outer.get(name),
      set: (name, value) => outer.set?.(name, value) ?? false,
      names: () => [...own(), ...(outer.names?.() ?? [])],
    };
  }

  /** The lines of a file at which the compiler begins an instruction. */
  linesOf(file: string): number[] {
    const lines: number[] = [];
    this.ask({ kind: 'compile', text: file }, Infinity, (code) => lines.push(...code.lines));
    return lines.sort((a, b) => a - b);
  }

  private items(request: InspectorRequest, frame: number): VariableItem[] {
    try {
      return resultOf(this.ask<ValuePart[]>(request, frame)).map(({ name, expression, ...part }) => ({
        ...this.answerOf(part, expression, frame),
        name,
        expression,
        editable: true,
      }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [{ name: '…', value: error.message }];
    }
  }

  private answerOf(
    { value, type, text, isTrue, hasParts }: Described,
    expression: string,
    frame: number,
  ): Answer {
    const children = () => this.items({ kind: 'parts', text: expression }, frame);
    return { value, type, text, isTrue, ...(hasParts && { children }) };
  }

  /** Every request but `run` leaves no trace, since the memory is put back. */
  private ask<Result>(
    request: InspectorRequest,
    frame: number,
    compiled?: DebuggerCall['compiled'],
  ): Reply<Result> {
    const { machine, board } = this;
    const { vmMemory } = machine.interpreter;
    const keeps = request.kind === 'run';
    const call = this.stack.calls().at(frame);
    const locals = (call ? machine.codes.localsOf(call.code) : [])
      .map((local) => ({ name: local.name, place: vmMemory.placeOf(call?.codeState ?? 0, local) }))
      .filter(({ name, place }) => vmMemory.word(place) !== 0 && /^\w+$/.test(name))
      .slice(0, MOST_LOCALS);
    let [steps, reply] = [0, '{"error": "Python has run out of memory."}'];
    const stepped = () => {
      if (++steps > MOST_STEPS)
        throw new InputError(`Stopped after ${MOST_STEPS} steps. Put a long loop in the program instead.`);
    };
    const debuggerCall: DebuggerCall = {
      stepped,
      compiled: compiled ?? ((code) => keeps && machine.codes.remember(code)),
      print: (bytes) => keeps && bytes.forEach((byte) => this.board.serialOut(byte)),
      calls(name, hostCall) {
        stepped();
        if (name === 'question') {
          const slots = vmMemory.itemsOf(hostCall.object(0));
          if (call) vmMemory.setWord(slots, vmMemory.globalsOf(call.codeState));
          locals.forEach(({ place }, index) => vmMemory.setWord(slots + 4 + 4 * index, vmMemory.word(place)));
          return machine.pendingText.offer(
            JSON.stringify({ ...request, names: locals.map(({ name }) => name) }),
          );
        }
        if (name === 'answer') {
          const slots = vmMemory.itemsOf(hostCall.object(1));
          locals.forEach(({ place }, index) => vmMemory.setWord(place, vmMemory.word(slots + 4 + 4 * index)));
          reply = hostCall.text(0);
          return 0;
        }
        if (!keeps && name === 'read') return Number(board.level(hostCall.integer(0)));
        if (!keeps && !HARMLESS.test(name))
          throw new NeedsBoard('That works the board. Run it in the Debug Console.');
        return undefined;
      },
    };
    const restore = keeps ? machine.interpreter.saveBriefly() : machine.saveBriefly();
    let isKept = false;
    try {
      machine.runErrand("__import__('_debugger').answer()", debuggerCall, keeps);
      isKept = keeps;
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    } finally {
      if (!isKept) restore();
      machine.codes.forgetAddresses();
    }
    return JSON.parse(reply) as Reply<Result>;
  }
}

const isNotUnderstood = ({ error = '', isStatement }: Reply<unknown>) =>
  !isStatement && /^(?:Syntax|Name|Indentation)Error/.test(error);

function resultOf<Result>(reply: Reply<Result>): Result {
  if (reply.error === undefined) return reply.result;
  throw isNotUnderstood(reply) ? new NotUnderstood(reply.error) : new InputError(reply.error);
}
