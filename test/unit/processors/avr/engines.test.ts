// The fast engine against the plain one, which shares none of its arithmetic. flags.test.ts holds both to the manual.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PATTERNS } from '../../../../extension/processors/avr/decoder';
import { fastEngine, plainEngine } from '../../../../extension/processors/avr/run-loop';
import { assemble, build, flashOf, MCUS, NO_MARKS, rig } from '../../../firmware/machine/rig';
import { buildSketch } from '../../../support/avr';
import { holds } from '../../../support/property';

const [SPL, SREG, TCCR0B, TIMSK0] = [0x5d, 0x5f, 0x45, 0x6e];
const [NOP, SEI, RETI, RJMP_SELF] = [0x0000, 0x9478, 0x9518, 0xcfff];
const withConstant = (opcode) => (d, K) => opcode | ((K & 0xf0) << 4) | ((d - 16) << 4) | (K & 15);
const [ldi, subi, sbci, cpi] = [0xe000, 0x5000, 0x4000, 0x3000].map(withConstant);
const [dec, inc] = [0x940a, 0x9403].map((opcode) => (d) => opcode | (d << 4));
const [lds, sts] = [0x9000, 0x9200].map((opcode) => (d, address) => [opcode | (d << 4), address]);
const [brne, breq] = [0xf401, 0xf001].map((opcode) => (words) => opcode | ((words & 0x7f) << 3));
const rjmp = (words) => 0xc000 | (words & 0xfff);
const mov = (d, r) => 0x2c00 | ((r & 16) << 5) | (d << 4) | (r & 15);
const sbiw24 = (K) => 0x9700 | K;
const SBIS_TOV0 = 0x9ba8;

const fill = (pattern, bits) =>
  parseInt(
    pattern.replaceAll(' ', '').replace(/[a-z]/gi, (_, place) => (bits >> place) & 1),
    2,
  );

const ENGINES = {
  interpreting: (core) => fastEngine(core, Infinity),
  translating: (core) => fastEngine(core, -1),
};

function summary({ machine, log }) {
  const { cycles, pc, asleep, halted, calls } = machine;
  const frames = [calls.callSites, calls.sps, calls.vectors].map((a) => a.subarray(0, calls.depth).join());
  return JSON.stringify({ cycles, pc, asleep, halted, frames, log: log.splice(0) });
}

/** Both must stop at the same place, in the same state, having moved the same pins at the same cycles. */
function runBoth([plain, fast], cycles, marks = NO_MARKS) {
  for (const { machine } of [plain, fast]) machine.run(machine.cycles + cycles, marks, 1);
  const [expected, actual] = [summary(plain), summary(fast)];
  if (actual !== expected) expect(actual).toBe(expected);
  if (Buffer.compare(fast.machine.data, plain.machine.data))
    expect(fast.machine.data).toEqual(plain.machine.data);
}

const slices = (most) =>
  fc.array(fc.record({ cycles: fc.oneof(fc.nat(6), fc.nat(most)), marked: fc.boolean() }), {
    minLength: 10,
    maxLength: 40,
    size: 'max',
  });

function runSlices(both, segments, markedWords) {
  const marks = NO_MARKS.slice();
  for (const word of markedWords) marks[word] = 1;
  for (const { cycles, marked } of segments) runBoth(both, cycles, marked ? marks : NO_MARKS);
}

const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff));
const mcu = fc.constantFrom('atmega328p', 'atmega2560', 'atmega8');
/** Mostly in RAM, and otherwise at its ends or anywhere. */
const address = fc.oneof(
  { arbitrary: fc.integer({ min: 0x110, max: 0x400 }), weight: 3 },
  fc.nat(0x104),
  fc.tuple(fc.constantFrom(0x45f, 0x8ff, 0x21ff), fc.nat(6)).map(([ramEnd, by]) => ramEnd + by - 4),
  fc.nat(0xffff),
  fc.constantFrom(0, 0xffff, 0x7fff, 0x8000),
);
const start = fc.record({
  registers: fc.array(byte, { minLength: 26, maxLength: 26 }),
  pointers: fc.tuple(address, address, address, address),
  sreg: fc.nat(255),
});

