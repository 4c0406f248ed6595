// Every kind of instruction, from random states, beside Unicorn.
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { runCore } from '../../../../extension/machine/run-loop';
import { CortexProcessor } from '../../../../extension/processors/cortex-m/processor';
import { Bound } from '../../../../extension/processors/cortex-m/core';
import { CortexEngine } from '../../../../extension/processors/cortex-m/engine';
import { ControlBit, R } from '../../../../extension/processors/cortex-m/registers';
import { System } from '../../../../extension/processors/cortex-m/system';
import { OTHERS, STRAIGHT } from './encodings';
import { needs } from '../../../support/needs';

const [FLASH, RAM, RAM_SIZE, FLASH_SIZE] = [0x08000000, 0x20000000, 0x1000, 0x2000000];
const CASES_EACH = 24 * Number(process.env.FUZZ_RUNS ?? 1);
const IT_BLOCKS = 'IT blocks';
const EDGES = [0, 1, -1, 2 ** 31, 2 ** 31 - 1, 0x8000, 0x7fff, 0x80008000, 0x7f80ff01, 31, 32, 33, 0x100];
const FLOATS = [0, -0, 0.5, -1.5, 2.5, Infinity, -Infinity, NaN, 2 ** 31, -(2 ** 31), 2 ** 32, 1e-40];

let seed = fc.sample(fc.integer({ min: 1 }), { seed: Number(process.env.FUZZ_SEED ?? 44780), numRuns: 1 })[0];
function word() {
  seed ^= seed << 13;
  seed ^= seed >>> 17;
  seed ^= seed << 5;
  return seed >>> 0;
}
const below = (limit) => (word() >>> 4) % limit;
const pick = (list) => list[below(list.length)];
const anyValue = () => (below(3) ? word() >> pick([0, 0, 12, 24]) : pick(EDGES)) >>> 0;
const anyFloat = () => (below(4) ? (word() | 0) / 2 ** below(34) : pick(FLOATS));
const inRam = () => RAM + RAM_SIZE / 2 + 4 * below(32);
const inCode = () => FLASH + 0x101 + 2 * below(64);

function encode(template, registers) {
  const named = new Set();
  let base = -1;
  const fresh = (width, value?) => {
    const register = pick([...Array(Math.min(13, 2 ** width)).keys()].filter((each) => !named.has(each)));
    named.add(register);
    if (value !== undefined) registers[register] = value;
    return register;
  };
  const fields = {
    x: (width) => below(2 ** width),
    q: (width) => below(Math.min(13, 2 ** width)),
    f: () => below(4),
    r: fresh,
    b: (width) => (base = fresh(width, inRam())),
    o: (width) => fresh(width, 4 * below(10)),
    t: (width) => fresh(width, inCode()),
    l: (width) => (below(2 ** width) | 0b111) & ~(1 << base),
  };
  const binary = template
    .replace(/([a-z])\1*/g, (run) => fields[run[0]](run.length).toString(2).padStart(run.length, '0'))
    .replace(/[ ;]/g, '');
  expect(binary.length % 16, template).toBe(0);
  return binary.match(/.{16}/g).map((half) => parseInt(half, 2));
}

function itBlock() {
  const count = 1 + below(4);
  const mask = ((below(16) << 1) | 1) << (4 - count);
  const first = `1011 1111 ${below(14).toString(2).padStart(4, '0')} ${(mask & 15).toString(2).padStart(4, '0')}`;
  // Half are of 16 bits, as those set no flags here. The last is outside the block.
  const groups = Object.values(STRAIGHT);
  const body = Array.from({ length: count + 1 }, () => pick(below(2) ? groups[0] : pick(groups)));
  return [first, ...body].join(';');
}

const flash = new Uint16Array(0x80000).map(word);
const ram = new Uint8Array(RAM_SIZE).map(word);
let free = 0x400;

function caseOf(group, template) {
  const registers = Array.from({ length: 15 }, anyValue);
  registers[R.sp] = inRam();
  const count = template.split(';').length;
  if (count > 1) [registers[1], registers[3]] = [inRam(), inCode()];
  const isDouble = group === 'floating point' && template.slice(20).includes(' 1011 ');
  const hasDoubles = isDouble || template.includes('1110 1011 0111');
  const floats = (isDouble ? Float64Array : Float32Array).from({ length: isDouble ? 4 : 8 }, anyFloat);
  const code = encode(template, registers);
  flash.set(code, free);
  const start = FLASH + 2 * free;
  free += code.length + 1 + below(2);
  const all = [...registers, ...new Uint32Array(floats.buffer)];
  const text = `${template}: ${code.map((half) => half.toString(16)).join(' ')}`;
  return {
    group,
    text,
    hasDoubles,
    registers: all,
    apsr: (word() & 0xf80f0000) >>> 0,
    start,
    end: start + 2 * code.length,
    count,
  };
}

