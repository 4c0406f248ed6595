import { Instruction, NO_NIBBLE } from '../display/controller';
import { describeCode, instructionName } from '../display/describe';
import { Outcome, type Strobe } from '../display/display';
import { formatDuration, hex } from '../common/format';
import { Access, accessOf, DB, DB_HIGH, pinsOf } from '../display/pins';
import { OSCILLATOR_KHZ } from '../display/timing';
import { marginNote, type Premise, waitPremise } from './assumptions';
import { ControllerCheck, type ControllerContext } from './check';
import type { Fix } from './findings';
import type { LostStrobesCheck } from './lost-strobes';

/** `write-while-busy`, `power-on-wait` and `slow-clock`: strobes that come too soon. */
export class BusyCheck extends ControllerCheck {
  readonly state = {
    /** The line that started what the controller is executing. */
    busyOrigin: 0,
    /** Whether the host has seen BF clear since then, and so does not depend on a fixed wait. */
    polled: false,
    /** The first half of a byte that was dropped, packed like the pins, and its finding's place in the list. */
    droppedNibble: NO_NIBBLE,
    droppedNs: 0,
    droppedFinding: -1,
  };
  private readonly slowestFactor = this.display.module.oscillatorKHz / OSCILLATOR_KHZ.slowest;

  constructor(
    context: ControllerContext,
    private readonly losses: LostStrobesCheck,
  ) {
    super(context);
  }

  strobed(strobe: Strobe): void {
    const { state, chip } = this;
    const { access, outcome, timeNs } = strobe;
    if (outcome === Outcome.dropped) {
      this.dropped(strobe);
      return;
    }
    state.droppedNibble = NO_NIBBLE;
    if (access === Access.readStatus) {
      if (timeNs >= chip.busyUntilNs) state.polled = true;
      return;
    }
    const slowestNs = (chip.busyUntilNs - chip.busyFromNs) * this.slowestFactor;
    if (timeNs + this.display.toleranceNs < chip.busyUntilNs) {
      if (chip.firstNibble === NO_NIBBLE) this.tooSoonByEstimate(timeNs);
    } else if (
      timeNs + this.display.toleranceNs - chip.busyFromNs < slowestNs &&
      !state.polled &&
      chip.executing >= 0 &&
      chip.firstNibble === NO_NIBBLE
    )
      this.tooSoonForSome(timeNs);
    if (outcome === Outcome.complete) {
      state.busyOrigin = this.display.origin;
      state.polled = false;
    }
  }

  private dropped(strobe: Strobe): void {
    const { state, chip } = this;
    const { access, value, timeNs } = strobe;
    if (state.droppedNibble !== NO_NIBBLE && accessOf(state.droppedNibble) === access) {
      // The two lost halves are one fault, whose message can now name the byte.
      const byte = (state.droppedNibble & DB_HIGH) | (value >> 4);
      if (state.droppedFinding >= 0)
        this.losses.reword(
          state.droppedFinding,
          this.explain(strobe, byte, state.droppedNs),
          this.premise(state.droppedNs),
        );
      state.droppedNibble = NO_NIBBLE;
      return;
    }
    const resetting = chip.executing < 0;
    // A read that falls into the reset loses nothing, and a backpack makes one as it powers up.
    if (resetting && access === Access.readData) return;
    const { origin, module } = this.display;
    const place = this.losses.report({
      premise: this.premise(timeNs),
      rule: resetting ? 'power-on-wait' : 'write-while-busy',
      habit: resetting ? 'reset' : this.isSlow ? undefined : 'pace',
      message: () => this.explain(strobe, chip.eightBit ? value : undefined, timeNs),
      fix: resetting
        ? { origin, kind: 'before', statements: [waitStatement(module.powerOnNs)] }
        : this.longerWait(),
    });
    if (chip.eightBit) return;
    state.droppedNibble = pinsOf(access) | (value & DB_HIGH);
    state.droppedNs = timeNs;
    state.droppedFinding = place ?? -1;
  }

