// The faults that can be seen without running a script.
import { plural } from '../common/format';
import { InputError, misspelt } from '../common/input-error';
import { getRom } from '../display/rom';
import { DISPLAY_NAMES, isDisplayName } from './display-names';
import { describeMissing, romCodes } from './encode';
import { unknownName } from './evaluate';
import { findFunction } from './functions';
import { KEYWORDS, MAX_PROBLEMS, suggestKeyword } from './parser';
import {
  type ScriptProgram,
  blocksOf,
  type Expression,
  expressionsOf,
  forEachStatement,
  isForTests,
  type Name,
  partsOf,
  type ScriptProblem,
  type Procedure,
  type Span,
  type Statement,
} from './syntax';
import { asInteger } from './values';

const RESERVED = ['read', 'true', 'false', 'ready', 'as', 'into'];

/** The variables that a block declares, at any depth. */
export function variablesOf(body: readonly Statement[]): Name[] {
  const names: Name[] = [];
  forEachStatement(body, (statement) => {
    if (statement.kind === 'let') names.push(statement.name);
    if (statement.kind === 'repeat' && statement.counter) names.push(statement.counter);
  });
  return names;
}

export const localsOf = ({ parameters, body }: Procedure) => [...parameters, ...variablesOf(body)];

export function validate(program: ScriptProgram): ScriptProblem[] {
  return new Validator(program).run();
}

interface ValidationScope {
  locals: ReadonlySet<string>;
  inLoop: boolean;
}

class Validator {
  private readonly problems: ScriptProblem[] = [];
  private readonly globals = new Set<string>();

  /** A test also sees its program's variables, which are known only once that is built. */
  private readonly knowsAllNames: boolean;

  constructor(private readonly program: ScriptProgram) {
    this.knowsAllNames = !isForTests(program);
  }

  run(): ScriptProblem[] {
    const { files, glyphs, procedures } = this.program;
    for (const name of files.flatMap(({ body }) => variablesOf(body))) this.globals.add(this.variable(name));
    for (const file of files) {
      for (const glyph of file.glyphs) {
        this.notReserved(glyph.name);
        if (glyphs.get(glyph.name.text) !== glyph) this.definedTwice(glyph.name);
      }
      this.block(file.body, { locals: new Set(), inLoop: false });
      for (const procedure of file.procedures) {
        const { name } = procedure;
        if (KEYWORDS.includes(name.text.toLowerCase()))
          this.complain(name.at, () => `'${name.text}' is a statement. Give the procedure another name.`);
        if (procedures.get(name.text) !== procedure) this.definedTwice(name);
        this.block(procedure.body, {
          locals: new Set(localsOf(procedure).map((local) => this.variable(local))),
          inLoop: false,
        });
      }
    }
    return this.problems;
  }

  /** The message is lazy, since describing a missing character reads the other ROMs. */
  private complain(at: Span, message: () => string, missingCharacter?: string): void {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push({ message: message(), at, missingCharacter });
  }

  private definedTwice({ text, at }: Name): void {
    this.complain(at, () => `'${text}' is defined twice. Rename or remove one.`);
  }

  private notReserved({ text, at }: Name): void {
    if (isDisplayName(text) || RESERVED.includes(text.toLowerCase()))
      this.complain(at, () => `'${text}' has a meaning already. Choose another name.`);
  }

  private variable(name: Name): string {
    this.notReserved(name);
    if (this.program.glyphs.has(name.text))
      this.complain(name.at, () => `'${name.text}' is a glyph already. Choose another name.`);
    return name.text;
  }

  private block(body: readonly Statement[], around: ValidationScope): void {
    for (const statement of body) {
      this.statement(statement, around);
      for (const part of expressionsOf(statement).flatMap(partsOf)) this.expression(part, around);
      const inLoop = around.inLoop || statement.kind !== 'if';
      for (const inner of blocksOf(statement)) this.block(inner, { ...around, inLoop });
    }
  }

  private statement(statement: Statement, { inLoop }: ValidationScope): void {
    const { kind, at } = statement;
    if ((kind === 'break' || kind === 'continue') && !inLoop)
      this.complain(at, () => `'${kind}' belongs inside a repeat or while block.`);
    if (kind === 'call')
      this.attempt(statement.name.at, () =>
        findProcedure(this.program, statement.name.text, statement.args.length),
      );
    if (kind === 'print') for (const value of statement.values) this.printable(value);
    if (kind !== 'send') return;
    for (const value of statement.values) {
      if (value.kind === 'number')
        this.attempt(value.at, () =>
          statement.nibble ? asInteger(value.value, 'A nibble', 0xf) : asInteger(value.value, 'A byte', 0xff),
        );
    }
  }

  private printable(value: Expression): void {
    if (value.kind !== 'string' && value.kind !== 'character') return;
    const rom = getRom(this.program.module.rom);
    for (const character of new Set(value.text)) {
      if (this.program.glyphsByCharacter.has(character) || romCodes(rom, character)) continue;
      // Escapes and decomposed accents move the columns, and then the whole string is marked.
      const plain = value.at.endColumn - value.at.column === value.text.length + 2;
      const column = value.at.column + 1 + value.text.indexOf(character);
      this.complain(
        plain ? { ...value.at, column, endColumn: column + character.length } : value.at,
        () => describeMissing(rom, character),
        character,
      );
    }
  }

  private expression(part: Expression, { locals }: ValidationScope): void {
    if (part.kind === 'call') this.attempt(part.at, () => findFunction(part.name, part.args.length));
    if (part.kind !== 'name' || !this.knowsAllNames) return;
    const { name } = part;
    const { glyphs } = this.program;
    if (locals.has(name) || this.globals.has(name) || glyphs.has(name) || isDisplayName(name)) return;
    this.attempt(part.at, () => {
      throw unknownName(name, [...locals, ...this.globals, ...glyphs.keys(), ...DISPLAY_NAMES, 'ready']);
    });
  }

  private attempt(at: Span, check: () => unknown): void {
    if (this.problems.length >= MAX_PROBLEMS) return;
    try {
      check();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems.push({ message: error.message, at, suggestion: error.suggestion });
    }
  }
}

export function findProcedure({ procedures }: ScriptProgram, name: string, argumentCount: number): Procedure {
  const procedure = procedures.get(name);
  if (!procedure)
    throw misspelt(
      suggestKeyword(name, [...procedures.keys()]),
      (hint) => `'${name}' is not a procedure.${hint || ` Define it with: proc ${name}() { … }`}`,
    );
  const { parameters } = procedure;
  if (parameters.length === argumentCount) return procedure;
  throw new InputError(
    `${name}(${parameters.map(({ text }) => text).join(', ')}) takes ${plural(parameters.length, 'value')}, not ${argumentCount}.`,
  );
}
