import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { NO_EVIDENCE } from '../../../../extension/common/evidence';
import { declaredClock, likelyClock } from '../../../../extension/processors/avr/clock';
import { readFirmware } from '../../../../extension/sources/firmware/read';
import { buildSketch, compile } from '../../../support/avr';

const load = (path) => readFirmware(readFileSync(path), path);
const built = (clockHz, flags) =>
  load(compile('test/firmware/declared/delays.c', { clockHz, flags: flags.split(' ') }));
const declared = (image, written = undefined) =>
  declaredClock(
    image,
    { ...NO_EVIDENCE, constants: new Map(written ? [['F_CPU', written]] : []) },
    'atmega328p',
  )?.value;

test.each([1e6, 8e6, 14745600, 20e6])('the delays of a build for %d Hz give its clock', (clockHz) => {
  expect(declared(built(clockHz, '-Os -gdwarf-4'))).toBe(clockHz);
  expect(declared(built(clockHz, '-O0 -w'))).toBe(clockHz);
});

test("the source's F_CPU counts unless the build shows another", () => {
  expect(declared(built(8e6, '-Os'))).toBeUndefined();
  expect(declared(built(8e6, '-Os'), '8000000')).toBe(8e6);
  expect(declared(built(8e6, '-Os -gdwarf-4'), '16000000')).toBe(8e6);
});

test.each([
  ['uno', 16e6],
  ['pro:cpu=8MHzatmega328', 8e6],
])('the flash alone gives the clock of a sketch for %s', (board, clockHz) => {
  const image = load(buildSketch('test/firmware/hello', { board }));
  expect(declared({ ...image, debug: undefined, symbols: [] })).toBe(clockHz);
});

test.each([
  [1e6, ''],
  [8e6, ''],
  [12e6, ''],
  [8e6, ' -DBAUD=9600'],
  [1e6, ' -DBAUD=9600'],
  [14745600, ' -DBAUD=115200'],
])('a stripped build for %d Hz%s is likely for that clock', (clockHz, flags) =>
  expect(likelyClock(built(clockHz, `-Os${flags}`), 'atmega328p')?.value).toBe(clockHz),
);

test('one wait, which is round at several clocks, singles none out', () =>
  expect(likelyClock(built(8e6, '-Os -DONE_WAIT'), 'atmega328p')).toBeUndefined());

test('waits for 16 MHz, which are as round when they are twice as long, single none out', () =>
  expect(likelyClock(built(16e6, '-Os'), 'atmega328p')).toBeUndefined());
