// What a program's source declares. The texts should include its headers, where the macros often are.
import type { Evidence } from '../../common/evidence';
import type { Steps } from '../../common/time-slicer';
import { MIB } from '../../common/files';
import { baseName } from '../../common/paths';
import { type DebugInfo, type FirmwareImage, linesIn, scopesIn } from '../../machine/image';
import { Definitions } from './definitions';
import { pinNamesOf } from './pin-names';
import { type BuiltLines, Preprocessor, type SourceText } from './preprocessor';
import { Statements } from './statements';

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
  const statements = new Statements(preprocessor.tokens, definitions);
  yield* statements.pairBrackets();
  yield* statements.defineConstants();
  return {
    symbols: symbolsOf(image),
    source: preprocessor.lines.join('\n'),
    constants: yield* constantsOf(definitions),
    calls: yield* statements.calls(),
    pinNames: yield* pinNamesOf(preprocessor.tokens, definitions),
  };
}

/** With link-time optimisation most functions are inlined, and only the debug information has their names. */
function symbolsOf({ symbols, debug }: FirmwareImage): string[] {
  return [...new Set([...symbols, ...scopesIn(debug)].map(({ name }) => name))];
}

function* constantsOf(definitions: Definitions): Steps<Evidence['constants']> {
  const constants = new Map<string, string | string[]>();
  for (const name of definitions.names) {
    const tokens = definitions.definitionOf(name);
    if (!tokens) continue;
    yield;
    if (tokens[0] !== '{') {
      constants.set(name, definitions.textOf(tokens));
      continue;
    }
    const items: string[][] = [[]];
    for (const token of tokens) {
      if (token === ',') items.push([]);
      else if (token !== '{' && token !== '}') items[items.length - 1].push(token);
    }
    constants.set(
      name,
      items.filter((item) => item.length).map((item) => definitions.textOf(item)),
    );
  }
  return constants;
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
