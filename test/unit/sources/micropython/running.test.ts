import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runTest } from '../../../../extension/sources/screen-test/verdict';
import { TimeSlicer } from '../../../../extension/common/time-slicer';
import { DRIVER, MAIN, openPython, printedBy, runPython, WITH_LCD } from '../../../support/python';

const failureOf = (main, options) => runPython(main, options).then(expect.unreachable, (error) => error);
const errorsIn = ({ findings }) => findings.filter(({ severity }) => severity === 'error');

/** A driver with no delay but those that the slow instructions need. */
const onPins = (make, set) => `import time
${make}
def nibble(value):
    for bit in range(4):
        ${set('data[bit]', 'value >> bit & 1')}
    ${set('e', 1)}
    ${set('e', 0)}
def send(byte):
    nibble(byte >> 4)
    nibble(byte)
for value in (3, 3, 3, 2):
    nibble(value)
    time.sleep(0.005)
for byte in (0x28, 0x0C, 0x06, 0x01):
    send(byte)
    time.sleep(0.002)
${set('rs', 1)}
for character in "Hello, pins":
    send(ord(character))
`;
const byValue = (pin, level) => `${pin}.value(${level})`;
const PICO_PINS = 'from machine import Pin\nrs, e, *data = [Pin(n, Pin.OUT) for n in range(16, 22)]';

