import type { Findings } from '../checks/findings';
import { NO_ORIGIN } from '../checks/origins';
import { InputError } from '../common/input-error';
import { getRom } from '../display/rom';
import { NO_TRANSFERS, perform } from './actions';
import { displayNames } from './display-names';
import { assign, type EvaluationContext, evaluate, layered } from './evaluate';
import { type ScriptHost, TimeIsUp, type Transfer } from './host';
import type { ScriptProgram } from './program';
import type { ExecutionContext } from './execution-context';
import type { Expression, Statement, StatementOf } from './syntax';
import { asInteger, type Container, isTrue, type Value } from './values';
import { findProcedure } from './validate';

const MAX_CALL_DEPTH = 1000;
/** The pause between two looks at the busy flag. */
const POLL_INTERVAL_NS = 10_000;

export type ScriptVariables = Map<string, Value>;

/** A list of statements being run. The stack of these stands in for recursion, so that a run is plain data. */
export interface RunningBlock {
  body: readonly Statement[];
  index: number;
  /** Set where the block is a frame of the call stack: a procedure or a file. */
  frameName?: string;
  /** Only a procedure has local variables. */
  locals?: ScriptVariables;
  depth: number;
  /** How many turns the loop at `index` has begun, and how many it is to make. */
  turn: number;
  turns: number;
}

export interface InterpreterState {
  blocks: RunningBlock[];
  globals: ScriptVariables;
  /** Whether the current statement is about to start, under way, or over with the next not yet chosen. */
  phase: 'before' | 'during' | 'after';
  transfers: readonly Transfer[];
  sent: number;
}

/** The statements and transfers never change, so a copy shares them. */
export function copyState(state: InterpreterState): InterpreterState {
  const blocks = state.blocks.map((block) => ({ ...block, locals: block.locals && new Map(block.locals) }));
  return { ...state, blocks, globals: new Map(state.globals) };
}

export interface InterpreterOptions {
  host: ScriptHost;
  findings: Findings;
  log: (text: string) => void;
  /** Lets a test run some statements in its own way. `following` is the rest of the block. */
  takes?: (
    statement: Statement,
    execution: ExecutionContext,
    following: () => readonly Statement[],
  ) => boolean;
}

/** Runs a script in steps, each of which sends at most one of a statement's transfers. */
export class ScriptInterpreter {
  state: InterpreterState;
  private readonly execution: ExecutionContext;

  constructor(
    private readonly program: ScriptProgram,
    main: { body: readonly Statement[]; name: string },
    private readonly surroundings: InterpreterOptions,
    /** The script's own names hide these. */
    private readonly outerNames?: Container,
  ) {
    this.state = { blocks: [], globals: new Map(), phase: 'before', transfers: NO_TRANSFERS, sent: 0 };
    const { host } = surroundings;
    const context: EvaluationContext = {
      names: this.namesAt(() => this.state.blocks.length - 1),
      rom: getRom(host.display.module.rom),
      read: (access) => host.send({ access, value: 0 }),
    };
    this.execution = { ...surroundings, context, program };
    this.enter(main.body, main.name);
    this.settle();
  }

  /** The statement that the run stands at, or undefined once it has ended. */
  get statement(): Statement | undefined {
    const block = this.state.blocks.at(-1);
    return block?.body[block.index];
  }

  originOf({ at }: Statement): number {
    return at.file ? this.surroundings.findings.origins.idOf(at.file, at.line) : NO_ORIGIN;
  }

  /** The locals of the procedure that a block is in. */
  localsAt(blockIndex: number): ScriptVariables | undefined {
    const { blocks } = this.state;
    for (let index = blockIndex; index >= 0; index--)
      if (blocks[index].frameName !== undefined) return blocks[index].locals;
    return undefined;
  }

  namesAt(blockIndex: () => number): Container {
    const { host } = this.surroundings;
    return layered(
      variableNames(() => this.localsAt(blockIndex())),
      variableNames(() => this.state.globals),
      { get: (key) => this.program.glyphs.get(String(key)), names: () => [...this.program.glyphs.keys()] },
      this.outerNames ?? displayNames(host.display, () => host.selected),
    );
  }

  /** Throws an `InputError` with its place when the statement cannot be run. */
  step(): void {
    const { state, statement } = this;
    if (!statement) return;
    try {
      if (state.phase === 'after') {
        this.moveOn();
        return;
      }
      this.surroundings.host.display.origin = this.originOf(statement);
      if (state.phase === 'before') this.start(statement);
      else this.continue(statement);
    } catch (error) {
      if (error instanceof TimeIsUp) state.blocks.length = 0;
      else throw error instanceof InputError ? error.placedAt(statement.at) : error;
    }
  }

