// Evaluates watches, hovers and what is typed in the Debug Console.
import { InputError } from '../common/input-error';
import { Access } from '../display/pins';
import { getRom } from '../display/rom';
import { isDisplayName } from '../script/display-names';
import { assign, type EvaluationContext, evaluate } from '../script/evaluate';
import { FUNCTIONS } from '../script/functions';
import { ScriptInterpreter } from '../script/interpreter';
import { parseLoneExpression } from '../script/parse-expression';
import { KEYWORDS, parseScript } from '../script/parser';
import { declareNames } from '../script/program';
import { type Expression, partsOf, type ScriptFile } from '../script/syntax';
import { describeResult } from './inspect';
import { inEither } from './language';
import type { RunAccess } from './run';
import type { VariableItem } from './source';

/** The console runs at once, on the editor's thread, so it may not run for long. */
const MAX_CONSOLE_STEPS = 20_000;

type ConsoleResult = Omit<VariableItem, 'name'> & { changed: boolean };

export const contextOf = (session: RunAccess, frame = 0): EvaluationContext => ({
  names: session.source.names(frame),
  rom: getRom(session.display.module.rom),
});

/** Evaluates an expression without changing anything. */
export function inspect(
  session: RunAccess,
  expression: Expression,
  frame = 0,
  context = contextOf(session, frame),
): Omit<VariableItem, 'name'> {
  const { selected } = session.source.consoleSetting(frame).host;
  const isVariable = ({ name }: { name: string }) =>
    isDisplayName(name) &&
    session.source
      .scopes(frame)
      .slice(0, 2)
      .some(({ items }) => items().some((item) => item.name === name));
  return describeResult(
    session.display,
    selected,
    expression,
    evaluate(expression, context),
    expression.kind === 'name' && isVariable(expression),
  );
}

/** Evaluates a watch or a hover. */
export const watch = (session: RunAccess, text: string, frame = 0): Omit<VariableItem, 'name'> =>
  inEither<Omit<VariableItem, 'name'>>(
    session.source.language,
    (language) => language.evaluate(text, frame),
    () => inspect(session, parseLoneExpression(text), frame),
  );

export const setValue = (
  session: RunAccess,
  target: string,
  text: string,
  frame = 0,
): Omit<VariableItem, 'name'> =>
  inEither<Omit<VariableItem, 'name'>>(
    session.source.language,
    (language) => {
      // A name that the program lacks is the display's, and must not become a new variable.
      language.evaluate(target, frame);
      language.run(`${target} = ${text}`, frame, (change) => session.edit(change, `'${target} = ${text}'`));
      return language.evaluate(target, frame);
    },
    () => setInScript(session, target, text, frame),
  );

/** The new value may still carry the explanation that the old one was shown with. */
function setInScript(
  session: RunAccess,
  target: string,
  text: string,
  frame: number,
): Omit<VariableItem, 'name'> {
  const expression = parseLoneExpression(target);
  const context = contextOf(session, frame);
  const explained = /^\s*(-?\d\w*)\s+[^-+*/%&|^<>=!\s]/.exec(text);
  const value = evaluate(parseLoneExpression(explained?.[1] ?? text), context);
  session.edit(() => assign(expression, value, context), `'${target} = ${text}'`);
  return inspect(session, expression, frame);
}

/** Runs any statement on the paused display, or evaluates an expression. `changed` is false when it only looked. */
export function runInConsole(session: RunAccess, text: string, frame = 0): ConsoleResult {
  if (session.source.board && text.startsWith('>')) {
    session.input({ serial: `${text.replace(/^> ?/, '')}\n` });
    return { value: '', changed: true };
  }
  return inEither<ConsoleResult>(
    session.source.language,
    (language) => {
      let changed = false;
      const answer = language.run(
        text,
        frame,
        (change) => ((changed = true), session.edit(change, `'${text}'`)),
      );
      return { ...answer, changed };
    },
    () => runAsScript(session, text, frame),
  );
}

function runAsScript(session: RunAccess, text: string, frame: number): ConsoleResult {
  const script = parseScript(text, '');
  const only = script.body.length === 1 ? script.body[0] : undefined;
  const givesValue =
    only?.kind === 'read' || (only?.kind === 'call' && FUNCTIONS.has(only.name.text.toLowerCase()));
  if (script.problems.length === 0 && !givesValue) {
    runStatements(session, script, text, frame);
    return { value: '', changed: true };
  }
  const firstWord = /^\s*(\w+)\s+["\w]/.exec(text)?.[1].toLowerCase();
  const isStatement =
    firstWord === undefined
      ? KEYWORDS.includes(text.trim().toLowerCase()) && !/shift/i.test(text)
      : firstWord !== 'read';
  if (isStatement) throw new InputError(script.problems[0].message);

  const expression = parseLoneExpression(text);
  if (!partsOf(expression).some(({ kind }) => kind === 'read'))
    return { ...inspect(session, expression, frame), changed: false };
  const { host } = session.source.consoleSetting(frame);
  const read = (access: Access) =>
    host.send({ access, value: 0, settleNs: access === Access.readData ? 0 : undefined }, false);
  return {
    ...session.edit(
      () => inspect(session, expression, frame, { ...contextOf(session, frame), read }),
      `'${text}'`,
    ),
    changed: true,
  };
}

function runStatements(session: RunAccess, script: ScriptFile, text: string, frame: number): void {
  if (script.modules.length || script.roms.length)
    throw new InputError(
      'The module and its ROM hold for the whole run. Pick another in the panel, which restarts it.',
    );
  const { program, host, globals, locals, outerNames } = session.source.consoleSetting(frame);
  const interpreter = new ScriptInterpreter(
    program,
    { body: script.body, name: 'Debug Console' },
    { host, findings: session.findings, log: session.output.log },
    outerNames,
  );
  interpreter.state.globals = globals;
  for (const block of interpreter.state.blocks) block.locals = locals;
  // Typed statements should work even where the program does its own waiting, and leave the controller ready for it.
  const borrowsPace = !host.state.autoPace && !script.body.some(({ kind }) => kind === 'pace');
  const { strobes } = host.state;
  session.edit(() => {
    // Checkpoints share these maps, so they are replaced, not changed.
    for (const names of ['glyphs', 'glyphsByCharacter', 'procedures'] as const)
      Object.assign(program, { [names]: new Map<string, unknown>(program[names]) });
    declareNames(program, script);
    host.state.autoPace ||= borrowsPace;
    try {
      for (let steps = 0; interpreter.statement; steps++) {
        if (steps === MAX_CONSOLE_STEPS)
          throw new InputError(
            `Stopped after ${MAX_CONSOLE_STEPS} steps. Put a long loop in a script instead.`,
          );
        interpreter.step();
      }
    } finally {
      if (borrowsPace) host.state.autoPace = false;
      if (borrowsPace && host.state.strobes > strobes) host.settle();
    }
  }, `'${text}'`);
}
