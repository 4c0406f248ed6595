// Watches a trial run for the size that a driver's `begin` or `init` is given, however the caller came by the numbers.
import { type Cpu, hasCallingConvention, wordCount, wordOf } from '../../machine/cpu';
import { type CodeScope, type FirmwareImage, scopesIn, type Variable } from '../../machine/image';
import { COLUMNS_NAME, DISPLAY_CLASS, plainName, ROWS_NAME } from './library-objects';

export interface BeginCall {
  callee: string;
  columns: number;
  rows: number;
}

interface Probe {
  scope: CodeScope;
  parameters: Variable[];
}

const MARK = 1;

export class BeginCalls {
  /** The calls that have run, each once. */
  readonly seen: BeginCall[] = [];
  private readonly probes = new Map<number, Probe>();
  private readonly marks: Uint8Array;

  constructor(
    { debug }: FirmwareImage,
    private readonly cpu: Cpu,
  ) {
    this.marks = new Uint8Array(wordCount(cpu));
    for (const scope of scopesIn(debug)) {
      if (!/(?:begin|init)$/i.test(scope.name) || !DISPLAY_CLASS.test(scope.name)) continue;
      const parameters = [COLUMNS_NAME, ROWS_NAME].flatMap(
        (pattern) => scope.variables.find(({ name }) => pattern.test(plainName(name))) ?? [],
      );
      const first = scope.ranges.at(0);
      if (!first || parameters.length < 2) continue;
      // Unoptimised code has its parameters in their places only from its second line on.
      const second = debug?.lines.find(({ start }) => start > first.start && start < first.end);
      for (const { start } of second ? [first, second] : [first]) {
        this.probes.set(start, { scope, parameters });
        this.marks[wordOf(cpu, start)] = MARK;
      }
    }
  }

  /** Runs the processor as `Cpu.run` does, and reads the calls that it passes. */
  run(untilCycles: number): void {
    const { cpu } = this;
    do cpu.run(untilCycles, this.marks, this.probes.size ? MARK : 0);
    while (this.readCall() && cpu.cycles < untilCycles && !cpu.halted);
  }

  /** Returns whether the processor stands at a probe. */
  private readCall(): boolean {
    const probe = this.probes.get(this.cpu.pc);
    if (!probe) return false;
    const { name, ranges } = probe.scope;
    const [columns, rows] = probe.parameters.map((each) =>
      this.valueOf(each, this.cpu.pc === ranges[0].start),
    );
    const isNew = !this.seen.some((call) => call.columns === columns && call.rows === rows);
    if (columns && rows && isNew) this.seen.push({ callee: name.replace(/.*::/, ''), columns, rows });
    return true;
  }

  /** A size fits in a byte, and the lowest byte comes first. */
  private valueOf(parameter: Variable, isAtEntry: boolean): number | undefined {
    const { cpu } = this;
    if (!hasCallingConvention(cpu) || parameter.type.kind !== 'integer') return undefined;
    const registers = cpu.registersIn({ live: true, entrySp: cpu.calls.sps[cpu.calls.depth - 1] });
    const piece = parameter.locate(cpu.pc, registers)?.at(0);
    if (!piece || 'bytes' in piece) return piece?.bytes[0];
    return isAtEntry && !piece.inRegister ? undefined : cpu.bytesAt(piece.memory, piece.address, 1).at(0);
  }
}