  private start(statement: Statement): void {
    const { state } = this;
    const { context } = this.execution;
    switch (statement.kind) {
      case 'let':
        this.declare(statement.name.text, this.valueOf(statement.value));
        this.moveOn();
        break;
      case 'assign':
        assign(statement.target, this.valueOf(statement.value), context);
        state.phase = 'after';
        break;
      case 'if':
        this.enter(isTrue(this.valueOf(statement.condition)) ? statement.body : statement.otherwise);
        this.settle();
        break;
      case 'repeat':
      case 'while':
        this.turn(statement);
        break;
      case 'break':
      case 'continue':
      case 'return':
        this.leave(statement.kind);
        break;
      case 'call': {
        const { parameters, body } = findProcedure(this.program, statement.name.text, statement.args.length);
        this.enter(
          body,
          statement.name.text,
          new Map(parameters.map(({ text }, index) => [text, this.valueOf(statement.args[index])])),
        );
        this.settle();
        break;
      }
      case 'include': {
        const file = this.program.includes.get(statement);
        if (!file) throw new InputError("'include' works only in a script file.");
        this.enter(file.body, statement.path.text);
        this.settle();
        break;
      }
      default:
        if (
          this.surroundings.takes?.(statement, this.execution, () => this.top.body.slice(this.top.index + 1))
        ) {
          state.phase = 'after';
          break;
        }
        state.transfers = statement.kind === 'waitReady' ? NO_TRANSFERS : perform(statement, this.execution);
        state.sent = 0;
        this.continue(statement);
    }
  }

  private continue(statement: Statement): void {
    const { state } = this;
    const { host } = this.surroundings;
    if (statement.kind === 'waitReady') {
      if (state.sent++ > 0) host.wait(POLL_INTERVAL_NS);
      state.phase = host.pollBusy() ? 'during' : 'after';
      return;
    }
    if (state.sent < state.transfers.length) host.send(state.transfers[state.sent++]);
    state.phase = state.sent < state.transfers.length ? 'during' : 'after';
  }

  private turn(loop: StatementOf<'repeat' | 'while'>): void {
    const block = this.top;
    if (loop.kind === 'repeat' && block.turn === 0) {
      block.turns = loop.count
        ? asInteger(this.valueOf(loop.count), 'A count', Number.MAX_SAFE_INTEGER)
        : Number.MAX_SAFE_INTEGER;
    }
    if (loop.kind === 'while' ? !isTrue(this.valueOf(loop.condition)) : block.turn >= block.turns) {
      this.moveOn();
      return;
    }
    if (loop.kind === 'repeat' && loop.counter) this.declare(loop.counter.text, block.turn);
    block.turn++;
    this.enter(loop.body);
    this.settle();
  }

  private leave(how: 'break' | 'continue' | 'return'): void {
    const { blocks } = this.state;
    for (;;) {
      const left = blocks.pop();
      if (left?.frameName !== undefined) break;
      if (how === 'return' || !this.atLoop) continue;
      if (how === 'continue') return;
      break;
    }
    if (blocks.length) this.moveOn();
  }

  private enter(body: readonly Statement[], frameName?: string, locals?: ScriptVariables): void {
    const depth = (this.state.blocks.at(-1)?.depth ?? 0) + (frameName === undefined ? 0 : 1);
    if (depth > MAX_CALL_DEPTH)
      throw new InputError(
        `Calls are nested more than ${MAX_CALL_DEPTH} deep. Does ${frameName ?? ''} call itself for ever?`,
      );
    this.state.blocks.push({ body, index: 0, frameName, locals, depth, turn: 0, turns: 0 });
  }

  private moveOn(): void {
    this.top.index++;
    this.top.turn = 0;
    this.settle();
  }

  /** Leaves the blocks that have run out. A loop's block leads back to its first line. */
  private settle(): void {
    const { blocks } = this.state;
    this.state.phase = 'before';
    while (blocks.length && !this.statement) {
      blocks.pop();
      if (blocks.length && !this.atLoop) this.top.index++;
    }
  }

  private get top(): RunningBlock {
    return this.state.blocks[this.state.blocks.length - 1];
  }

  private get atLoop(): boolean {
    const kind = this.statement?.kind;
    return kind === 'repeat' || kind === 'while';
  }

  private declare(name: string, value: Value): void {
    (this.localsAt(this.state.blocks.length - 1) ?? this.state.globals).set(name, value);
  }

  private valueOf(expression: Expression): Value {
    return storable(evaluate(expression, this.execution.context));
  }
}

function storable(value: Value): Value {
  if (typeof value === 'object' && 'get' in value)
    throw new InputError('This has parts. Pick one, as in ddram[0] or e1.ac.');
  return value;
}

function variableNames(variables: () => ScriptVariables | undefined): Container {
  return {
    get: (key) => variables()?.get(String(key)),
    set: (key, value) => variables()?.set(String(key), storable(value)) !== undefined,
    names: () => [...(variables()?.keys() ?? [])],
  };
}
