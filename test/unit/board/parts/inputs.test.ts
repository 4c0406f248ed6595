import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Drive } from '../../../../extension/board/device';
import { PART_TYPES } from '../../../../extension/board/parts/table';
import { InputError } from '../../../../extension/common/input-error';
import { holds } from '../../../support/property';
import { rig } from './rig';

const SHIELD = { taken: [8, 9, 4, 5, 6, 7] };

test('analogue inputs rest at half the supply, unless the program pulls or drives them', () => {
  const { board, set } = rig();
  set(15, Drive.pullUp);
  set(16, Drive.low);
  expect([14, 15, 16].map((line) => board.volts(line))).toEqual([2.5, undefined, undefined]);
});

test('under a shield A0 rests at the supply, and takes keys and voltages in turn', () => {
  const { board, inputs, attached } = rig([], SHIELD);
  expect([attached(), board.volts(14), attached()]).toEqual([[], 5, ['shield pin=A0']]);
  inputs.apply({ name: 'A0', volts: 1.61 });
  expect(board.volts(14)).toBe(1.61);
  inputs.apply({ name: 'shield', key: 'Right', pressed: true });
  expect(board.volts(14)).toBe(0);
});

test("the shield's keys can be on an expander", () => {
  const { inputs, attached } = rig(['shield']);
  const held = inputs.shieldOnExpander();
  inputs.apply({ name: 'shield', key: 'up', pressed: true });
  expect([held(), attached()]).toEqual([['up'], ['shield mcp23017']]);
});

test('none attaches nothing unasked, and rests the inputs as the first release did', () => {
  const { board, transfer, dht, attached } = rig(['none'], SHIELD);
  expect([board.volts(14), board.volts(15), transfer(0x68), dht(2, 1000), attached()]).toEqual([
    5,
    undefined,
    undefined,
    undefined,
    [],
  ]);
});

test('the view has the parts with controls and the inputs that were read, and nothing else', () => {
  const { board, inputs, read, set } = rig(['encoder a=2 b=3 name=knob', 'at24c32']);
  set(13, Drive.high);
  [2, 10, 13, 19].forEach(read);
  board.volts(15);
  expect(inputs.view.map(({ name, type }) => `${name} ${type}`)).toEqual([
    'knob encoder',
    'D10 button',
    'A1 analog',
  ]);
});

test('a button that is down before the pull-up is on still reads low', () => {
  const { inputs, read, set } = rig();
  inputs.apply({ name: 'D2', pressed: true });
  set(2, Drive.pullUp);
  expect(read(2)).toBe(false);
});

test.each([
  [['dth22 data=2'], "Did you mean 'dht22'?"],
  [['dht22'], "data= is missing. Write it like 'dht22 data=2'."],
  [['dht22 2'], "'2' is not of the form option=value."],
  [['dht22 pin=2'], 'Its options are data, temperature, humidity, name.'],
  [['dht22 data=99'], "In the part 'dht22 data=99': There is no pin '99'."],
  [['dht22 data=A5'], 'A5 is wired to the display.'],
  [['encoder a=2 b=D2'], 'D2 is named twice.'],
  [['keypad rows=2,3 columns=4,5 keys=123'], 'keys= needs 4 keys'],
  [['ds1307 address=0xD0'], 'Halve an 8-bit one.'],
  [['ds1307', 'ds3231'], 'ds1307 is at 0x68 already.'],
  [['registers address=0x27'], 'the display is at 0x27 already.'],
])('%j is refused with its cure', (parts, message) => expect(() => rig(parts)).toThrow(message));

test.each([
  [{ name: 'keypda', pressed: true }, 'So far the board has keypad, dht22, ds1307.'],
  [{ name: 'keypad', key: 'x', pressed: true }, 'Its keys are 1, 2, 4, 5.'],
  [{ name: 'dht22', detents: 1 }, 'It has: temperature, humidity.'],
  [{ name: 'dht22', control: 'humidity', value: 101 }, 'from 0 to 100 %'],
  [{ name: 'ds1307', control: 'time', value: '2026-02-30 12:00' }, 'like "2026-01-01 12:00:00"'],
])('%j is refused with what there is', (change, message) => {
  const { inputs } = rig(['keypad rows=2,3 columns=4,5', 'dht22 data=6', 'ds1307']);
  expect(() => inputs.apply(change)).toThrow(message);
});

