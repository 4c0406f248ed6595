// Reads the evidence in a Python program's text.
import type { Evidence } from '../../common/evidence';
import type { Fact } from '../../common/fact';
import { pinNamesOf } from './python-pin-names';

const COLUMNS = [8, 16, 20, 24, 40];
const ROWS = [1, 2, 4];
/** A call with more numbers than this is given pins. */
const MOST_NUMBERS = 4;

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
