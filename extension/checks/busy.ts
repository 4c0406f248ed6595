import { NO_NIBBLE } from '../display/controller';
import { describeCode, instructionName } from '../display/describe';
import type { Display, Strobe, StrobeWatcher } from '../display/display';
import { formatDuration, hex } from '../display/format';
import { Access, accessOf, DB, DB_HIGH, pinsOf } from '../display/pins';
import { getRom } from '../display/rom';
import { OSCILLATOR_KHZ } from '../display/timing';
import type { Findings } from './findings';

/** `write-while-busy` and `power-on-wait`: strobes that the controller drops. */
export class BusyCheck implements StrobeWatcher {
  readonly state;

  constructor(
    private readonly display: Display,
    private readonly findings: Findings,
  ) {
    this.state = display.state.controllers.map(() => ({
      /** The line that started what the controller is executing. */
      busyOrigin: 0,
      /** The first half of a byte that was dropped, packed like the pins, and its finding's place in the list. */
      droppedNibble: NO_NIBBLE,
      droppedNs: 0,
      droppedFinding: -1,
    }));
  }

  strobed(strobe: Strobe): void {
    const memory = this.state[strobe.controller];
    if (strobe.outcome === 'dropped') {
      this.dropped(strobe);
      return;
    }
    memory.droppedNibble = NO_NIBBLE;
    if (strobe.outcome === 'complete' && strobe.access !== Access.readStatus)
      memory.busyOrigin = this.display.origin;
  }

  private dropped(strobe: Strobe): void {
    const { chip, access, value, timeNs } = strobe;
    const memory = this.state[strobe.controller];
    const { list } = this.findings.state;
    if (memory.droppedNibble !== NO_NIBBLE && accessOf(memory.droppedNibble) === access) {
      // Both halves are lost: one fault, and now the byte can be named.
      const byte = (memory.droppedNibble & DB_HIGH) | (value >> 4);
      if (memory.droppedFinding >= 0)
        list[memory.droppedFinding].message = this.explain(strobe, byte, memory.droppedNs);
      memory.droppedNibble = NO_NIBBLE;
      return;
    }
    // A read that falls into the reset loses nothing, and a backpack makes one as it powers up.
    if (access === Access.readData && chip.executing < 0) return;
    const finding = this.findings.report({
      rule: chip.executing < 0 ? 'power-on-wait' : 'write-while-busy',
      message: () => this.explain(strobe, chip.eightBit ? value : undefined, timeNs),
    });
    if (chip.eightBit) return;
    memory.droppedNibble = pinsOf(access) | (value & DB_HIGH);
    memory.droppedNs = timeNs;
    memory.droppedFinding = finding?.count === 1 ? list.length - 1 : -1;
  }

  private explain(strobe: Strobe, byte: number | undefined, timeNs: number): string {
    const { chip } = strobe;
    const { module, origin, poweredAtNs } = this.display;
    const subject =
      byte === undefined ? `The nibble ${hex(strobe.value >> 4, 1)}` : this.nameOf(strobe, byte);
    if (chip.executing < 0) {
      const wait = formatDuration(module.powerOnNs);
      return (
        `${subject} arrived ${formatDuration(timeNs - poweredAtNs)} after power-on: this module resets for ${wait}, ` +
        `so it was lost. Wait ${wait} before the first write.`
      );
    }
    const takesNs = chip.busyUntilNs - chip.busyFromNs;
    const running =
      accessOf(chip.executing) === Access.instruction
        ? instructionName(chip.executing & DB)
        : 'the byte before it';
    const where = this.findings.origins.mention(this.state[strobe.controller].busyOrigin, origin);
    const result =
      byte === undefined ? 'it was lost and the bytes after it may be half out of step' : 'the byte was lost';
    return (
      `${subject} arrived ${formatDuration(chip.busyUntilNs - timeNs)} too early: ${running}${where} takes ${formatDuration(takesNs)}, ` +
      `so ${result}. Wait ${formatDuration(safeWaitNs(takesNs, module.oscillatorKHz))} or poll the busy flag.`
    );
  }

  private nameOf({ access, chip }: Strobe, byte: number): string {
    if (access === Access.readData) return 'A data read';
    if (access === Access.instruction) return `${instructionName(byte)} (${hex(byte)})`;
    return chip.target === 'cgram'
      ? `The glyph row ${hex(byte)}`
      : describeCode(getRom(this.display.module.rom), byte);
  }
}

/** A round wait, to two figures, that covers an execution time on the slowest part. */
function safeWaitNs(takesNs: number, oscillatorKHz: number): number {
  const slowestNs = (takesNs * oscillatorKHz) / OSCILLATOR_KHZ.slowest;
  const unit = 10 ** Math.floor(Math.log10(slowestNs) - 1);
  return Math.ceil(slowestNs / unit) * unit;
}
