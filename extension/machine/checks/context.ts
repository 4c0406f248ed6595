// What the checks of a processor share: where the program is, in the user's terms, and a way to be called at an address.
import type { Check } from '../../checks/check';
import type { Findings, Mark as Moment, FindingReport } from '../../checks/findings';
import type { Display } from '../../display/display';
import type { Call, CallStack } from '../code/call-stack';
import { type Cpu, hasCallingConvention, type ProcessorFault, type Watchdog, wordOf } from '../cpu';
import type { FirmwareImage, ImageSymbol, MemorySpace } from '../image';
import type { InlineLevel } from '../code/line-starts';
import { type FirmwareLines, Mark } from '../code/lines';
import type { CodeRole } from '../code/own-code';
import type { ParsedLine, SourceLines } from './source-lines';

/** The processor's events. A check hears of one address of the code through `FirmwareContext.probe`. */
export interface ProcessorCheck extends Check {
  /** Another `TICK_NS` of the processor's time have passed, or it has halted. */
  tick?(): void;
  faulted?(fault: ProcessorFault): void;
  /** The stack has taken the addresses from `top` up, and those below `floor` were not free. */
  stackOverflowed?(top: number, floor: number): void;
  watchdogExpired?(watchdog: Watchdog): void;
}

export const TICK_NS = 50e6;
const LONGEST_TEXT = 80;

export interface FirmwareContextOptions {
  cpu: Cpu;
  display: Display;
  isOverI2c: boolean;
  image: FirmwareImage;
  lines: FirmwareLines;
  stack: CallStack;
  findings: Findings;
  sourceLines: SourceLines;
  timeNs: () => number;
  /** The line for code that no line of the user's has called. */
  lineWithoutOwnCode: () => number;
}

/** The context of a check that needs an optional capability of the processor. */
export type ContextWith<Capability> = FirmwareContext & { readonly cpu: Capability };

export class FirmwareContext {
  readonly cpu: Cpu;
  readonly image: FirmwareImage;
  readonly lines: FirmwareLines;
  readonly findings: Findings;
  readonly display: Display;
  readonly isOverI2c: boolean;
  /** The variables in RAM, and the address after the last of them. */
  readonly variables: ImageSymbol[];
  readonly variablesEnd: number;
  /** The address of the variable that holds the end of the heap. */
  readonly heapEndAt?: number;
  private readonly probes = new Map<number, (() => void)[]>();
  private readonly objects: ImageSymbol[];

  constructor(private readonly setting: FirmwareContextOptions) {
    ({ cpu: this.cpu, image: this.image, lines: this.lines, findings: this.findings } = setting);
    ({ display: this.display, isOverI2c: this.isOverI2c } = setting);
    this.objects = this.image.symbols.filter(({ kind, size }) => kind === 'object' && size > 0);
    const { start, end } = hasCallingConvention(this.cpu) ? this.cpu.ram : { start: 0, end: 0 };
    this.variables = this.objects.filter(
      ({ memory, address }) => memory === 'ram' && address >= start && address < end,
    );
    this.variablesEnd = Math.max(0, ...this.variables.map(({ address, size }) => address + size));
    this.heapEndAt = this.symbol('__brkval')?.address;
  }

  /** This is 0 while there is no heap. */
  get heapEnd(): number {
    const [low = 0, high = 0] = this.heapEndAt ? this.cpu.bytesAt('ram', this.heapEndAt, 2) : [];
    return low | (high << 8);
  }

  has<Capability>(test: (cpu: Cpu) => cpu is Cpu & Capability): this is ContextWith<Capability> {
    return test(this.cpu);
  }

  get timeNs(): number {
    return this.setting.timeNs();
  }

  /** The calls in progress, innermost first. */
  get calls(): Call[] {
    return this.setting.stack.calls(Infinity);
  }

  /** The calls of the running handler, or of the main program if there is none. */
  get presentCalls(): Call[] {
    const { calls } = this;
    return calls.slice(0, calls.findIndex(({ vector }) => vector) + 1 || undefined);
  }

  /** The user's innermost line among some calls, passing over a driver of their own, and the time. */
  here(calls = this.calls): Moment {
    const own = calls.flatMap(({ level }) => (level && this.lines.isOwn(level.origin) ? level : []));
    const level = own.find((each) => ['own', 'entry'].includes(this.roleOf(each))) ?? own.at(-1);
    return { origin: level?.origin ?? this.setting.lineWithoutOwnCode(), timeNs: this.timeNs };
  }

  roleOf({ scope, origin }: InlineLevel): CodeRole {
    const { lines } = this;
    return lines.ownCode.roleOf(scope, lines.fileOf(origin), lines.isOwn(origin));
  }

  /** The parsed line of an origin, or one that is `linesOn` below it. It is undefined where the file is not at hand. */
  sourceAt(origin: number, linesOn = 0): ParsedLine | undefined {
    const place = this.findings.origins.lineOf(origin);
    return place && this.setting.sourceLines({ ...place, line: place.line + linesOn });
  }

  symbol(name: string): ImageSymbol | undefined {
    return this.image.symbols.find((symbol) => symbol.name === name);
  }

  objectAt(memory: MemorySpace, at: number): ImageSymbol | undefined {
    return this.objects.find(
      (each) => each.memory === memory && each.address <= at && at < each.address + each.size,
    );
  }

  /** The bytes up to a NUL, one character each. */
  stringAt(memory: MemorySpace, address: number): string {
    const bytes = this.cpu.bytesAt(memory, address, LONGEST_TEXT);
    const length = bytes.indexOf(0);
    return String.fromCharCode(...bytes.subarray(0, length < 0 ? undefined : length));
  }

  /** The addresses of the instructions from `start` up to `end`. */
  *instructions(start: number, end: number): Generator<number> {
    for (let at = start; at < end; at += this.cpu.flowAt(at).size) yield at;
  }

  get allInstructions(): Generator<number> {
    return this.instructions(this.cpu.codeStart, this.cpu.codeStart + this.image.flash.length);
  }

  /** Has `visit` called whenever the instruction at `address` is about to run. */
  probe(address: number, visit: () => void): void {
    this.lines.marks[wordOf(this.cpu, address)] |= Mark.probe;
    this.probes.set(address, [...(this.probes.get(address) ?? []), visit]);
  }

  visitProbes(): void {
    const { cpu } = this;
    if (this.lines.marksAt(cpu.pc) & Mark.probe && !cpu.asleep)
      for (const visit of this.probes.get(cpu.pc) ?? []) visit();
  }

  /** A new finding ends the run at once, so that the debugger can stop on it. */
  report(report: FindingReport & { at: Moment }): void {
    if (this.findings.report(report) !== undefined) this.cpu.interruptRun();
  }
}

/** Removes the suffix that the compiler adds to its copies and statics, as in `delay.constprop.3`, `count.1702`. */
export const plainName = (name: string) => name.replace(/\..*/, '');

export const namesOf = (calls: readonly Call[]) =>
  calls.flatMap(({ level }) => (level ? plainName(level.scope.name) : []));
