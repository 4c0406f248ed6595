// A page of flash as one function. It runs whole blocks, and returns at one that is marked or would reach the limit.
import type { WasmCode, FunctionCode } from '../../../machine/wasm';
import * as w from '../../../machine/wasm';
import type { AvrCore } from '../core';
import { lengthAt } from '../decoder';
import { SREG } from '../registers';
import { ENTRY, left, LOCALS, mask, PAGE_BITS, PAGE_WORDS, PARAMETERS, pc, Place, sreg } from './frame';
import { ALL_FLAGS, type Flags, translate, type Translation } from './instructions';

/** Instructions that run one after the other, from `start` up to `end`, in words. */
export interface BasicBlock {
  start: number;
  end: number;
  steps: (Translation & { at: number })[];
}

export function findBlocks(core: AvrCore, program: Int32Array, page: number): BasicBlock[] {
  const [first, beyond] = [page * PAGE_WORDS, Math.min((page + 1) * PAGE_WORDS, program.length)];
  const translations = Array.from(program.subarray(first, beyond), (instruction, offset) =>
    translate(core, instruction, first + offset),
  );
  // A jump from another page into the middle of a block is interpreted as far as the next one.
  const starts = new Set([first]);
  translations.forEach((translation, offset) => {
    const at = first + offset;
    if (!translation || translation.jump) starts.add(at + lengthAt(core, at));
    if (typeof translation?.jump?.to === 'number') starts.add(translation.jump.to);
  });
  const blocks: BasicBlock[] = [];
  for (let start = first; start < beyond; start++) {
    if (!starts.has(start)) continue;
    const block: BasicBlock = { start, end: start, steps: [] };
    for (let step = translations.at(start - first); step; step = translations.at(block.end - first)) {
      block.steps.push({ ...step, at: block.end });
      block.end += step.words ?? 1;
      if (step.jump || starts.has(block.end)) break;
    }
    if (block.steps.length > 0) blocks.push(block);
  }
  return blocks;
}

export function translatePage(blocks: BasicBlock[], page: number): FunctionCode {
  const first = page * PAGE_WORDS;
  const starts = new Set(blocks.map(({ start }) => start));
  const labels = Array.from({ length: PAGE_WORDS }, (_, offset) =>
    starts.has(first + offset) ? first + offset : 'leave',
  );
  // Each block follows the end of the label that bears its address, so a jump forwards is one branch.
  const body = blocks.reduce<WasmCode>(
    (before, block) => [w.block(block.start, before), translateBlock(block, starts)],
    w.branchBy(w.subtract(pc.get, first), [...labels, 'elsewhere']),
  );
  const goOnElsewhere = w.when(
    w.and(w.load8(w.add(pc.get, Place.stops)), ENTRY),
    w.tailCall(pc.get, left.get, sreg.get, mask.get, w.shiftRight(pc.get, PAGE_BITS)),
  );
  return {
    parameters: PARAMETERS,
    locals: LOCALS,
    body: [
      w.block('leave', w.block('elsewhere', w.loop('look up', body)), goOnElsewhere),
      w.store8(SREG, sreg.get),
      w.store32(Place.left, left.get),
      pc.get,
    ],
  };
}

function translateBlock({ start, end, steps }: BasicBlock, starts: Set<number>): WasmCode {
  const go = (to: WasmCode, condition?: WasmCode): WasmCode => {
    const label = typeof to === 'number' && to > start && starts.has(to) ? to : 'look up';
    return [pc.set(to), condition ? w.branchIf(label, condition) : w.branch(label)];
  };
  const spend = (cycles: number) => left.set(w.subtract(left.get, cycles));
  const { jump } = steps[steps.length - 1];
  const extraCycles = jump?.extraCycles ?? 0;
  const mostCycles = steps.reduce((sum, { cycles = 1 }) => sum + cycles, extraCycles);
  const wanted = wantedFlags(steps);
  return [
    w.branchIf('leave', w.or(w.atMost(left.get, mostCycles), w.and(w.load8(Place.stops + start), mask.get))),
    steps.map(({ at, refused, code = [], flags, cycles = 1 }, index) => [
      refused ? [pc.set(at), w.branchIf('leave', refused)] : [],
      code,
      flags ? setFlags(flags, wanted[index]) : [],
      spend(cycles),
    ]),
    jump?.condition ? [spend(extraCycles), go(jump.to, jump.condition), spend(-extraCycles)] : [],
    go(jump && !jump.condition ? jump.to : end),
  ];
}

/** For each step, the flags that something may read before they are set again. Wherever the code may leave, all are. */
function wantedFlags(steps: Translation[]): number[] {
  const wanted: number[] = [];
  let live = ALL_FLAGS;
  for (let index = steps.length - 1; index >= 0; index--) {
    const { flags = {}, reads = 0, refused } = steps[index];
    wanted[index] = live;
    for (const flag of Object.keys(flags)) live &= ~Number(flag);
    live |= refused ? ALL_FLAGS : reads;
  }
  return wanted;
}

function setFlags(flags: Flags, wanted: number): WasmCode {
  const needed = Object.entries(flags).filter(([flag]) => Number(flag) & wanted);
  const kept = needed.reduce((bits, [flag]) => bits & ~Number(flag), ALL_FLAGS);
  return sreg.set(
    needed.reduce<WasmCode>(
      (all, [flag, value]) => w.or(all, w.shiftLeft(value, Math.log2(Number(flag)))),
      w.and(sreg.get, kept),
    ),
  );
}
