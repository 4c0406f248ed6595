import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assemble, build, gaps, MCUS, NO_MARKS, rig } from '../../../firmware/machine/rig';
import { holds } from '../../../support/property';

const [NOP, SEI, SLEEP, RET, RETI, RJMP_SELF] = [0x0000, 0x9478, 0x9588, 0x9508, 0x9518, 0xcfff];
const ldi16 = (value) => 0xe000 | ((value & 0xf0) << 4) | (value & 15);
const out16 = (io) => 0xb900 | ((io & 0x30) << 5) | (io & 15);
const sts16 = (address) => [0x9300, address];
const [SBI_PB0, CBI_PB0] = [0x9a28, 0x9828];

describe('running', () => {
  test.each([
    ['loop', [NOP, RJMP_SELF], 2],
    ['loop', [NOP, 0x940c, 1], 2],
    ['blank', [NOP, NOP], 4],
    ['sleep', [ldi16(1), out16(0x33), SLEEP, NOP], 6],
  ])('halts: %s', (reason, words, pc) => {
    const { machine, run } = rig('uno', assemble(...words));
    run(1000);
    expect([machine.halted, machine.pc, machine.cycles]).toEqual([reason, pc, pc / 2]);
  });

  test('a loop with interrupts on has not halted', () => {
    const { machine, run } = rig('uno', assemble(SEI, RJMP_SELF));
    run(1000);
    expect([machine.halted, machine.cycles]).toEqual([undefined, 1001]);
  });

  test('stops at a mark within the mask, and runs on from it', () => {
    const { machine } = rig('uno', assemble(NOP, NOP, NOP, 0xcffc));
    const marks = new Uint8Array(0x4000);
    marks.set([0, 2, 1]);
    machine.run(100, marks, 1);
    expect([machine.pc, machine.cycles]).toEqual([4, 2]);
    machine.run(100, marks, 1);
    expect([machine.pc, machine.cycles]).toEqual([4, 7]);
    machine.run(0, marks, 0);
    expect(machine.pc).toBe(6);
  });

  test('a hook ends the run after its instruction, and SBI and CBI take two cycles', () => {
    const on = { port: () => machine.interruptRun() };
    const { machine, run, heard } = rig('uno', assemble(SBI_PB0, CBI_PB0, SBI_PB0, NOP), { on });
    for (const pc of [2, 4, 6]) {
      run(100);
      expect(machine.pc).toBe(pc);
    }
    expect(gaps(heard('port').map(({ cycles }) => cycles))).toEqual([2, 2]);
  });

  test.each([
    ['RJMP', 0xcffd],
    ['RCALL', 0xdffd],
  ])('%s wraps round an 8K flash', (_, opcode) => {
    const { machine, run } = rig('atmega8', assemble(opcode));
    run(1);
    expect(machine.pc).toBe(0x1ffc);
  });

  test('one instruction runs after SEI and after RETI, and an interrupt takes four cycles', () => {
    // INT0 is enabled with its pin low, so it is always raised.
    const { machine } = rig('uno', assemble(0xc002, NOP, RETI, ldi16(1), out16(0x1d), SEI, NOP, NOP, NOP));
    const steps = Array.from({ length: 7 }, () => {
      machine.run(0, NO_MARKS, 0);
      return `${machine.pc / 2}@${machine.cycles}`;
    });
    expect(steps).toEqual(['3@2', '4@3', '5@4', '6@5', '2@10', '7@14', '2@19']);
    expect([machine.calls.callSites[0], machine.calls.sps[0], machine.calls.vectors[0]]).toEqual([
      16, 0x8fd, 1,
    ]);
  });

  test('power-down stops timer 0, and a pin wakes it', () => {
    const timer = [ldi16(1), out16(0x25), ...sts16(0x6e)];
    const sleep = [out16(0x1d), ldi16(5), out16(0x33), SEI, SLEEP];
    const { machine, run, pin } = rig('uno', assemble(0xc002, NOP, RJMP_SELF, ...timer, ...sleep));
    machine.ports.setInput(pin('PD2'), true);
    run(1e6);
    expect([machine.asleep, machine.cycles]).toEqual([true, 1e6]);
    machine.ports.setInput(pin('PD2'), false);
    run(1e6);
    expect([machine.asleep, machine.pc]).toEqual([false, 4]);
  });

  test('timer 2 counts a watch crystal', () => {
    const start = [ldi16(0x20), ...sts16(0xb6), ldi16(5), ...sts16(0xb1), ldi16(1), ...sts16(0x70), SEI];
    const words = [...start, RJMP_SELF, ...Array(18 - start.length - 1).fill(NOP), RJMP_SELF];
    const { machine, run } = rig('uno', assemble(...words));
    run(32e6);
    expect(machine.timeNs / 1e9).toBeCloseTo(1, 5);
  });

  test('a return with SP outside RAM still has an address', () => {
    const { machine, run } = rig('uno', assemble(RET));
    run(100);
    expect(machine.pc).toBe(0);
  });

  test('firmware that does not fit is refused', () => {
    expect(() => rig('atmega8', new Uint8Array(8194))).toThrow(/8194 bytes of flash.*atmega8 has 8192/);
    expect(() => rig('atmega8', assemble(), { eeprom: Array(513) })).toThrow(/513 bytes of EEPROM/);
  });
});

