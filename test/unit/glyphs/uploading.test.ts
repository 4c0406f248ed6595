import { expect, test } from 'vitest';
import { planUpload } from '../../../extension/glyphs/writing/plan';
import { drawOnSlot } from '../../../extension/session/hand-edits';
import { loadedRows, loadedSlots, originsOf } from '../../../extension/views/loaded-glyphs';
import { applied, HEART, targetOf } from '../../support/glyph-writing';
import { run } from '../../support/run';

/** The file after New glyph with the cursor at `|`, without the declaration; or the reason for a refusal. */
async function written(path, marked, { others = {}, glyph = HEART, ...request } = {}) {
  const text = marked.replace('|', '');
  const cursor = Math.max(0, marked.indexOf('|'));
  const plan = planUpload(await targetOf(path, text, others), glyph, { cursor, show: true, ...request });
  return typeof plan === 'string' ? plan : applied(text, { changes: plan.changes.slice(1) });
}

const sketch = (body, head = '') =>
  `LiquidCrystal panel(rs, en, 5, 4, 3, 2);\n${head}void setup() {\n${body}}\n`;
const BEGIN = '  panel.begin(16, 2);\n';

test('a sketch uploads after begin, leaves CGRAM, and shows the glyph after its own text', async () => {
  expect(await written('a.ino', sketch(`${BEGIN}  panel.print("Hi");\n`))).toBe(
    sketch(
      `${BEGIN}  panel.createChar(0, heart);\n  panel.setCursor(0, 0);\n  panel.print("Hi");\n  panel.write((uint8_t)0);\n`,
    ),
  );
});

test("the glyph is shown after the display's statement at the cursor", async () => {
  const loop = 'void loop() {\n  panel.print(1);|\n  panel.print(2);\n}\n';
  expect(await written('a.ino', sketch(BEGIN) + loop)).toContain(
    'panel.print(1);\n  panel.write((uint8_t)0);\n  panel.print(2);',
  );
});

test.each([
  ['panel.clear();', '  draw();\n  panel.write((uint8_t)0);\n}'],
  ['while (1) panel.print(1);', '  panel.write((uint8_t)0);\n  draw();\n}'],
])('the glyph is shown after a function that draws, unless that may never return: %s', async (body, end) => {
  expect(await written('a.ino', sketch(`${BEGIN}  draw();\n`, `void draw() { ${body} }\n`))).toContain(end);
});

test('slots that are taken by number, by a constant, in another tab or in the run are passed over', async () => {
  const uploads = ['0', 'BELL', 'tick'].map((slot) => `  panel.createChar(${slot}, a);\n`).join('');
  const text = sketch(
    `${BEGIN}${uploads}  panel.clear();\n`,
    '#define BELL 1 // A bell.\nconst byte tick = 2;\n',
  );
  const others = { 'b.ino': 'void f() { panel.createChar(3, b); }' };
  expect(await written('a.ino', text, { others, loadedSlots: [4] })).toContain(
    'createChar(tick, a);\n  panel.createChar(5, heart);\n  panel.clear();',
  );
});

test.each([
  [
    'from pico_i2c_lcd import I2cLcd\nd = I2cLcd(bus, 39, 2, 16)\n',
    'd.custom_char(0, heart)\nd.putchar(chr(0))\n',
  ],
  ['from i2c_lcd import *\nd = I2cLcd(1, 39, 2, 16)\n', 'd.custom_char(0, heart)\nd.putchar(chr(0))\n'],
  [
    'from RPLCD import i2c\nclass A:\n  def f(self):\n    self.d = i2c.CharLCD("PCF8574", 39)\n',
    '    self.d.create_char(0, heart)\n    self.d.write_string(chr(0))\n',
  ],
  [
    'import adafruit_character_lcd.character_lcd_i2c as c\nd = c.Character_LCD_I2C(bus, 16, 2)\n',
    'd.create_char(0, heart)\nd.cursor_position(0, 0)\nd.cursor_position(d.columns - 1, 0)\nd.message = chr(0)\n',
  ],
])('Python gets the calls of its own library: %s', async (text, added) => {
  expect(await written('a.py', text)).toBe(text + added);
});

const PYTHON_LCD = 'from i2c_lcd import I2cLcd\nlcd = I2cLcd()\n';
const LOOP = '  for (int i = 0; i < 3; i++) panel.createChar(i, all[i]);\n';
test.each([
  ['a.c', 'int main() { lcd_init(); }', {}, 'makes no display'],
  ['a.py', 'from mine import CharLCD\nlcd = CharLCD()\n', {}, 'makes no display'],
  ['a.py', PYTHON_LCD, { others: { 'i2c_lcd.py': 'class I2cLcd: pass' } }, 'i2c_lcd.py has no custom_char'],
  ['a.py', `${PYTHON_LCD}other = I2cLcd()\n\npass|`, {}, 'several displays'],
  ['a.ino', sketch(''), {}, 'never calls panel.begin()'],
  ['a.ino', sketch(`#if A\n${BEGIN}#else\n${BEGIN}#endif\n`), {}, 'more than one branch'],
  ['a.ino', sketch(BEGIN + LOOP), {}, 'works out its slots'],
  ['a.ino', sketch(BEGIN), { loadedSlots: [0, 1, 2, 3, 4, 5, 6, 7] }, 'all eight'],
  ['a.ino', sketch(BEGIN), { slot: 2, loadedSlots: [2] }, 'loads slot 2 itself'],
  ['a.ino', sketch(BEGIN), { glyph: { name: 'tall', rows: Array(11).fill(1) } }, 'only glyphs of 5x8'],
  ['a.lcd', 'cmd 0x38\n', {}, 'no init line'],
])('no upload is written where it could be wrong: %s %j', async (path, text, request, reason) => {
  expect(await written(path, text, request)).toContain(reason);
});

test.each([
  [{ show: true }, 'init\nprint "Hi"', 'Hi⓪', 0],
  [{ show: false, slot: 3 }, 'init\nprint "Hi③"\n', 'Hi③', 3],
])('a script that is run shows the glyph, with no finding: %j', async (request, text, row, slot) => {
  const plan = planUpload(await targetOf('a.lcd', text), HEART, { cursor: 0, ...request });
  const result = await run(applied(text, plan));
  expect([result.text[0], result.rules]).toEqual([row, []]);
  expect([...result.chip.cgram.subarray(slot * 8, slot * 8 + 8)]).toEqual(HEART.rows);
});

test('a drawing does not hide what the program loaded', async () => {
  const { session } = await run('glyph dash {\n#####\n}\ninit\nload dash into 2\n');
  for (const slot of [2, 3]) drawOnSlot(session, 0, slot, HEART.rows);
  expect(loadedRows(session, 0, 2)).toEqual([31, 0, 0, 0, 0, 0, 0, 0]);
  expect(loadedSlots(session)).toEqual([2]);
});

test("a slot's declaration is told by its dots, and then by the name in its upload", () => {
  const glyphs = [HEART, { ...HEART, name: 'twin' }, { name: 'short', rows: [1, 2, 3, 4, 5, 6, 7] }];
  const origins = (loaded, names) => originsOf(glyphs, loaded, names).map(({ name }) => name);
  expect(origins(HEART.rows, ['short'])).toEqual(['heart', 'twin']);
  expect(origins(HEART.rows, ['twin'])).toEqual(['twin']);
  expect(origins([1, 2, 3, 4, 5, 6, 7, 9], [])).toEqual(['short']);
  expect(origins([], ['short'])).toEqual(['short']);
  expect(origins([], [])).toEqual([]);
});
