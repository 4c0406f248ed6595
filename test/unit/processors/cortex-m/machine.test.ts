import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runCore } from '../../../../extension/machine/run-loop';
import { CortexProcessor } from '../../../../extension/processors/cortex-m/processor';
import { CortexEngine } from '../../../../extension/processors/cortex-m/engine';
import { STM32 } from '../../../../extension/processors/cortex-m/stm32/architecture';
import { System } from '../../../../extension/processors/cortex-m/system';
import { readFirmware } from '../../../../extension/sources/firmware/read';
import { buildCortex, runInQemu } from '../../../support/cortex-m';
import { holds } from '../../../support/property';

const [FLASH, RAM, ODR] = [0x08000000, 0x20000000, 0x40020014];
const [SYST_CSR, SYST_RVR, SYST_CVR] = [0xe000e010, 0xe000e014, 0xe000e018];

/** A processor with no chip around it. */
function bare(image, { skips = true, core: kind = 'M4' } = {}) {
  const memories = { flash: { start: FLASH, size: 0x40000 }, ram: [{ start: RAM, size: 0x10000 }] };
  const layout = { ...memories, core: kind, vectorsAt: FLASH, priorityBits: 4, resetClockHz: 1e6 };
  const system = new System(layout, image.flash);
  const writes = [];
  system.mapWord(ODR, {
    write: (value) => (writes.push([system.cycles, value]), system.setWord(ODR, value)),
  });
  const core = new CortexProcessor(system, image.flash.length);
  system.reset('power');
  const engine = new CortexEngine(core, skips);
  const marks = new Uint8Array(core.program.length);
  const state = () => [
    system.cycles,
    [...core.r],
    Buffer.from(core.bytes.subarray(0, 0x10000)).toString('hex'),
  ];
  return { system, core, writes, state, runTo: (cycles) => runCore(system, engine, cycles, marks, 0) };
}

const imageOf = (elf) => readFirmware(readFileSync(elf), elf, [STM32]);

/** The vectors, and then the halfwords. Every exception goes to an endless loop. */
function assembled(...code) {
  const vectors = Uint32Array.from(
    { length: 16 },
    (_, vector) => [RAM + 0x100, FLASH + 0x43][vector] ?? FLASH + 0x41,
  );
  return {
    flash: Buffer.concat([Buffer.from(vectors.buffer), Buffer.from(Uint16Array.of(0xe7fe, ...code).buffer)]),
  };
}

test.each(['-O0', '-O2'])('exceptions, faults and task switches at %s go as in QEMU', (level) => {
  const elf = buildCortex('exceptions.c', [level]);
  const image = imageOf(elf);
  const { system, runTo } = bare(image);
  runTo(10e6);
  const { address, size } = image.symbols.find(({ name }) => name === 'trace');
  const trace = Buffer.from(system.memory.bytesAt(address, size)).toString().replaceAll('\0', '');
  expect(trace.split('\n').length).toBeGreaterThan(300);
  expect(trace).toBe(runInQemu(elf));
});

describe.each(['-O0', '-Os'])('a program that waits for ticks, at %s', (level) => {
  const image = () => imageOf(buildCortex('faults.c', [level], { clockHz: 4e6 }));

  test('comes out the same whether its idle loops are skipped or run, wherever the runs end', () => {
    const program = image();
    const plain = bare(program, { skips: false });
    plain.runTo(200_000);
    expect(plain.writes.length).toBeGreaterThan(80);
    holds(
      fc.property(fc.uniqueArray(fc.integer({ min: 1, max: 1999 }), { maxLength: 30 }), (pauses) => {
        const fast = bare(program);
        for (const pause of pauses.toSorted((a, b) => a - b)) fast.runTo(100 * pause);
        fast.runTo(200_000);
        expect([fast.writes, fast.state()]).toEqual([plain.writes, plain.state()]);
      }),
      10,
    );
  });

  test('goes on from a snapshot as it did the first time', () => {
    const { system, runTo, state } = bare(image());
    runTo(50_000);
    const restore = system.save();
    runTo(200_000);
    const first = state();
    restore();
    expect(system.cycles).toBeLessThan(50_100);
    runTo(200_000);
    expect(state()).toEqual(first);
  });
});

test('time stays exact when the clock changes', () => {
  const { system, runTo } = bare(assembled(0xbf00, 0xbf00, 0xe7fc));
  const rung = [];
  system.setAlarm(
    system.addAlarm(() => rung.push(system.cycles)),
    2e6,
  );
  // A turn takes five cycles.
  runTo(1000);
  system.setClock(72e6);
  runTo(100_000);
  expect(rung).toEqual([1000 + 72_000]);
  expect(system.timeNs).toBe(1e6 + 99_000e3 / 72);
});

test.each([
  [4, 1],
  [0, 8],
])(
  'SysTick with source %d counts down every %d cycles, and its flag is cleared by reading',
  (source, divider) => {
    const { system } = bare(assembled());
    system.write(SYST_RVR, 9, 4);
    system.write(SYST_CVR, 5, 4);
    system.write(SYST_CSR, source | 1, 4);
    const readings = [0, 1, 2, 9, 10, 11, 12, 35].map((ticks) => {
      system.time.cycles = ticks * divider;
      return [system.read(SYST_CVR, 4), system.read(SYST_CSR, 4) >> 16];
    });
    expect(readings.map(([count]) => count)).toEqual([0, 9, 8, 1, 0, 9, 8, 5]);
    expect(readings.map(([, flag]) => flag)).toEqual([0, 0, 0, 0, 1, 0, 0, 1]);
  },
);

test.each([
  // MOV r0, SP; ADDS r0, #1; LDR r1, [r0]
  ['an unaligned word', [0x4668, 0x3001, 0x6801]],
  // UDIV r0, r0, r0
  ['a division', [0xfbb0, 0xf0f0]],
])('%s is a HardFault on an M0, and not on an M3', (_, code) => {
  const isHalted = (core) => {
    const machine = bare(assembled(...code, 0xe7fe), { core });
    machine.runTo(1000);
    return machine.core.state.isHalted;
  };
  expect([isHalted('M0'), isHalted('M3')]).toEqual([true, false]);
});
