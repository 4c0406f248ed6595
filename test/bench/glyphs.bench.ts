import { findGlyphs } from '../../extension/glyphs/find';
import { medianMs, show } from './measure';

const LINES = 10_000;
const ROWS = ['00000', '01010', '11111', '11111', '01110', '00100', '00000', '00000'];

const cGlyph = (n) => [
  `const byte heart${n}[8] PROGMEM = {`,
  ...ROWS.map((row) => `  B${row}, // a row`),
  '};',
];
const cCode = (n) => [
  `/* Shows reading ${n}. */`,
  `void show${n}(const int *values, int count) {`,
  '  for (int i = 0; i < count; i++) {',
  '    lcd.setCursor(i % 16, i / 16);',
  '    if (values[i] > limits[i & 3]) lcd.print("too high");',
  '    else lcd.print(values[i] * 5.0 / 1023, 2);',
  '  }',
  `  lcd.createChar(0, heart${n});`,
  '}',
  '',
];
const python = (n) => [
  `heart${n} = bytearray([${ROWS.map((row) => `0b${row}`).join(', ')}])`,
  `def show${n}(values):`,
  '    """Shows the readings."""',
  ...Array(6).fill('    lcd.putstr("{:>4}".format(values[i] * 5 // 1023))  # volts'),
  '',
];

/** Each gives ten lines, and says how many glyphs the whole file has. */
const FILES = [
  ['a sketch with 100 glyphs', 'c', 100, (n) => (n % 10 ? cCode(n) : cGlyph(n))],
  ['1,000 glyphs and nothing else', 'c', 1000, cGlyph],
  ['Python with 1,000 glyphs', 'python', 1000, python],
];

for (const [title, language, expected, tenLines] of FILES) {
  const text = Array.from({ length: LINES / 10 }, (_, n) => tenLines(n).join('\n')).join('\n');
  const scan = () => findGlyphs(text, language, { path: 'main' });
  if (scan().length !== expected) throw new Error(`Found ${scan().length} glyphs in ${title}.`);
  const scanMs = await medianMs(21, scan);
  const baselineMs = await medianMs(21, () => text.match(/\w+|\S/g));
  show(
    `Scan 10,000 lines: ${title}`,
    `${scanMs.toFixed(1)} ms, ${(scanMs / baselineMs).toFixed(1)}x one regex split into tokens`,
    'aim: under 20 ms',
  );
}
