const WORD_CHARACTER = '[\\p{L}\\p{M}\\d_]';
const QUOTED = /"(?:\\.|[^"\\])*"/g;

/**
 * The index at which a line has a whole word, in any case. Of several, the best is outside quotes, spelt the same,
 * and the first from `near` on, since an error's column may be that of its statement.
 */
export function findWord(line: string, word: string, near = 0): number | undefined {
  if (!word) return undefined;
  const escaped = word.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  const whole = new RegExp(`(?<!${WORD_CHARACTER})${escaped}(?!${WORD_CHARACTER})`, 'giu');
  const code = line.replace(QUOTED, (text) => '"'.repeat(text.length));
  const flaws = ({ index, 0: text }: RegExpExecArray) =>
    4 * Number(code[index] === '"') + 2 * Number(text !== word) + Number(index < near);
  return [...line.matchAll(whole)].sort((a, b) => flaws(a) - flaws(b)).at(0)?.index;
}
