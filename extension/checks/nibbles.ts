import { Bit, Instruction, instructionOf, NO_NIBBLE } from '../display/controller';
import { describeTransfer } from '../display/describe';
import { Outcome, type Strobe } from '../display/display';
import { hex } from '../common/format';
import { Access, accessOf, DB_HIGH, isRead } from '../display/pins';
import { ControllerCheck, type PendingFinding } from './check';
import type { Mark } from './findings';

const ACCESS_NAMES = ['an instruction', 'data', 'a status read', 'a data read'];

/** `nibble-sync`: the halves of a byte do not belong together. */
export class NibbleSyncCheck extends ControllerCheck {
  readonly state = { firstOrigin: 0 };

  strobed(strobe: Strobe): void {
    const { firstNibble } = strobe.chip;
    if (strobe.outcome === Outcome.half) this.state.firstOrigin = this.display.origin;
    else if (firstNibble !== NO_NIBBLE && accessOf(firstNibble) !== strobe.access) this.mismatched(strobe);
  }

  /** This is kept out of `strobed`, since a function with a closure in it allocates at every call. */
  private mismatched({ outcome, access, value }: Strobe): void {
    if (outcome !== Outcome.complete) return;
    const { firstNibble, target } = this.chip;
    this.findings.report({
      rule: 'nibble-sync',
      message: () =>
        `The halves of a byte are out of step: a nibble of ${ACCESS_NAMES[accessOf(firstNibble)]}${this.mention(this.state.firstOrigin)} was paired with ` +
        `one of ${ACCESS_NAMES[access]}, making ${hex(value)} (${describeTransfer(this.rom, access, value, target)}). The glass will show garbage. ` +
        'Look before this for a stray or lost strobe, or a read with one strobe instead of two.',
    });
  }
}

/** Just enough of a controller to follow its bus width and nibble phase. */
interface WarmController {
  left: string;
  eightBit: boolean;
  firstNibble: number;
  busyUntilNs: number;
  /** Whether it has dropped a strobe that the real one took. Falling into step that way loses instructions. */
  lostStrobe?: boolean;
}

const RESET = [
  'nibble cmd 0x3',
  'wait 4.1ms',
  'nibble cmd 0x3',
  'wait 100us',
  'nibble cmd 0x3',
  'wait 100us',
];

/** `warm-reset`: plays the set-up to controllers that an earlier run left in each state, and sees if they fall into step. */
export class WarmResetCheck extends ControllerCheck {
  readonly state = {
    start: undefined as Mark | undefined,
    library: undefined as string | undefined,
    /** Emptied once the set-up is over. A waiting nibble of 0 is the worst case: it makes the first 3 a slow Home. */
    warmControllers: [
      { left: 'in 8-bit mode', eightBit: true, firstNibble: NO_NIBBLE, busyUntilNs: 0 },
      { left: 'in 4-bit mode', eightBit: false, firstNibble: NO_NIBBLE, busyUntilNs: 0 },
      { left: 'half-way through a byte', eightBit: false, firstNibble: 0, busyUntilNs: 0 },
    ] as readonly WarmController[],
  };

  strobed(strobe: Strobe): void {
    if (this.state.warmControllers.length > 0) this.duringSetUp(strobe);
  }

  private duringSetUp(strobe: Strobe): void {
    const { state } = this;
    const { access, outcome } = strobe;
    if (access === Access.writeData && outcome !== Outcome.dropped) {
      for (const pendingFinding of this.pendingFindings()) this.findings.report(pendingFinding);
      state.warmControllers = [];
      return;
    }
    if (outcome === Outcome.dropped) {
      // A set-up that loses strobes even from power-on has a finding of its own. A backpack makes a read as it powers up.
      if (access === Access.instruction) state.warmControllers = [];
      return;
    }
    if (!state.start) state.library = this.findings.library();
    state.start ??= this.findings.now;
    state.warmControllers = state.warmControllers.map((warm) => this.follow(warm, strobe));
  }

  pendingFindings(): PendingFinding[] {
    const { start, warmControllers, library } = this.state;
    const { eightBit, firstNibble } = this.chip;
    // A host that only ever uses eight lines cannot have left the controller in any other state.
    const outOfStep = eightBit
      ? []
      : warmControllers.filter(
          (warm) =>
            warm.lostStrobe === true ||
            warm.eightBit ||
            (warm.firstNibble === NO_NIBBLE) !== (firstNibble === NO_NIBBLE),
        );
    if (!start || outOfStep.length === 0) return [];
    const message = () =>
      `This set-up works from power-on, but not on a controller left ${outOfStep.map(({ left }) => left).join(' or ')}, as it is when the host alone ` +
      'restarts. The glass then shows garbage until the power is cycled.' +
      (library === undefined
        ? ' Begin with the nibbles 3, 3, 3, 2, waiting 4.1 ms after the first and 100 µs after the others.'
        : '');
    return [
      {
        rule: 'warm-reset',
        at: start,
        library,
        message,
        fix: { origin: start.origin, kind: 'before', statements: RESET },
      },
    ];
  }

  private follow(warm: WarmController, { access, levels, timeNs }: Strobe): WarmController {
    if (timeNs < warm.busyUntilNs && access !== Access.readStatus) return { ...warm, lostStrobe: true };
    if (!warm.eightBit && warm.firstNibble === NO_NIBBLE) return { ...warm, firstNibble: levels & DB_HIGH };
    const byte = warm.eightBit ? levels : warm.firstNibble | (levels >> 4);
    // A host that polls waits for this controller too.
    if (isRead(access)) return { ...warm, firstNibble: NO_NIBBLE, busyUntilNs: 0 };
    return {
      left: warm.left,
      // Earlier losses no longer matter once this controller and the real one are both in 8-bit mode.
      lostStrobe: warm.lostStrobe && !(warm.eightBit && this.chip.eightBit),
      eightBit: instructionOf(byte) === Instruction.functionSet ? (byte & Bit.DL) !== 0 : warm.eightBit,
      firstNibble: NO_NIBBLE,
      busyUntilNs: timeNs + this.display.executionNs(access, byte),
    };
  }
}