  private tooSoonForSome(timeNs: number): void {
    const gapNs = timeNs - this.chip.busyFromNs;
    const library = this.findings.library();
    this.losses.report({
      rule: 'slow-clock',
      library,
      premise: waitPremise(gapNs, this.takesNs * this.slowestFactor),
      habit: this.isSlow ? 'clear' : 'pace',
      message: () =>
        `${library === undefined ? 'This' : 'A byte'} follows ${this.running()} after ${formatDuration(gapNs)}. That is enough at ${this.display.module.oscillatorKHz} kHz, but ` +
        `${formatDuration(this.takesNs * this.slowestFactor - gapNs)} too soon for a module at ${OSCILLATOR_KHZ.slowest} kHz, which would lose the byte.` +
        (library === undefined ? ` ${this.cure()}` : ''),
      fix: this.longerWait(),
    });
  }

  /** The controller has been given the byte, since the wait may be long enough on a real processor. */
  private tooSoonByEstimate(timeNs: number): void {
    const { chip, display } = this;
    const note = marginNote(display.marginSince(chip.busyFromNs), true);
    this.losses.report({
      rule: 'write-while-busy',
      kind: 'estimate',
      severity: 'warning',
      habit: this.isSlow ? 'estimated clear' : 'estimated pace',
      message: () =>
        `This follows ${this.running()} after about ${formatDuration(timeNs - chip.busyFromNs)}, and that takes ${formatDuration(this.takesNs)}.${note} ` +
        `The byte is shown here, but may be lost on your board. ${this.cure()}`,
    });
  }

  private premise(timeNs: number): Premise {
    const { chip, display } = this;
    // Of the time since power-on, the processor has counted only what came after its own start.
    return chip.executing < 0
      ? waitPremise(timeNs, display.poweredAtNs + display.module.powerOnNs)
      : waitPremise(timeNs - chip.busyFromNs, this.takesNs);
  }

  private explain(strobe: Strobe, byte: number | undefined, timeNs: number): string {
    const { chip } = this;
    const { module, poweredAtNs } = this.display;
    const subject =
      byte === undefined ? `The nibble ${hex(strobe.value >> 4, 1)}` : this.nameOf(strobe.access, byte);
    if (chip.executing < 0) {
      const wait = formatDuration(module.powerOnNs);
      return `${subject} arrived ${formatDuration(timeNs - poweredAtNs)} after power-on: this module resets for ${wait}, so it was lost. Wait ${wait} before the first write.`;
    }
    const result =
      byte === undefined ? 'it was lost and the bytes after it may be half out of step' : 'the byte was lost';
    return `${subject} arrived ${formatDuration(chip.busyUntilNs - timeNs)} too early: ${this.running()} takes ${formatDuration(this.takesNs)}, so ${result}.${marginNote(this.display.marginSince(chip.busyFromNs), false)} ${this.cure()}`;
  }

  private nameOf(access: Access, byte: number): string {
    if (access === Access.readData) return 'A data read';
    if (access === Access.instruction) return `${instructionName(byte)} (${hex(byte)})`;
    return this.chip.target === 'cgram' ? `The glyph row ${hex(byte)}` : describeCode(this.rom, byte);
  }

  private running(): string {
    const { executing } = this.chip;
    return (
      (accessOf(executing) === Access.instruction ? instructionName(executing & DB) : 'the previous byte') +
      this.mention(this.state.busyOrigin)
    );
  }

  /** Whether the controller is executing a Clear or a Home. */
  private get isSlow(): boolean {
    return this.chip.executing < Instruction.entryMode;
  }

  private get takesNs(): number {
    return this.chip.busyUntilNs - this.chip.busyFromNs;
  }

  /** A round wait, to two figures, that covers the slowest part. */
  private get safeWaitNs(): number {
    const slowestNs = this.takesNs * this.slowestFactor;
    const unit = 10 ** Math.floor(Math.log10(slowestNs) - 1);
    return Math.ceil(slowestNs / unit) * unit;
  }

  private cure(): string {
    return `Wait ${formatDuration(this.safeWaitNs)} or poll the busy flag.`;
  }

  private longerWait(): Fix {
    const origin = this.state.busyOrigin;
    // There is no place for a wait between two bytes of one line.
    return origin === this.display.origin
      ? { origin, kind: 'before', statements: ['pace auto'] }
      : { origin, kind: 'after', statements: [waitStatement(this.safeWaitNs)] };
  }
}

const waitStatement = (ns: number) => `wait ${formatDuration(ns).replace(' ', '').replace('µ', 'u')}`;