describe.each(MCUS)('%s', (mcu) => {
  test('the shadow stack follows reserved bytes, tail calls, longjmp, interrupts and a restart', () => {
    const seen = [];
    const on = {
      serial: (byte) => seen.push(`${String.fromCharCode(byte)}:${calls.depth}:${calls.interrupts}`),
    };
    const { machine, run } = rig(mcu, build('calls', mcu, '-DRUNAWAY=0'), { on });
    const { calls } = machine;
    run(1e5);
    expect(seen.join(' ')).toBe('m:1:0 r:2:0 t:2:0 0:5:0 1:4:0 2:3:0 3:2:0 j:1:0 i:2:1 m:1:0');
    expect([machine.halted, calls.depth]).toEqual(['loop', 0]);
  });

  test('the shadow stack stays bounded under runaway recursion', () => {
    const { machine, run } = rig(mcu, build('calls', mcu, '-DRUNAWAY=1'));
    let deepest = 0;
    for (let i = 0; i < 5000; i++) {
      run(100);
      deepest = Math.max(deepest, machine.calls.depth);
    }
    expect(deepest).toBeGreaterThan(400);
    expect(deepest).toBeLessThanOrEqual(machine.calls.sps.length);
  });

  test('slicing, marks and detours through a snapshot change nothing', () => {
    const flash = build('busy', mcu);
    const give = ({ machine, pin }, value) => {
      machine.ports.setInput(
        pin(['PB0', 'PD0', 'PD2'][value % 3]),
        [true, false, undefined][(value >> 2) % 3],
      );
      machine.setAnalog(0, value / 51);
      machine.serialIn(Uint8Array.from([value, value + 1]));
    };
    const stateOf = ({ machine, log }) => {
      const { cycles, pc, asleep, calls } = machine;
      const frames = [calls.callSites, calls.sps, calls.vectors].map((a) => a.slice(0, calls.depth).join());
      const memory = Buffer.concat([machine.data, machine.eeprom]).toString('hex');
      return JSON.stringify({ cycles, pc, asleep, frames, interrupts: calls.interrupts, memory, log });
    };
    const segment = fc.record({
      cycles: fc.integer({ min: 1, max: 30_000 }),
      input: fc.nat(255),
      slice: fc.oneof(fc.nat(5), fc.nat(5000)),
      markEvery: fc.integer({ min: 1, max: 200 }),
      detour: fc.nat(40_000),
    });
    holds(
      fc.property(fc.array(segment, { minLength: 4, maxLength: 10 }), (segments) => {
        // At 1 MHz the watchdog has time to reset it.
        const straight = rig(mcu, flash, { clockHz: 1e6 });
        const interrupt = () => cut.machine.interruptRun();
        const cut = rig(mcu, flash, { clockHz: 1e6, on: { port: interrupt, write: interrupt } });
        const saved = [];
        for (const { cycles, input, slice, markEvery, detour } of segments) {
          const until = straight.machine.cycles + cycles;
          give(straight, input);
          straight.run(cycles);
          give(cut, input);
          const [restore, heard] = [cut.machine.save(), cut.log.length];
          saved.push({ restore, heard, until, state: stateOf(straight) });
          give(cut, input + 1);
          while (cut.machine.cycles < until + detour) cut.run(detour + 1);
          restore();
          cut.log.length = heard;
          const marks = new Uint8Array(0x20000);
          for (let pc = 0; pc < flash.length / 2; pc += markEvery) marks[pc] = 1;
          while (cut.machine.cycles < until)
            cut.machine.run(Math.min(until, cut.machine.cycles + slice), marks, 1);
          expect(stateOf(cut)).toBe(stateOf(straight));
        }
        for (const { restore, heard, until, state } of saved.reverse()) {
          restore();
          cut.log.length = heard;
          while (cut.machine.cycles < until) cut.machine.run(until, NO_MARKS, 0);
          expect(stateOf(cut)).toBe(state);
        }
      }),
      15,
    );
  });
});
