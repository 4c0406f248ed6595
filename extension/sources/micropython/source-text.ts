// What a program's text says before it runs.
import type { Evidence } from '../../board/evidence';
import type { Fact } from '../../common/fact';
import { pinNamesOf } from './pin-names';

const STRING_OR_COMMENT = /("""[^]*?"""|'''[^]*?''')|("(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?)|#.*/g;
const COLUMNS = [8, 16, 20, 24, 40];
const ROWS = [1, 2, 4];
/** A call with more numbers than this is given pins. */
const MOST_NUMBERS = 4;

/** Without comments and docstrings. */
export const codeOf = (text: string) =>
  text.replace(STRING_OR_COMMENT, (_, long?: string, short?: string) => (long ? '""' : (short ?? '')));

/** The emitters for machine code are not in this MicroPython, and a function does the same without them. */
export const withoutEmitters = (text: string) =>
  text.replace(/^([ \t]*)@(?=micropython\.(?:native|viper)\b)/gm, '$1#');

/** The functions that a board would compile to machine code. */
export const nativeFunctionsOf = (code: string) =>
  Array.from(code.matchAll(/@micropython\.(?:native|viper)\s+def[ \t]+(\w+)/g), ([, name]) => name);

/** Dotted names that may be modules. A relative one keeps its leading dots. */
export function importsOf(code: string): string[] {
  const statements = code.matchAll(
    /(?:^|[;:])[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import\b[ \t]*(\([^)]*\)|[^\n;]*)/gm,
  );
  return [...statements].flatMap((match) => {
    const from = match.at(1);
    const names = match[2].split(',').flatMap((part) => /[\w.]+/.exec(part) ?? []);
    return from ? [from, ...names.map((name) => `${from.replace(/\.$/, '')}.${name}`)] : names;
  });
}

export function evidenceOf(source: string): Evidence {
  const assignments = source.matchAll(
    /^[ \t]*(\w+)[ \t]*=[ \t]*(?:const\(|(?:machine\.)?Pin\()?(\d\w*)[ \t]*(?:[,)]|\r?$)/gm,
  );
  const constants = new Map(Array.from(assignments, ([, name, value]) => [name, String(Number(value))]));
  return { symbols: [], source, constants, calls: [], pinNames: pinNamesOf(source, constants) };
}

/** The size that is passed to anything with a display's name, in whichever order. */
export function declaredSize({
  source,
  constants,
}: Evidence): Fact<{ columns: number; rows: number }> | undefined {
  const calls = source.matchAll(
    /\b(?=\w*?(?:lcd|liquid|display|44780))(?<!(?:def|class) +)(\w+)\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)/gi,
  );
  for (const [, callee, list] of calls) {
    const args = list
      .replace(/\([^()]*\)|\[[^[\]]*\]/g, '')
      .split(',')
      .map((arg) => {
        const [word, keyword = ''] = arg
          .split('=')
          .reverse()
          .map((part) => part.trim());
        return { keyword, value: Number(constants.get(word) ?? (word || NaN)), name: `${keyword} ${word}` };
      });
    const named = (pattern: RegExp) => args.find(({ name }) => pattern.test(name))?.value;
    const numbers = args
      .filter(({ keyword, value }) => !keyword && !Number.isNaN(value))
      .map(({ value }) => value);
    const pairs = numbers.length > MOST_NUMBERS ? [] : [numbers.slice(-2), numbers.slice(-2).reverse()];
    const [columns, rows] =
      [[named(/col|width/i) ?? NaN, named(/row|line|height/i) ?? NaN], ...pairs].find(
        ([across, down]) => COLUMNS.includes(across) && ROWS.includes(down),
      ) ?? [];
    if (columns) return { value: { columns, rows }, from: 'program', because: `the call of ${callee}` };
  }
  return undefined;
}
