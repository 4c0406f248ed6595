import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { atOnce } from '../../../../extension/common/time-slicer';
import { declaredDisplay } from '../../../../extension/setup/source/display';
import { resolveOptions } from '../../../../extension/setup/request';
import { readEvidence } from '../../../../extension/setup/source/source';
import { loadFirmware } from '../../../../extension/sources/firmware/load';
import { damagedText, SAVED_FORMS } from '../../../support/damage';
import { holds } from '../../../support/property';
import { diskWith, GREENHOUSE, SOURCE } from '../../../support/screen-test';
import { rig } from '../../board/parts/rig';

const SKETCH = `#define COLS (4 * 5)
#ifndef ROWS
#define ROWS 4
#endif
enum { DATA = 2, TRIG };
const byte rows[] = {4, 5}, columns[] = {6, 7};
char keys[2][2] = {{'1', '2'}, {'3', '4'}};
LiquidCrystal_I2C lcd(0x27, COLS, ROWS);
DHT dht(DATA, DHT22);
Keypad pad = Keypad(makeKeymap(keys), rows, columns, 2, 2);
Encoder knob(8, 9);
NewPing sonar(TRIG, 10);
OneWire wire(11); // DS18B20
DallasTemperature probe(&wire);
void loop() { int key = digitalRead(12); if (key == LOW) lcd.print("é"); }
`;
const IMAGE = { symbols: [] };
const stepsOf = (text) => readEvidence(IMAGE, [{ file: 'a.ino', text }]);

function understood(text) {
  const evidence = atOnce(stepsOf(text));
  const parts = rig([], { evidence }).inputs.parts.map(({ type }) => type);
  return { size: declaredDisplay(evidence, IMAGE, undefined).size?.value, parts };
}
const WHOLE = { size: { columns: 20, rows: 4 }, parts: ['hc-sr04', 'dht22', 'ds18b20', 'encoder', 'keypad'] };

test('the source of a program that was built is never a reason to refuse it', () => {
  expect(understood(SKETCH)).toEqual(WHOLE);
  holds(
    fc.property(damagedText(SKETCH, ['#if', '#else', 'A0', '19', "'='", '255']), (text) => {
      expect(understood(text).size?.columns ?? 8).toBeGreaterThanOrEqual(8);
    }),
    400,
  );
});

// Work that grew with the square of the length would take minutes here.
test.each([
  ['', 'onewire '],
  ['int ', 'enc'],
  ['', 'digitalRead(a['],
  ['', 'x = digitalRead(13); x == y;'],
  ['', 'attachInterrupt(digitalPinToInterrupt(13) '],
  ['', '\\"'],
  [`#define LONG ${'a+'.repeat(100_000)}\n`, 'f(LONG);'],
])('odd text %# costs nothing of what is around it', (head, piece) => {
  const sketch = SKETCH.replace('DallasTemperature', 'DS18B20');
  expect(understood(`${sketch}${head}${piece.repeat(600_000 / piece.length)} = 1;`)).toEqual(WHOLE);
});

test('a long source is read in many steps', () =>
  expect([...stepsOf('f(1);\n'.repeat(20_000))].length).toBeGreaterThan(200));

test.each(SAVED_FORMS)('a source and its header say the same %s', async (_, save) => {
  const evidenceWith = async (contents) =>
    (await loadFirmware(resolveOptions({ program: `${GREENHOUSE}/greenhouse.elf` }), diskWith(contents)))
      .evidence;
  const saved = [SOURCE, `${GREENHOUSE}/dht22.h`].map((path) => [path, save(readFileSync(path, 'utf8'))]);
  const plain = await evidenceWith({});
  expect(plain.source).toContain('Climate');
  expect(await evidenceWith(Object.fromEntries(saved))).toEqual(plain);
});