const groups = { ...STRAIGHT, ...OTHERS };
const cases = [
  ...Object.entries(groups).flatMap(([group, templates]) =>
    templates.flatMap((template) => Array.from({ length: CASES_EACH }, () => caseOf(group, template))),
  ),
  ...Array.from({ length: 40 * CASES_EACH }, () => caseOf(IT_BLOCKS, itBlock())),
];

function adler32(bytes) {
  let [a, b] = [1, 0];
  for (const byte of bytes) b = (b + (a = (a + byte) % 65521)) % 65521;
  return b * 65536 + a;
}

/** Which NaN comes out is not modelled. */
function withPlainNans(state, hasDoubles) {
  const words = Uint32Array.from(state.registers.slice(15));
  const [singles, doubles] = [new Float32Array(words.buffer), new Float64Array(words.buffer)];
  const isNan = (index) => Number.isNaN(singles[index]) || (hasDoubles && Number.isNaN(doubles[index >> 1]));
  return {
    ...state,
    registers: state.registers.map((value, at) => (at >= 15 && isNan(at - 15) ? NaN : value)),
  };
}

const layout = {
  core: 'M7',
  flash: { start: FLASH, size: FLASH_SIZE },
  ram: [{ start: RAM, size: RAM_SIZE }],
  vectorsAt: FLASH,
  priorityBits: 4,
  resetClockHz: 1e6,
} as const;
const system = new System(layout, new Uint8Array(flash.buffer));
const core = new CortexProcessor(system, 2 * free);
const engine = new CortexEngine(core, false);
const marks = new Uint8Array(free);

/** With `isSlow`, memory is reached as a peripheral is, and not by the interpreter. */
function ours({ registers, apsr, start, count }, isSlow) {
  const { r } = core;
  system.memory.bytes.set(ram);
  r.fill(0).set(registers.slice(0, 15));
  r.set(registers.slice(15), R.s0);
  [r[R.pc], r[R.flags], r[R.qge], r[R.control]] = [
    start,
    apsr >>> 28,
    apsr & 0x0fffffff,
    ControlBit.floatActive,
  ];
  core.bounds[Bound.ramSize] = core.bounds[Bound.writableSize] = isSlow ? 0 : RAM_SIZE;
  for (let step = 0; step < count; step++) runCore(system, engine, system.cycles + 1, marks, 0);
  const words = new Uint32Array(r.buffer);
  return {
    registers: [...words.subarray(0, 15), ...words.subarray(R.s0, R.s0 + 8)],
    pc: words[R.pc],
    apsr: ((r[R.flags] << 28) | r[R.qge]) >>> 0,
    floatFlags: r[R.fpscr] >>> 28,
    ram: adler32(system.memory.bytes.subarray(0, RAM_SIZE)),
  };
}

let expected;
beforeAll(() => {
  needs('unicorn');
  system.reset('power');
  const hex = (array) => Buffer.from(array.buffer).toString('hex');
  const input = JSON.stringify({ flashAt: FLASH, flash: hex(flash), ramAt: RAM, ram: hex(ram), cases });
  const script = 'test/support/unicorn/run_cases.py';
  expected = JSON.parse(execFileSync('/usr/bin/python3', [script], { input, maxBuffer: 2 ** 30 }).toString());
}, 120_000);

test.each([...Object.keys(groups), IT_BLOCKS])('%s give what Unicorn gives', (group) => {
  const wrong = cases.flatMap((each, index) => {
    if (each.group !== group) return [];
    const theirs = JSON.stringify(withPlainNans(expected[index], each.hasDoubles));
    const results = [false, true].map((isSlow) =>
      JSON.stringify(withPlainNans(ours(each, isSlow), each.hasDoubles)),
    );
    const differing = results.find((result) => result !== theirs);
    return differing ? [{ text: each.text, from: each.registers.join(), ours: differing, theirs }] : [];
  });
  expect([...new Map(wrong.map((each) => [each.text.split(':')[0], each])).values()].slice(0, 5)).toEqual([]);
});
