import { DEFAULT_MODULE, findModule } from '../display/catalogue';
import { InputError } from '../common/input-error';
import type { Module } from '../display/module';
import { baseName, folderOf, joinPath, pathKey } from '../common/paths';
import { findRomId } from '../display/rom';
import { parseScript } from './parser';
import {
  forEachStatementInFile,
  isForTests,
  type Name,
  type ScriptProgram,
  type ScriptFile,
  type StatementOf,
} from './syntax';
import { validate } from './validate';

export type { ScriptProgram } from './syntax';

const MAX_INCLUDED_FILES = 200;

export interface Overrides {
  module?: string;
  rom?: string;
}

export type ReadText = (path: string) => Promise<string>;

export async function loadProgram(
  path: string,
  readText: ReadText,
  overrides: Overrides = {},
): Promise<ScriptProgram> {
  const program = emptyProgram(findModule(DEFAULT_MODULE));
  await addFile(program, path, readText, []);
  const declared = (kind: 'modules' | 'roms') => program.files.flatMap((file) => file[kind]);
  const module = choose(program, overrides.module, declared('modules'), findModule) ?? program.module;
  program.module = {
    ...module,
    rom: choose(program, overrides.rom, declared('roms'), findRomId) ?? module.rom,
  };
  // A line that did not parse may have declared a name, so anything further could be a false alarm.
  if (program.problems.length > 0) return program;
  program.problems = validate(program);
  if (isForTests(program)) program.problems.push(...(await import('./test/validate')).validateTest(program));
  return program;
}

export function emptyProgram(module: Module): ScriptProgram {
  return {
    files: [],
    module,
    includes: new Map(),
    procedures: new Map(),
    glyphs: new Map(),
    glyphsByCharacter: new Map(),
    problems: [],
  };
}

/** Makes a file's glyphs and procedures known. A later one replaces an earlier one of its name. */
export function declareNames(program: ScriptProgram, { glyphs, procedures }: ScriptFile): void {
  for (const procedure of procedures) program.procedures.set(procedure.name.text, procedure);
  for (const glyph of glyphs) {
    program.glyphs.set(glyph.name.text, glyph);
    if (glyph.character !== undefined) program.glyphsByCharacter.set(glyph.character, glyph);
  }
}

async function addFile(
  program: ScriptProgram,
  path: string,
  readText: ReadText,
  including: ScriptFile[],
): Promise<ScriptFile> {
  const script = parseScript(await readText(path), path);
  program.files.push(script);
  program.problems.push(...script.problems);
  const includes: StatementOf<'include'>[] = [];
  forEachStatementInFile(script, (statement) => statement.kind === 'include' && includes.push(statement));
  const chain = [...including, script];
  for (const statement of includes) {
    const target = joinPath(folderOf(path), statement.path.text) || '.';
    const loaded = program.files.find(({ file }) => pathKey(file) === pathKey(target));
    try {
      if (loaded && chain.includes(loaded))
        throw new InputError(`${baseName(target)} ends up including itself. Remove this include.`);
      if (!loaded && program.files.length > MAX_INCLUDED_FILES)
        throw new InputError(`A script can include at most ${MAX_INCLUDED_FILES} files. Join some of them.`);
      program.includes.set(statement, loaded ?? (await addFile(program, target, readText, chain)));
    } catch (error) {
      noteProblem(program, error, statement.path);
    }
  }
  declareNames(program, script);
  return script;
}

/** An option overrides the script, and a script may not give two different values. */
function choose<T>(
  program: ScriptProgram,
  override: string | undefined,
  declared: Name[],
  find: (name: string) => T,
): T | undefined {
  if (override !== undefined) return find(override);
  const first = declared.at(0);
  if (!first) return undefined;
  const other = declared.find(({ text }) => text.toLowerCase() !== first.text.toLowerCase());
  if (other)
    program.problems.push({
      message: `The script has chosen ${first.text} already, for the whole run. Remove one of the two lines.`,
      at: other.at,
    });
  try {
    return find(first.text);
  } catch (error) {
    noteProblem(program, error, first);
    return undefined;
  }
}

function noteProblem(program: ScriptProgram, error: unknown, { at }: Name): void {
  if (!(error instanceof InputError)) throw error;
  program.problems.push({ message: error.message, at, suggestion: error.suggestion });
}