test('any text is a part or an input error', () => {
  const options = [...PART_TYPES.values()].flatMap((type) => type.options);
  const value = fc.oneof(fc.constantFrom('2', 'A1', '3,4', '0x40', '', ','), fc.string());
  const word = fc.tuple(fc.constantFrom(...options, 'name'), value).map((pair) => pair.join('='));
  holds(
    fc.property(fc.constantFrom(...PART_TYPES.keys()), fc.array(word, { maxLength: 3 }), (type, words) => {
      try {
        return rig([[type, ...words].join(' ')]).inputs.parts[0].type === type;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    300,
  );
});

const byte = (n) => n & 0xff;
const clock = ({ transfer }, n) => transfer(0x68, n % 2 ? [n % 19, byte(n)] : [0], 19);
const air = ({ transfer }, n) => [transfer(0x76, [0xf4, byte(n)]), transfer(0x76, [0xf3], 12)];
/** By type: the part's options, and a use of it that gives what the program would see. */
const USES = {
  button: ['pin=2', ({ read }) => read(2)],
  analog: ['pin=A1', ({ board }) => board.volts(15)],
  shield: ['', ({ board }) => board.volts(14)],
  keypad: ['rows=2,3,10 columns=11,12,13', ({ scan }) => scan([2, 3, 10], [11, 12, 13])],
  encoder: ['a=2 b=3 switch=10', ({ read }) => [2, 3, 10].map(read)],
  ds1307: ['', clock],
  ds3231: ['', clock],
  dht11: ['data=2', ({ dht, pulse }, n) => (n % 2 ? dht(2, 18000) : pulse(2, Drive.low, 18000, Drive.none))],
  dht22: ['data=2', ({ dht, pulse }, n) => (n % 2 ? dht(2, 1000) : pulse(2, Drive.low, 1000, Drive.none))],
  ds18b20: [
    'data=2',
    ({ oneWire, slot }, n) =>
      n % 5 ? oneWire(2, [0xcc, [0x44, 0xbe, 0x4e, 0x48][n % 4]], n % 7) : slot(2, 1),
  ],
  bmp180: ['', ({ transfer }, n) => [transfer(0x77, [0xf4, n % 2 ? 0x2e : 0x34]), transfer(0x77, [0xf6], 3)]],
  bmp280: ['', air],
  bme280: ['', air],
  'hc-sr04': [
    'trigger=2 echo=3',
    ({ pulse, stays }) => (pulse(2, Drive.high, 10, Drive.low), [stays(3, false, 500), stays(3, true)]),
  ],
  hx711: [
    'data=2 clock=3',
    ({ pulse, read, us }, n) => (
      us(n * 200),
      Array.from({ length: n % 28 }, () => (pulse(3, Drive.high, 1, Drive.low), read(2)))
    ),
  ],
  at24c32: [
    '',
    ({ transfer }, n) => (n % 2 ? transfer(0x50, [0, n % 8, byte(n)]) : transfer(0x50, [0, 0], 8)),
  ],
  registers: [
    'address=0x40',
    ({ transfer }, n) => [transfer(0x40, [n % 8, byte(n)]), transfer(0x40, [0], 8)],
  ],
};

function work({ inputs }, n) {
  const controls = inputs.view.flatMap(({ name, controls }) => controls.map((each) => ({ name, ...each })));
  const { name, kind, control, rows, min, max } = controls[n % controls.length] ?? {};
  const keys = rows?.flat().filter(Boolean);
  if (kind === 'keys') inputs.apply({ name, key: keys[n % keys.length].key, pressed: n % 7 < 5 });
  if (kind === 'knob') inputs.apply({ name, detents: (n % 7) - 3 });
  if (kind === 'slider') inputs.apply({ name, control, value: min + ((max - min) * n) / 1000 });
  if (kind === 'time') inputs.apply({ name, control, value: `${n % 24}:59:59` });
}

test.each([...PART_TYPES.keys()])(
  'stepping back over any use of a %s restores it, given or recognised',
  (type) => {
    const [options, use] = USES[type];
    const actions = [use, use, work, ({ us }, n) => us(n * n)];
    const steps = fc.array(fc.tuple(fc.nat(actions.length - 1), fc.nat(999)), { maxLength: 6 });
    holds(
      fc.property(fc.boolean(), steps, steps, steps, (isGiven, before, detour, after) => {
        const [straight, wandering] = [0, 1].map(() => rig(isGiven ? [`${type} ${options}`] : [], SHIELD));
        const play = (bench, list) =>
          list.map(([action, n]) => [actions[action](bench, n), bench.inputs.view, bench.attached()]);
        play(straight, before);
        play(wandering, before);
        const restore = wandering.save();
        play(wandering, detour);
        restore();
        expect(play(wandering, [...after, [0, 1], [0, 2]])).toEqual(
          play(straight, [...after, [0, 1], [0, 2]]),
        );
      }),
      25,
    );
  },
);
