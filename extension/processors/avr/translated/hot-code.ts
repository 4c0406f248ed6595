// Translates the pages of flash that a program spends its time in, and runs them.
import { hasTailCalls, link, type Linkage } from '../../../machine/wasm';
import type { AvrCore } from '../core';
import { isIn, portOf } from '../instruction';
import { SREG, SREG_I } from '../registers';
import { compiledPage, type BlockRange } from './cache';
import { ENTRY, PAGE_BITS, Place } from './frame';

type Page = (pc: number, left: number, sreg: number, mask: number) => number;

/** Keeps the count a small integer. */
const MOST_CYCLES = 1 << 28;

export class HotCode {
  /** The marks, with `ENTRY` wherever translated code can take over from the interpreter. */
  readonly stops: Uint8Array;
  private readonly memory: Uint8Array;
  private readonly left: Int32Array;
  private readonly floors: Uint16Array;
  private readonly counts: Int32Array;
  private readonly countsRead: number[] = [];
  private readonly linkage: Linkage;
  private readonly pages: Page[] = [];
  private readonly blocks: BlockRange[] = [];
  /** By page: the cycles that are still to be interpreted there before it is translated. */
  private readonly patience: Float64Array;
  private marks?: Uint8Array;

  constructor(
    private readonly core: AvrCore,
    private readonly program: Int32Array,
    hotCycles: number,
  ) {
    const { memory, calls, cpu } = core;
    const pageCount = (program.length >> PAGE_BITS) + 1;
    this.memory = new Uint8Array(memory.buffer);
    this.memory.set(cpu.progBytes.subarray(0, Place.stops - Place.flash), Place.flash);
    this.stops = this.memory.subarray(Place.stops, Place.stops + program.length);
    this.left = new Int32Array(memory.buffer, Place.left, 1);
    this.floors = new Uint16Array(memory.buffer, Place.floor, 2);
    this.counts = new Int32Array(memory.buffer, Place.counts);
    this.patience = new Float64Array(pageCount).fill(hotCycles);
    this.linkage = {
      memory,
      table: new WebAssembly.Table({ element: 'anyfunc', initial: pageCount }),
      imports: [(callSite, sp) => calls.push(callSite, sp, 0), (sp) => calls.unwind(sp)],
    };
  }

  useMarks(marks: Uint8Array): void {
    if (marks === this.marks) return;
    this.marks = marks;
    this.stops.set(marks.subarray(0, this.stops.length));
    this.markBlocks(this.blocks);
  }

  /** Tells that the interpreter has spent some cycles from this word on. */
  interpreted(pc: number, cycles: number): void {
    const page = pc >> PAGE_BITS;
    if ((this.patience[page] -= cycles) < 0) this.translate(page);
  }

  /** Runs as many whole blocks as there are before `core.limit` and any mark, and tells whether there was one. */
  run(mask: number): boolean {
    const { cpu, data, limit, state } = this.core;
    if (!(this.stops[cpu.pc] & ENTRY)) return false;
    const budget = Math.max(0, Math.min(Math.ceil(limit - cpu.cycles), MOST_CYCLES)) | 0;
    this.memory[Place.waiting] = state.vector ? SREG_I : 0;
    const { floor, heapEndAt } = this.core.stackGuard;
    this.floors[0] = floor;
    this.floors[1] = floor && heapEndAt ? heapEndAt : Place.floor;
    for (const address of this.countsRead) this.describeCount(address, cpu.cycles + budget);
    cpu.pc = this.pages[cpu.pc >> PAGE_BITS](cpu.pc, budget, data[SREG], mask);
    cpu.cycles += budget - this.left[0];
    return budget !== this.left[0];
  }

  private describeCount(address: number, lastCycle: number): void {
    const count = this.core.steadyCounts.get(address)?.();
    this.counts[2 * address] = count ? lastCycle - count.zeroAt : 0;
    this.counts[2 * address + 1] = count ? count.shift : -1;
  }

  private translate(page: number): void {
    this.patience[page] = Infinity;
    if (!hasTailCalls()) return;
    const { module, blocks } = compiledPage(this.core, this.program, page, this.linkage);
    this.pages[page] = link(module, this.linkage);
    this.linkage.table.set(page, this.pages[page]);
    for (const opcode of this.core.cpu.progMem.subarray(page << PAGE_BITS, (page + 1) << PAGE_BITS)) {
      const address = portOf(opcode);
      if (isIn(opcode) && this.core.steadyCounts.has(address) && !this.countsRead.includes(address))
        this.countsRead.push(address);
    }
    this.blocks.push(...blocks);
    this.markBlocks(blocks);
  }

  private markBlocks(blocks: BlockRange[]): void {
    const { stops, marks } = this;
    for (const { start, end } of blocks) {
      stops[start] = ENTRY;
      for (let pc = start; pc < end; pc++) stops[start] |= marks?.[pc] ?? 0;
    }
  }
}
