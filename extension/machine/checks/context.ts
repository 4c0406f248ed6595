// What the checks of a processor share: where the program is, in the user's terms, and a way to be called at an address.
import type { Suspect } from '../../checks/check';
import type { Findings, Mark as Moment, FindingReport } from '../../checks/findings';
import { NO_ORIGIN } from '../../checks/origins';
import type { Display, Strobe } from '../../display/display';
import type { Call, CallStack } from '../code/call-stack';
import { type Cpu, type ProcessorFault, wordOf } from '../cpu';
import type { FirmwareImage, ImageSymbol, MemorySpace } from '../image';
import type { InlineLevel } from '../code/line-starts';
import { type FirmwareLines, Mark } from '../code/lines';
import type { CodeRole } from '../code/own-code';

export interface ProcessorCheck extends Suspect {
  strobed?(strobe: Strobe): void;
  /** Called every `TICK_NS` of the processor's time. */
  tick?(): void;
  faulted?(fault: ProcessorFault): void;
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
  /** The source files, by their paths here. */
  texts: ReadonlyMap<string, string>;
  timeNs: () => number;
  /** The line for code that no line of the user's has called. */
  lineWithoutOwnCode: () => number;
}

export class FirmwareContext {
  readonly cpu: Cpu;
  readonly image: FirmwareImage;
  readonly lines: FirmwareLines;
  readonly findings: Findings;
  readonly display: Display;
  readonly isOverI2c: boolean;
  private readonly probes = new Map<number, (() => void)[]>();
  private readonly objects: ImageSymbol[];

  constructor(private readonly setting: FirmwareContextOptions) {
    ({ cpu: this.cpu, image: this.image, lines: this.lines, findings: this.findings } = setting);
    ({ display: this.display, isOverI2c: this.isOverI2c } = setting);
    this.objects = this.image.symbols.filter(({ kind, size }) => kind === 'object' && size > 0);
  }

  get timeNs(): number {
    return this.setting.timeNs();
  }

  /** Innermost first. */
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

  /** Undefined where the file is not at hand. */
  textOfLine(origin: number, linesOn = 0): string | undefined {
    const place = origin === NO_ORIGIN ? undefined : this.findings.origins.lineOf(origin);
    return place && this.setting.texts.get(place.file)?.split('\n')[place.line - 1 + linesOn];
  }

  symbol(name: string): ImageSymbol | undefined {
    return this.image.symbols.find((symbol) => symbol.name === name);
  }

  objectsIn(memory: MemorySpace): ImageSymbol[] {
    return this.objects.filter((symbol) => symbol.memory === memory);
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

/** Without what the compiler adds to its copies and statics: `delay.constprop.3`, `count.1702`. */
export const plainName = (name: string) => name.replace(/\..*/, '');

export const namesOf = (calls: readonly Call[]) =>
  calls.flatMap(({ level }) => (level ? plainName(level.scope.name) : []));
