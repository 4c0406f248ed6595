// What a program's source declares. The texts should include its headers, where the macros often are.
import type { Evidence } from '../../common/evidence';
import type { Steps } from '../../common/time-slicer';
import { MIB } from '../../common/files';
import { baseName } from '../../common/paths';
import { type DebugInfo, type FirmwareImage, linesIn, scopesIn } from '../../machine/image';
import { CodeReader } from './c-code';
import { Definitions } from './definitions';
import { DISPLAY_CLASS } from './library-objects';
import { pinNamesOf } from './pin-names';
import { type BuiltLines, Preprocessor, type SourceText } from './preprocessor';
import { MAX_PARSED_LENGTH, withoutTables } from './walk';

/** A toolchain's files have defaults, such as that of F_CPU, which are not the program's word. */
const TOOLCHAIN_FILE = /[\\/](?:avr[\\/]include|avr-libc[^\\/]*|libgcc|cores)[\\/]/;

/** A longer file is a table that some tool wrote. */
const MAX_FILE_LENGTH = MIB;

export function* readEvidence(image: FirmwareImage, texts: readonly SourceText[]): Steps<Evidence> {
  const definitions = new Definitions();
  const preprocessor = new Preprocessor(
    texts.filter(({ file, text }) => !TOOLCHAIN_FILE.test(file) && text.length <= MAX_FILE_LENGTH),
    definitions,
    builtLinesOf(image.debug),
  );
  yield* preprocessor.readAll();
  const code = new CodeReader(definitions);
  for (const text of withinBudget(preprocessor.code.map(withoutTables))) yield* code.read(text);
  return {
    symbols: symbolsOf(image),
    source: preprocessor.lines.join('\n'),
    constants: yield* definitions.constants(),
    calls: yield* definitions.resolve(code.calls),
    pinNames: yield* pinNamesOf(code, definitions),
  };
}

/** With link-time optimisation most functions are inlined, and only the debug information has their names. */
function symbolsOf({ symbols, debug }: FirmwareImage): string[] {
  return [...new Set([...symbols, ...scopesIn(debug)].map(({ name }) => name))];
}

/** Of a project that is too large to parse whole, the files that start the program or name a display come first. */
function withinBudget(texts: string[]): string[] {
  if (texts.reduce((sum, { length }) => sum + length, 0) <= MAX_PARSED_LENGTH) return texts;
  const rankOf = (text: string) => (/\b(?:main|setup) ?\(/.test(text) ? 0 : DISPLAY_CLASS.test(text) ? 1 : 2);
  const ranked = texts.map((text) => ({ text, rank: rankOf(text) }));
  let room = MAX_PARSED_LENGTH;
  return ranked
    .sort((a, b) => a.rank - b.rank || a.text.length - b.text.length)
    .flatMap(({ text }) => {
      const kept = text.slice(0, room);
      room -= kept.length;
      return kept || [];
    });
}

/** By a file's name alone, since the build may have been made in another folder. */
function builtLinesOf(debug: DebugInfo | undefined): BuiltLines {
  const byPath = new Map<string, number[]>();
  const add = (file: string, line: number) => byPath.get(file)?.push(line) ?? byPath.set(file, [line]);
  for (const { file, line } of linesIn(debug)) add(file, line);
  for (const { declaredIn, declaredOnLine } of debug?.globals ?? []) {
    if (declaredIn && declaredOnLine) add(declaredIn, declaredOnLine);
  }
  const named = [...byPath].map(([path, lines]) => ({ name: baseName(path), lines }));
  return (file) => {
    const wanted = baseName(file);
    return debug && new Set(named.filter(({ name }) => name === wanted).flatMap(({ lines }) => lines));
  };
}
