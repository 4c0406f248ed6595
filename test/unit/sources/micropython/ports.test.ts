// The expected values are from machine_*.c of MicroPython's ports, and CircuitPython's shared-bindings/time.
import { expect, test } from 'vitest';
import { openPython, runPython, WITH_LCD } from '../../../support/python';

const PREAMBLE = `import time
from machine import *
def show(*calls):
  for call in calls:
    try: print(eval(call))
    except Exception as error: print(type(error).__name__)
`;

/** Runs each expression, and expects its value or the class of its exception. */
async function expectCalls(calls, options, before = '') {
  const shown = `show(*${JSON.stringify(Object.keys(calls))})`;
  const { log, session } = await runPython(`${before}\n${PREAMBLE}${shown}`, options);
  expect(Object.fromEntries(Object.keys(calls).map((call, at) => [call, log[at]]))).toEqual(calls);
  return session;
}

const INIT = 'RTC().init((2024, 2, 28, 7, 8, 9, 10, 0)) or time.localtime()[3:6]';
const Y2K = 'time.mktime((2000, 1, 1, 0, 0, 0, 0, 0)), time.localtime(0)[0]';

test.each(
  Object.entries({
    rp2040: {
      'Timer(0)': 'ValueError',
      'bool(Timer(-1))': 'True',
      'WDT(timeout=8389)': 'ValueError',
      'bool(WDT(timeout=8388))': 'True',
      'ADC(26).read()': 'AttributeError',
      'ADC(Pin(2))': 'ValueError',
      'hasattr(ADC, "atten"), hasattr(PWM, "duty")': '(False, False)',
      'PWM(Pin(6), 1000, 512)': 'TypeError',
      'PWM(Pin(6), duty=512)': 'TypeError',
      'PWM(Pin(6), freq=7)': 'ValueError',
      'PWM(Pin(6), freq=8).freq()': '8',
      'I2C(2)': 'ValueError',
      [INIT]: 'AttributeError',
      [Y2K]: '(946684800, 1970)',
    },
    esp32: {
      'bool(Timer(3))': 'True',
      'Timer(4)': 'ValueError',
      'bool(WDT(timeout=60000))': 'True',
      'ADC(Pin(34)).read()': '2048',
      'PWM(Pin(4)).freq(), PWM(Pin(4)).duty()': '(5000, 512)',
      'PWM(Pin(4)).duty(1024)': 'ValueError',
      'Pin(4).high()': 'AttributeError',
      'Pin(5, 1, 2)(), Pin(5, Pin.IN, Pin.PULL_DOWN)(), Pin(18, 3, value=1)()': '(1, 0, 1)',
      [INIT]: '(7, 8, 9)',
      [Y2K]: '(0, 2000)',
    },
    esp8266: {
      'Pin(0, Pin.IN, Pin.PULL_UP)(), ADC(0).read(), Pin(0)()': '(1, 512, 1)',
      'Pin(0, Pin.OUT, value=1) and ADC(0) and Pin(0)': 'Pin(GPIO0, mode=OUT)',
      'ADC(2)': 'ValueError',
      'PWM(Pin(4), 1000, 512).duty()': '512',
      'PWM(Pin(4), 5000).freq()': '1000',
      'Pin(6)': 'ValueError',
      'WDT(timeout=2000)': 'ValueError',
      'I2C(Pin(5), Pin(4)).scan()': '[39]',
      [INIT]: 'AttributeError',
      [Y2K]: '(0, 2000)',
    },
    any: {
      'bool(Timer(0) and WDT(timeout=60000) and PWM(Pin(6), 1, 512))': 'True',
      'ADC(26).read()': '2048',
      [INIT]: '(8, 9, 10)',
      [Y2K]: '(946684800, 1970)',
    },
  }),
)('the calls of the port for %s', async (mcu, calls) => {
  expect((await expectCalls(calls, { mcu })).notes.join()).not.toContain('taken to be');
});

test.each([
  [{ 'bool(Timer(0))': 'True', 'bool(WDT(timeout=60000))': 'True', [INIT]: '(7, 8, 9)' }, 'Timer(0)'],
  [{ 'ADC(0).read()': '512', 'PWM(Pin(4), 1000, 512).duty()': '512' }, 'for an ESP8266'],
])('where the chip is assumed, a call that it would refuse shows another: %#', async (calls, words) => {
  expect((await expectCalls(calls)).notes.join()).toContain(words);
});

const diagramOf = (type) => ({
  'diagram.json': JSON.stringify({
    parts: [type, 'wokwi-lcd1602'].map((each) => ({ id: each, type: each })),
  }),
});

test.each([
  ['an import', 'import rp2', {}, 'ValueError'],
  ['a diagram', '', diagramOf('wokwi-pi-pico'), 'ValueError'],
  ["another board's diagram", '', diagramOf('board-esp32-devkit-c-v4'), 'True'],
  ['a driver for several chips', 'import both', { 'both.py': 'try:\n import rp2\nexcept: pass' }, 'True'],
  [
    'a program for several chips',
    'import sys\nif sys.platform == "rp2": led = lambda: Pin("LED")',
    {},
    'True',
  ],
])('whether %s makes an RP2040 known', (_, before, files, result) =>
  expectCalls({ 'bool(Timer(0))': result }, { files }, before),
);

test('a program for rp2 may be for a Pico 2, with its longer watchdog', () =>
  expectCalls({ 'bool(WDT(timeout=16777))': 'True', 'WDT(timeout=60000)': 'ValueError' }, {}, 'import rp2'));

test.each([
  ['', ['0', '0', '1']],
  ['import board', ['0', '1', '2']],
])('sleep drops part of a millisecond, and rounds in CircuitPython: %s', async (before, lengths) => {
  const main = `${before}
import time
for seconds in (0.0004, 0.0005, 0.0016):
  start = time.monotonic_ns()
  time.sleep(seconds)
  print((time.monotonic_ns() - start) // 1000000)`;
  expect((await runPython(main)).log).toEqual(lengths);
});

test('the set-up names the chips that the calls have left, from the trial run or else from the run', async () => {
  const main = `import machine; machine.Timer(0)\n${WITH_LCD}`;
  // An RP2040 has no Timer(0), and an ESP8266 no I2C(0).
  const mcu = { value: 'esp32', from: 'program', because: 'I2C(0)' };
  expect((await openPython(main, { unaided: true })).facts.setup.mcu).toEqual(mcu);
  expect((await runPython(main)).session.facts.setup.mcu).toEqual(mcu);
});

test("a SAMD51's A0 rests at half the supply beside an I2C display, with no keypad shield", async () => {
  const main = `${WITH_LCD}import analogio, board\nprint(round(analogio.AnalogIn(board.A0).value / 65535, 1))`;
  const { log, session } = await runPython(main);
  expect([log, session.source.board.inputs.parts]).toEqual([['0.5'], []]);
});
