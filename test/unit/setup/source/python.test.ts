import { expect, test } from 'vitest';
import { atOnce } from '../../../../extension/common/time-slicer';
import { readPythonEvidence } from '../../../../extension/setup/source/python';
import { DRIVER, openPython } from '../../../support/python';

const read = (text) => atOnce(readPythonEvidence(text));

test('constants and lists are resolved, and a variable that changes is no constant', () => {
  const { constants } = read(`BASE = const(0x10)
wide, high = BASE + 4, 9 // 2
KEYS = [["1", '2'],
        ["ok", "#"]]
rows = (Pin(2, Pin.OUT), Pin(BASE))
count = 0
def step():
    count = 1
`);
  expect(Object.fromEntries(constants)).toEqual({
    BASE: '16',
    wide: '20',
    high: '4',
    KEYS: ["'1'", "'2'", '"ok"', "'#'"],
    rows: ['2', '16'],
  });
});

test('calls have their objects and their values', () =>
  expect(read('N = 4\nprobe = dht.DHT22(Pin(N))\nprobe.measure(tries=N - 1)').calls).toEqual([
    { callee: 'DHT22', object: 'probe', args: ['4'] },
    { callee: 'Pin', args: ['4'] },
    { callee: 'measure', object: 'probe', args: ['tries=3'] },
  ]));

test.each([
  ['its own names', DRIVER],
  ['other names', DRIVER.replace(/\bcolumns\b/g, 'first').replace(/\brows\b/g, 'second')],
])('the size is what the driver is given as it runs, with %s for its parameters', async (_, driver) => {
  const main = `from machine import I2C
from backpack_lcd import Lcd as Thing
class LedDisplay:
    def __init__(self, columns, rows):
        pass
leds = LedDisplay(16, 2)
Thing(I2C(0), 0x27, *[int(n) for n in "20x4".split("x")])
`;
  const { facts } = await openPython(main, { module: undefined, files: { 'backpack_lcd.py': driver } });
  expect(facts.setup.module).toMatchObject({ value: '20x4', from: 'program' });
});
