import { Bit, Instruction, instructionOf, NO_NIBBLE } from '../display/controller';
import { describeTransfer } from '../display/describe';
import { Outcome, type Strobe } from '../display/display';
import { hex } from '../common/format';
import { Access, accessOf, DB_HIGH, isRead } from '../display/pins';
import { Check, type PendingFinding } from './check';
import type { Mark } from './findings';

const ACCESS_NAMES = ['an instruction', 'data', 'a status read', 'a data read'];

/** `nibble-sync`: the halves of a byte do not belong together. */
export class NibbleSyncCheck extends Check {
  readonly state = { firstOrigin: 0 };

  strobed(strobe: Strobe): void {
    const { firstNibble } = strobe.chip;
    if (strobe.outcome === Outcome.half) this.state.firstOrigin = this.display.origin;
    else if (firstNibble !== NO_NIBBLE && accessOf(firstNibble) !== strobe.access) this.mismatched(strobe);
  }

  /** Apart from `strobed`, since a function with a closure in it allocates at every call. */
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
interface Shadow {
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
export class WarmResetCheck extends Check {
  readonly state = {
    start: undefined as Mark | undefined,
    library: undefined as string | undefined,
    /** Emptied once the set-up is over. A waiting nibble of 0 is the worst case: it makes the first 3 a slow Home. */
    shadows: [
      { left: 'in 8-bit mode', eightBit: true, firstNibble: NO_NIBBLE, busyUntilNs: 0 },
      { left: 'in 4-bit mode', eightBit: false, firstNibble: NO_NIBBLE, busyUntilNs: 0 },
      { left: 'half-way through a byte', eightBit: false, firstNibble: 0, busyUntilNs: 0 },
    ] as readonly Shadow[],
  };

  strobed(strobe: Strobe): void {
    if (this.state.shadows.length > 0) this.duringSetUp(strobe);
  }

  private duringSetUp(strobe: Strobe): void {
    const { state } = this;
    const { access, outcome } = strobe;
    if (access === Access.writeData && outcome !== Outcome.dropped) {
      for (const pendingFinding of this.pendingFindings()) this.findings.report(pendingFinding);
      state.shadows = [];
      return;
    }
    if (outcome === Outcome.dropped) {
      // A set-up that loses strobes even from power-on has a finding of its own. A backpack makes a read as it powers up.
      if (access === Access.instruction) state.shadows = [];
      return;
    }
    if (!state.start) state.library = this.findings.library();
    state.start ??= this.findings.now;
    state.shadows = state.shadows.map((shadow) => this.follow(shadow, strobe));
  }

  override pendingFindings(): PendingFinding[] {
    const { start, shadows, library } = this.state;
    const { eightBit, firstNibble } = this.chip;
    // A host that only ever uses eight lines cannot have left the controller in any other state.
    const astray = eightBit
      ? []
      : shadows.filter(
          (shadow) =>
            shadow.lostStrobe === true ||
            shadow.eightBit ||
            (shadow.firstNibble === NO_NIBBLE) !== (firstNibble === NO_NIBBLE),
        );
    if (!start || astray.length === 0) return [];
    const message = () =>
      `This set-up works from power-on, but not on a controller left ${astray.map(({ left }) => left).join(' or ')}, as it is when the host alone ` +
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

  private follow(shadow: Shadow, { access, levels, timeNs }: Strobe): Shadow {
    if (timeNs < shadow.busyUntilNs && access !== Access.readStatus) return { ...shadow, lostStrobe: true };
    if (!shadow.eightBit && shadow.firstNibble === NO_NIBBLE)
      return { ...shadow, firstNibble: levels & DB_HIGH };
    const byte = shadow.eightBit ? levels : shadow.firstNibble | (levels >> 4);
    // A host that polls waits for this controller too.
    if (isRead(access)) return { ...shadow, firstNibble: NO_NIBBLE, busyUntilNs: 0 };
    return {
      left: shadow.left,
      // Back in 8-bit mode beside the real one, it has a fresh start.
      lostStrobe: shadow.lostStrobe && !(shadow.eightBit && this.chip.eightBit),
      eightBit: instructionOf(byte) === Instruction.functionSet ? (byte & Bit.DL) !== 0 : shadow.eightBit,
      firstNibble: NO_NIBBLE,
      busyUntilNs: timeNs + this.display.executionNs(access, byte),
    };
  }
}
