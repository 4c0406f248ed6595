import { expect, test } from 'vitest';
import { banksOf, TrackedGlyph } from '../../../extension/glyphs/bank';
import { findGlyphs } from '../../../extension/glyphs/find';

const row = (dots) => `{${Array(8).fill(dots).join(',')}},\n`;
const TEXT = `byte glyphs[][8] = {\n${row('B00001')}${row('B00010')}${row('B00100')}};`;
const scan = (text) => findGlyphs(text, 'c', { path: 'lcd.ino' });

/** Follows the second entry through one change, and gives its first row afterwards. */
function follow(start, end, text) {
  const tracked = new TrackedGlyph(scan(TEXT)[1]);
  tracked.move([{ start, end, text }]);
  return tracked.find(scan(TEXT.slice(0, start) + text + TEXT.slice(end)))?.rows[0];
}

const [first, second, third] = ['B00001', 'B00010', 'B00100'].map((dots) => TEXT.indexOf(`{${dots}`));

test('a table entry is followed when its number changes', () => {
  expect(follow(first, first, row('B11111'))).toBe(2);
  expect(follow(second, second, row('B11111'))).toBe(2);
  expect(follow(first, second, '')).toBe(2);
});

test('a deleted entry is not mistaken for the neighbour that takes its number', () => {
  expect(follow(second, third, '')).toBeUndefined();
});

test('a glyph is found again after the whole text was replaced, as a formatter does', () => {
  expect(follow(0, TEXT.length, `\n\n${TEXT}`)).toBe(2);
});

test('banks hold eight short glyphs or four tall ones, never mixed', () => {
  const glyphs = [...Array(9).fill({ rows: Array(8) }), ...Array(5).fill({ rows: Array(11) })];
  expect(banksOf(glyphs).map((bank) => bank.length)).toEqual([8, 1, 4, 1]);
});
