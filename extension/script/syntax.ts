// The syntax tree of a script. docs/scripts.md describes the language.
import type { Suggestion } from '../common/input-error';
import type { Module } from '../display/module';
import type { Access } from '../display/pins';

/** A stretch of one line. Lines and columns count from 1, and `endColumn` is just past it. */
export interface Span {
  file: string;
  line: number;
  column: number;
  endColumn: number;
}

export interface Name {
  text: string;
  at: Span;
}

export type Expression = { at: Span } & (
  | { kind: 'number'; value: number; written: 'decimal' | 'bits' | 'duration' }
  | { kind: 'character'; text: string }
  | { kind: 'string'; text: string }
  | { kind: 'name'; name: string }
  | { kind: 'member'; container: Expression; key: Expression }
  | { kind: 'call'; name: string; args: Expression[] }
  | { kind: 'read'; access: Access }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
);

export interface Glyph {
  name: Name;
  /** The character that `print` draws with it. */
  character?: string;
  rows: number[];
}

export interface Procedure {
  name: Name;
  parameters: Name[];
  body: Statement[];
}

export type Expectation =
  | { kind: 'expectRow'; row: Expression; text: Expression }
  | { kind: 'expect'; condition: Expression; source: string };

/** The statements that only a screen test has. */
type TestStatementBody =
  | { kind: 'press' | 'hold' | 'release'; part: Name; key?: Expression; duration?: Expression }
  | { kind: 'turn'; part: Name; detents: Expression; duration?: Expression; waits: boolean }
  | { kind: 'set'; part: Name; control?: string; value: Expression }
  | { kind: 'serial'; values: Expression[] }
  | { kind: 'waitUntil'; expectation: Expectation; within?: Expression };

/** The program that a test works, with options as in `launch.json`. */
export interface ProgramLine {
  path: Name;
  options: Record<string, string>;
}

export type StatementBody =
  | Expectation
  | TestStatementBody
  | { kind: 'bus'; width: 4 | 8 }
  | { kind: 'pace'; auto: boolean }
  | { kind: 'select'; which: '1' | '2' | 'both' }
  | { kind: 'send'; access: Access; nibble: boolean; values: Expression[] }
  | { kind: 'instruction'; byte: number }
  | { kind: 'function'; bits?: 4 | 8; lines?: 1 | 2; tallFont: boolean }
  | { kind: 'address'; target: 'ddram' | 'cgram'; address: Expression }
  | { kind: 'read'; access: Access }
  | { kind: 'wait'; duration: Expression }
  | { kind: 'waitReady' }
  | { kind: 'pins'; levels: { pin: Name; level: Expression }[] }
  | { kind: 'backlight'; on: boolean }
  | { kind: 'init' }
  | { kind: 'at'; column: Expression; row: Expression }
  | { kind: 'print' | 'log'; values: Expression[] }
  | { kind: 'load'; glyph: Expression; slot: Expression }
  | { kind: 'let'; name: Name; value: Expression }
  | { kind: 'assign'; target: Expression; value: Expression }
  | { kind: 'if'; condition: Expression; body: Statement[]; otherwise: Statement[] }
  | { kind: 'repeat'; count?: Expression; counter?: Name; body: Statement[] }
  | { kind: 'while'; condition: Expression; body: Statement[] }
  | { kind: 'break' | 'continue' | 'return' }
  | { kind: 'call'; name: Name; args: Expression[] }
  | { kind: 'include'; path: Name };

export type Statement = StatementBody & { at: Span };
export type StatementOf<Kind extends Statement['kind']> = Statement & { kind: Kind };

export interface ScriptProblem {
  message: string;
  at: Span;
  suggestion?: Suggestion;
  /** Set when the problem is a character that the ROM lacks. */
  missingCharacter?: string;
}

/** A parsed file. Declarations hold for the whole run, so they stand apart from the statements. */
export interface ScriptFile {
  file: string;
  text: string;
  body: Statement[];
  modules: Name[];
  roms: Name[];
  programs: ProgramLine[];
  parts: Name[];
  glyphs: Glyph[];
  procedures: Procedure[];
  /** The lines of everything outermost that spans several. */
  topLevelBlocks: { firstLine: number; lastLine: number }[];
  problems: ScriptProblem[];
}

export const NEEDS_PROGRAM = 'A test has to name its program, with a line such as: program "clock.ino"';

export const isTestStatement = (statement: Statement): statement is Statement & TestStatementBody =>
  'part' in statement || statement.kind === 'serial' || statement.kind === 'waitUntil';

/** Whether a script is a screen test, or a file for one to include. */
export function isForTests({ files }: ScriptProgram): boolean {
  let found = files.some(({ programs, parts }) => programs.length + parts.length > 0);
  for (const file of files)
    forEachStatementInFile(file, (statement) => (found ||= isTestStatement(statement)));
  return found;
}

export function blocksOf(statement: Statement): Statement[][] {
  if (statement.kind === 'if') return [statement.body, statement.otherwise];
  return 'body' in statement ? [statement.body] : [];
}

/** Visits the statements of a block and of the blocks inside it, in source order. */
export function forEachStatement(body: readonly Statement[], visit: (statement: Statement) => void): void {
  for (const statement of body) {
    visit(statement);
    for (const block of blocksOf(statement)) forEachStatement(block, visit);
  }
}

export function forEachStatementInFile(
  { body, procedures }: ScriptFile,
  visit: (statement: Statement) => void,
): void {
  forEachStatement(body, visit);
  for (const procedure of procedures) forEachStatement(procedure.body, visit);
}

/** The expressions that stand directly in a statement. */
export function expressionsOf(statement: StatementBody): Expression[] {
  switch (statement.kind) {
    case 'send':
    case 'print':
    case 'log':
    case 'serial':
      return statement.values;
    case 'press':
    case 'hold':
    case 'release':
      return [statement.key ?? [], statement.duration ?? []].flat();
    case 'turn':
      return [statement.detents].concat(statement.duration ?? []);
    case 'waitUntil':
      return expressionsOf(statement.expectation).concat(statement.within ?? []);
    case 'address':
      return [statement.address];
    case 'wait':
      return [statement.duration];
    case 'pins':
      return statement.levels.map(({ level }) => level);
    case 'at':
      return [statement.column, statement.row];
    case 'load':
      return [statement.glyph, statement.slot];
    case 'expectRow':
      return [statement.row, statement.text];
    case 'expect':
    case 'if':
    case 'while':
      return [statement.condition];
    case 'let':
    case 'set':
      return [statement.value];
    case 'assign':
      return [statement.target, statement.value];
    case 'repeat':
      return statement.count ? [statement.count] : [];
    case 'call':
      return statement.args;
    default:
      return [];
  }
}

/** An expression and every expression inside it. */
export function partsOf(expression: Expression): Expression[] {
  const parts = [expression];
  for (const part of parts) {
    if (part.kind === 'member') parts.push(part.container, part.key);
    else if (part.kind === 'call') parts.push(...part.args);
    else if (part.kind === 'unary') parts.push(part.operand);
    else if (part.kind === 'binary') parts.push(part.left, part.right);
  }
  return parts;
}

/** A script with everything that it includes. It can run when there are no problems. */
export interface ScriptProgram {
  /** The main file comes first. */
  files: ScriptFile[];
  module: Module;
  includes: Map<Statement, ScriptFile>;
  procedures: Map<string, Procedure>;
  glyphs: Map<string, Glyph>;
  glyphsByCharacter: Map<string, Glyph>;
  problems: ScriptProblem[];
}
