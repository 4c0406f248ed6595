import { expect, test } from 'vitest';
import { getRom } from '../../../extension/display/rom';
import { fixSourceLine } from '../../../extension/project/source-fixes';

const mend = (line, language, rule, rom = 'a00') =>
  fixSourceLine(line, language, rule, getRom(rom))?.lines[0];

// The codes are from the ROM charts: ° is 0xDF in A00, and П и в т are 0xA8 0xB8 0xB3 0xBF in Winstar's.
test.each([
  ['lcd.print("21°C"); // in °C', 'c', 'a00', String.raw`lcd.print("21\337C"); // in °C`],
  ["lcd.write('°');", 'c', 'a00', String.raw`lcd.write('\337');`],
  ['lcd.print(F("Привет"));', 'c', 'cyrillic', String.raw`lcd.print(F("\250p\270\263e\277"));`],
  ['lcd.putstr(f"{t}°C")  # °', 'python', 'a00', String.raw`lcd.putstr(f"{t}\xdfC")  # °`],
  ['lcd.print("°Ж");', 'c', 'a00', undefined],
  ['lcd.print(label); // "°"', 'c', 'a00', undefined],
  ['lcd.putstr(r"°")', 'python', 'a00', undefined],
])("%s is put in the ROM's codes", (line, language, rom, mended) => {
  expect(mend(line, language, 'utf8-bytes', rom)).toBe(mended);
});

test.each([
  ['lcd.println("println(1)"); Serial.println(x);', 'lcd.print("println(1)"); Serial.println(x);'],
  ['lcd->println (a); lcd.println(b);', 'lcd->print (a); lcd.print(b);'],
  ['lcd.println();', undefined],
  ['lcd.write(3); // not println(x)', undefined],
])('%s loses its line end', (line, mended) => {
  expect(mend(line, 'c', 'undefined-glyph')).toBe(mended);
});