function setUp(both, { registers, pointers, sreg }) {
  for (const { machine } of both) {
    const { data } = machine;
    for (let i = machine.processor.ramStart; i < data.length; i++) data[i] = i * 37 + sreg;
    data.set(registers);
    [26, 28, 30, SPL].forEach((low, i) => data.set([pointers[i], pointers[i] >> 8], low));
    data[SREG] = sreg;
  }
}

describe.each(Object.keys(ENGINES))('the fast engine, %s, equals the plain one', (kind) => {
  const pair = (mcu, flash) => [plainEngine, ENGINES[kind]].map((engine) => rig(mcu, flash, { engine }));

  test.each(PATTERNS.map(([pattern]) => pattern))('on %s', (pattern) => {
    const word = fc.noBias(fc.nat(0xffff));
    const starts = fc.array(start, { minLength: 20, maxLength: 20 });
    holds(
      fc.property(mcu, word, fc.oneof(address, word), starts, (name, bits, next, states) => {
        // Far enough in for a branch to go back.
        const both = pair(
          name,
          assemble(rjmp(99), ...Array(99).fill(NOP), fill(pattern, bits), next, RJMP_SELF),
        );
        runBoth(both, 0);
        const restores = both.map(({ machine }) => machine.save());
        for (const state of states) {
          for (const restore of restores) restore();
          setUp(both, state);
          // Translated code runs a block only when the limit is beyond it.
          runBoth(both, kind === 'translating' ? 12 : 0);
        }
      }),
      8,
    );
  });

  test.each([
    ['ADD', 0x0c01],
    ['ADC', 0x1c01],
    ['SUB', 0x1801],
    ['SBC', 0x0801],
    ['CPC', 0x0401],
    ['MUL', 0x9c01],
  ])('on %s of every pair of bytes', (_, opcode) => {
    const results = pair('uno', assemble(opcode, rjmp(-2))).map(({ machine, run }) => {
      const { data } = machine;
      return new Uint32Array(0x20000).map((_, i) => {
        [data[0], data[1], data[SREG]] = [i, i >> 8, i >> 16 ? 0x7f : 0x02];
        run(3);
        return data[0] | (data[1] << 8) | (data[SREG] << 16);
      });
    });
    expect(results[1].findIndex((result, i) => result !== results[0][i])).toBe(-1);
  });

  test('on random programs, however they are sliced and marked', () => {
    const known = fc
      .tuple(fc.constantFrom(...PATTERNS.map(([pattern]) => pattern)), fc.noBias(fc.nat(0xffff)))
      // A far jump would end the run in empty flash, so these stay near.
      .map(([pattern, bits]) => fill(pattern, pattern.includes('k') ? bits & 0xe000 : bits));
    const word = fc.oneof({ arbitrary: known, weight: 12 }, fc.nat(0xffff), fc.nat(0x120));
    const program = fc.array(word, { minLength: 20, maxLength: 150, size: 'max' });
    holds(
      fc.property(
        mcu,
        program,
        start,
        slices(200),
        fc.array(fc.nat(150)),
        (name, words, state, segments, marked) => {
          const both = pair(name, assemble(...words, NOP, NOP, rjmp(-words.length - 3)));
          setUp(both, state);
          runSlices(both, segments, marked);
        },
      ),
      200,
    );
  });

  test('round the end of flash', () => {
    const words = Array(0x1000).fill(inc(16));
    words[0xffd] = words[0xffe] = SBIS_TOV0;
    const both = pair('atmega8', assemble(...words));
    for (let i = 0; i < 100; i++) runBoth(both, 97);
  });

  const TICKS = 0x100;
  test.each([
    ['DEC', [dec(24), brne(-2)]],
    ['DEC with NOPs', [dec(24), NOP, NOP, brne(-4)]],
    ['SBIW', [sbiw24(1), brne(-2)]],
    ['SUBI', [subi(24, 1), brne(-2)]],
    ['three bytes', [subi(24, 1), sbci(25, 0), sbci(18, 0), brne(-4)]],
    ['four bytes', [subi(24, 1), sbci(25, 0), sbci(18, 0), sbci(19, 0), brne(-5)]],
    ['a count that is entered at its branch', [rjmp(1), sbiw24(1), brne(-2)]],
    ['a count with one register twice', [subi(24, 1), sbci(24, 0), brne(-3)]],
    ['a count by two', [sbiw24(2), brne(-2)]],
    ['a variable that an interrupt changes', [...lds(16, TICKS), cpi(16, 3), brne(-4)]],
    ['a flag', [SBIS_TOV0, rjmp(-2)]],
    ['a timer, which changes as it is read', [...lds(16, 0x46), cpi(16, 200), brne(-4)]],
    ['a timer that is read by IN', [0xb506, cpi(16, 200), brne(-3)]],
    ["Arduino's empty loop()", [ldi(24, 0), ldi(25, 0), sbiw24(0), breq(-2)]],
    ['a branch to itself', [brne(-1)]],
    ['registers that go round', [mov(16, 24), mov(24, 25), mov(25, 16), rjmp(-4)]],
  ])('in a loop that waits: %s', (_, loop) => {
    const TIMER0_OVF = 32;
    const handler = [...lds(20, TICKS), ...lds(21, SREG), inc(20), ...sts(20, TICKS), ...sts(21, SREG), RETI];
    const high = fc.oneof(fc.constant(0), byte);
    holds(
      fc.property(
        fc.tuple(byte, high, high, high),
        fc.nat(3),
        fc.boolean(),
        slices(5000),
        fc.array(fc.integer({ min: 10, max: 20 }), { maxLength: 2 }),
        (count, CS, enabled, segments, marked) => {
          const timer = [
            ldi(16, CS),
            ...sts(16, TCCR0B),
            ldi(16, 1),
            ...sts(16, TIMSK0),
            enabled ? SEI : NOP,
          ];
          const load = [24, 25, 18, 19].map((register, i) => ldi(register, count[i]));
          const main = [...timer, ...load, ...loop, rjmp(-loop.length - load.length - 1)];
          const flash = assemble(...main, ...Array(TIMER0_OVF - main.length).fill(RJMP_SELF), ...handler);
          runSlices(pair('uno', flash), segments, marked);
        },
      ),
      25,
    );
  });

  const firmwares = [
    ...MCUS.map((name) => ['busy', name, () => build('busy', name)]),
    ...MCUS.map((name) => ['calls', name, () => build('calls', name, '-DRUNAWAY=0')]),
    ['runaway recursion', 'uno', () => build('calls', 'atmega328p', '-DRUNAWAY=1')],
    ...['hello', 'bench/redraw', 'bench/paced'].map((name) => [
      name,
      'uno',
      () => flashOf(buildSketch(`test/firmware/${name}`)),
    ]),
  ];
  test.each(firmwares)('on %s for the %s', (_, name, make) => {
    const flash = make();
    holds(
      fc.property(slices(150_000), fc.array(fc.nat(flash.length >> 1)), (segments, marked) => {
        const both = pair(name, flash);
        runSlices(both, segments, marked);
        runBoth(both, 1e6);
      }),
      2,
    );
  });
});

test('a delay of an hour is skipped, to the cycle', () => {
  const count = [ldi(16, 0xff), ldi(17, 0xff), ldi(18, 0xff), ldi(19, 0xff)];
  const loop = [subi(16, 1), sbci(17, 0), sbci(18, 0), sbci(19, 0), brne(-5)];
  const { machine, run } = rig('uno', assemble(...count, ...loop, RJMP_SELF), { clockHz: 7e6 });
  run(Infinity);
  expect([machine.halted, machine.cycles]).toEqual(['loop', 4 + 6 * 0xffffffff - 1]);
});

test('an idle hour is skipped', () => {
  const { machine, run } = rig('uno', assemble(SBIS_TOV0, rjmp(-2)));
  run(3600 * 16e6);
  expect(machine.cycles).toBe(3600 * 16e6);
});
