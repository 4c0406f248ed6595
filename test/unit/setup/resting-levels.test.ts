import { describe, expect, test } from 'vitest';
import { NO_EVIDENCE } from '../../../extension/common/evidence';
import { levelTestsOf } from '../../../extension/setup/parts/tested-levels';
import { reportOf } from '../../../extension/views/report';
import { openPython, WITH_LCD } from '../../support/python';
import { finish } from '../../support/run';

/** `read` hides the pins from the tie-break, so that only behaviour can tell where they rest. */
const PRELUDE = `${WITH_LCD}pins = [Pin(n, Pin.IN) for n in (10, 11, 12)]
read = lambda n=0: pins[n].value()
def show(text):
  lcd.write(0, '%-8s' % text)
n = 0
`;

async function run(main, options = {}) {
  const session = await openPython(PRELUDE + main, { until: '1s', ...options });
  await finish(session);
  const { rows, inputs } = reportOf(session);
  return [rows[0].trim(), ...inputs.map(({ rests, from }) => `${rests} ${from}`)];
}

const counter = (level) => `while True:\n  n += read() == ${level}\n  show(n); time.sleep(0.1)`;

describe('where a floating input rests', () => {
  test.each([
    ['a count of low levels', counter(0), ['0', 'high traffic']],
    ['a count of high levels', counter(1), ['0', 'low assumed']],
    [
      'a wait for a low level',
      'show("Press")\nwhile read(): time.sleep(0.01)\nshow("Go")',
      ['Press', 'high traffic'],
    ],
    [
      'a wait for a high level',
      'show("Press")\nwhile not read(): time.sleep(0.01)\nshow("Go")',
      ['Press', 'low assumed'],
    ],
    [
      'keys that hide each other while they are held',
      `show("Menu")
while True:
  for key in range(3):
    if read(key) == 0:
      show(key)
      while read(key) == 0: time.sleep(0.01)
  time.sleep(0.01)`,
      ['Menu', 'high traffic', 'high traffic', 'high traffic'],
    ],
    [
      'keys of both kinds',
      'while True:\n  n += (read(0) == 0) + read(1)\n  show(n); time.sleep(0.1)',
      ['0', 'high traffic', 'low assumed'],
    ],
    [
      'a key that resets a stopwatch',
      'while True:\n  n = 0 if read() else n + 1\n  show("t" * min(n, 5)  + "."); time.sleep(0.1)',
      ['ttttt.', 'low assumed'],
    ],
    [
      'a device that pulls its line low when it has data',
      `show("Scale"); clock = Pin(5, Pin.OUT)
while True:
  while read(): time.sleep(0.01)
  for bit in range(24): clock(1); clock(0); n += read()
  show(n); time.sleep(0.1)`,
      ['0', 'low assumed'],
    ],
  ])('with %s', async (_, main, expected) => {
    expect(await run(main)).toEqual(expected);
  });

  test('is as the user gives it', async () => {
    const [, rests] = await run(counter(0), { parts: ['button pin=10 rests=low'] });
    expect(rests).toBe('low given');
  });

  test('is not tried with the part none', async () => {
    const [, rests] = await run(counter(0), { parts: ['none'] });
    expect(rests).toBe('low assumed');
  });
});

test.each([
  'if (!(PINB & (1 << PB2))) fire();',
  'if (!(PINB & 0x04)) fire();',
  '#define DOWN(bit) (!(PINB & _BV(bit)))\nif (DOWN(2)) fire();',
  '#define GET(reg, bit) (((reg) >> (bit)) & 1)\nif (GET(PINB, 2) == 0) fire();',
  'if (bit_is_clear(PINB, PB2)) fire();',
  'if ((GPIOB->IDR & 4u) == 0) fire();',
  'if (HAL_GPIO_ReadPin(GPIOB, GPIO_PIN_2) == GPIO_PIN_RESET) fire();',
])('a tie is broken alike by %j', (source) => {
  expect([...levelTestsOf({ ...NO_EVIDENCE, source }).looksForLow]).toEqual([['PB2', true]]);
});