describe('with no options', () => {
  test('the example shows its screen, with no finding', async () => {
    const run = await runPython(readFileSync('examples/kitchen-timer/main.py'), {
      unaided: true,
      until: '1.5s',
    });
    expect(run.text).toEqual(['⓪ Kitchen timer', '  2:59 left']);
    expect(run.setup).toMatchObject({
      module: { value: '16x2', from: 'program' },
      wiring: { from: 'traffic' },
    });
    expect(run.rules).toEqual([]);
  });

  test('a driver on pins that relies on a slow interpreter raises no error', async () => {
    const run = await runPython(onPins(PICO_PINS, byValue), { unaided: true });
    expect(run.text[0]).toBe('Hello, pins');
    expect(run.setup.wiring.value).toBe('rs=GP16,e=GP17,d4=GP18,d5=GP19,d6=GP20,d7=GP21');
    expect(errorsIn(run)).toEqual([]);
  });

  test("CircuitPython's pins go by the board's names", async () => {
    const make = `import board, digitalio
rs, e, *data = pins = [digitalio.DigitalInOut(p) for p in (board.D7, board.D8, board.D9, board.D10, board.D11, board.A0)]
for pin in pins: pin.direction = digitalio.Direction.OUTPUT`;
    const run = await runPython(
      onPins(make, (pin, level) => `${pin}.value = ${level}`),
      { unaided: true },
    );
    expect([run.text[0], run.setup.wiring.value]).toEqual([
      'Hello, pins',
      'rs=D7,e=D8,d4=D9,d5=D10,d6=D11,d7=A0',
    ]);
  });

  test('a pin that was never made an output is named', async () => {
    const make = PICO_PINS.replace('Pin(n, Pin.OUT)', 'Pin(n, Pin.IN if n == 17 else Pin.OUT)');
    const [error] = errorsIn(await runPython(onPins(make, byValue), { unaided: true }));
    expect(error).toMatchObject({
      rule: 'pin-not-output',
      message: expect.stringContaining('Pin(n, Pin.OUT)'),
    });
  });

  test('an exception before any traffic is reported as itself', async () => {
    expect(await failureOf('import machine\nprint(nothing)', { unaided: true })).toMatchObject({
      message: expect.stringMatching(/^NameError: name 'nothing' isn't defined/),
      place: { file: MAIN, line: 2 },
    });
  });
});

test("a finding points at the user's line, also through a driver in two files", async () => {
  const files = {
    'wide.py':
      'from backpack_lcd import Lcd\nclass Wide(Lcd):\n  def put(self, text):\n    self.write(0, text)',
    'app.py': 'def show(lcd):\n  lcd.put("12345678901234567")',
  };
  const main =
    'import machine, wide, app\nlcd = wide.Wide(machine.I2C(0, freq=100_000), 0x27, 20, 2)\napp.show(lcd)';
  expect((await runPython(main, { files })).findings).toMatchObject([{ file: '/board/app.py', line: 2 }]);
});

test('a screen test works the board and reads globals', async () => {
  const example = (name) => readFileSync(`examples/kitchen-timer/${name}`, 'utf8');
  const files = { 'timer.test.lcd': example('timer.test.lcd') };
  const session = await openPython(example('main.py'), { files, program: '/board/timer.test.lcd' });
  await runTest(session, new TimeSlicer());
  expect([session.source.ended, session.listFindings()]).toEqual([true, []]);
  expect(session.source.names(0).get('seconds_left').toString()).toBe('239');
});

describe('files', () => {
  test('boot.py runs first, and shares its globals', async () => {
    expect(await printedBy('print(first)', { files: { 'boot.py': 'first = 7' } })).toEqual(['7']);
  });

  test('modules come from the folder, lib and sources', async () => {
    const files = {
      'lib/pack/__init__.py': 'from .inner import a',
      'lib/pack/inner.py': 'a = 1',
      '/far/other.py': 'b = 2',
    };
    const session = (
      await runPython(`${WITH_LCD}import pack, other\nprint(pack.a, other.b)`, { files, sources: '/far' })
    ).session;
    expect(session.logged).toEqual(['1 2']);
    expect(session.facts.sourceFiles).toEqual(
      expect.arrayContaining([MAIN, ...['/board/lib/pack/inner.py', '/far/other.py']]),
    );
  });

  test('a driver from the folder above is used, and the user is told', async () => {
    const { session } = await runPython(`${WITH_LCD}import above`, { files: { '/above.py': DRIVER } });
    expect(session.notes).toContain(
      'above was taken from /. On the board it has to be beside the program, or in lib.',
    );
  });

  test('what is written can be read, and outlasts a reset but not the run', async () => {
    const main = `import json, os
with open("count.json") as file: count = json.load(file)
print(count)
with open("count.json", "w") as file: json.dump(count + 1, file)
with open("log", "a") as file: print(count, file=file)
if count < 2: reset()
print(open("log").read().split(), os.listdir())`;
    const wanted = ['1', '2', "['1', '2'] ['backpack_lcd.py', 'count.json', 'log', 'main.py']"];
    for (let run = 0; run < 2; run++)
      expect(await printedBy(main, { files: { 'count.json': '1' } })).toEqual(wanted);
  });

  test.each([
    ['import lcd_api', /no module named 'lcd_api'\. Put lcd_api\.py beside the program or in its lib folder/],
    ['import RPi.GPIO as GPIO', /Raspberry Pi with Linux \(it imports RPi\), which cannot be run yet/],
    ['import esp32', /part of a board's firmware, and is not simulated/],
    [
      'from machine import ADC\n1 / (ADC(26).read_u16() - ADC(27).read_u16())',
      /GP26 and GP27, assumed to rest at half/,
    ],
    ['x = 1\nif x\n  pass', /^SyntaxError/],
  ])('%j is told why it cannot run', async (main, message) => {
    expect((await failureOf(main)).message).toMatch(message);
  });
});

describe('the program is shut in', () => {
  const attempt = (code) =>
    printedBy(`try:\n  print(${code})\nexcept Exception as error:\n  print(type(error).__name__)`, {
      files: { '/beside.txt': 'outside' },
    });

  test.each([
    ['open("../beside.txt").read()', 'OSError'],
    [`open(${JSON.stringify(import.meta.filename)}).read()`, 'OSError'],
    ['__import__("vfs").VfsPosix().open("package.json", "r")', 'OSError'],
    ['__import__("js").globalThis', 'AttributeError'],
    ['__import__("jsffi").to_js', 'AttributeError'],
    ['__import__("_board").built_in("js").process', 'AttributeError'],
    ['__import__("urequests").get("http://example.invalid/")', 'OSError'],
    ['__import__("socket").socket().connect(("example.invalid", 80))', 'OSError'],
  ])('%s', async (code, error) => {
    expect(await attempt(code)).toEqual([error]);
  });
});

describe('limits', () => {
  test.each([
    'while True: pass',
    'for _ in range(10**9): pass',
    'x = [0 for _ in range(10**9) if False]',
    'exec("while 1: pass")',
  ])('time passes in %j', async (loop) => {
    expect((await runPython(WITH_LCD + loop, { until: '200ms' })).timeNs / 1e6).toBeCloseTo(200, 1);
  });

  test.each([
    ['def again(): again()\nagain()', /^RuntimeError: (maximum recursion|pystack)/, 2],
    ['kept = []\nwhile True: kept.append(bytearray(1000))', /^MemoryError/, 3],
    ['def chain(link):\n  while True: link = [link]\nchain(0)', /^MemoryError/, 3],
    ['text = "x"\nwhile True: text += text', /^MemoryError/, 3],
  ])("%j ends in Python's own error", async (main, message, line) => {
    const error = await failureOf(WITH_LCD + main);
    expect([error.message, error.place.line]).toEqual([expect.stringMatching(message), line]);
    expect(error.message.split('\n').length).toBeLessThan(20);
  });

  test('garbage of many times the memory is collected, and what is held survives', async () => {
    const main = `def work():
  held = [str(n) * 3 for n in range(100)]
  for n in range(2000):
    waste = [n] * 5000
  return held == [str(n) * 3 for n in range(100)]
print([str(1.5)] + [work()])`;
    expect(await printedBy(main)).toEqual(["['1.5', True]"]);
  });
});
