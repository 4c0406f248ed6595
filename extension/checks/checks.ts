import type { Setup } from '../common/setup';
import { BLANK, Instruction, instructionOf } from '../display/controller';
import {
  type Display,
  Outcome,
  type Strobe,
  type StrobeWatcher,
  type TimingWatcher,
} from '../display/display';
import { Access } from '../display/pins';
import { FIRST_ROM_CODE } from '../display/rom';
import { AddressCheck } from './addresses';
import { BacklightCheck } from './backlight';
import { BusTimingCheck, inTurn } from './bus-timing';
import { BusyCheck } from './busy';
import { CgramCheck } from './cgram-uploads';
import type { Check, RunEnding, Suspect } from './check';
import { ContentionCheck } from './contention';
import { type Finding, Findings } from './findings';
import { FlickerCheck } from './flicker';
import { GlyphSlotCheck } from './glyph-slots';
import { LeftoverCheck } from './leftover-text';
import { LostStrobesCheck } from './lost-strobes';
import { NibbleSyncCheck, WarmResetCheck } from './nibbles';
import { Origins } from './origins';
import { PlacementCheck } from './placement';
import { PlainText } from './plain-text';
import { RowStartsCheck } from './row-starts';
import type { Rule } from './rules';
import { SetUpCheck } from './set-up';
import { Utf8Check } from './utf8';

/** Firmware never ends, so a suspicion that has stood this long is shown, until the run clears it. */
const PATIENCE_NS = 2e9;

function createChecks(...setting: ConstructorParameters<typeof Check>) {
  const losses = new LostStrobesCheck(...setting);
  return {
    losses,
    timing: new BusTimingCheck(...setting),
    busy: new BusyCheck(losses, ...setting),
    nibbleSync: new NibbleSyncCheck(...setting),
    warmReset: new WarmResetCheck(...setting),
    setUp: new SetUpCheck(...setting),
    addresses: new AddressCheck(...setting),
    rowStarts: new RowStartsCheck(...setting),
    cgram: new CgramCheck(...setting),
    glyphSlots: new GlyphSlotCheck(...setting),
    utf8: new Utf8Check(...setting),
    placement: new PlacementCheck(...setting),
    leftover: new LeftoverCheck(...setting),
    flicker: new FlickerCheck(...setting),
    plainText: new PlainText(...setting),
  };
}

/** Every check, watching one display. They never change it. */
export class Checks implements StrobeWatcher {
  readonly findings: Findings;
  /** What a checkpoint has to copy. */
  readonly states: object[];
  private readonly added: Suspect[] = [];
  private readonly byController: ReturnType<typeof createChecks>[];

  constructor(
    private readonly display: Display,
    ignored: readonly Rule[] = [],
  ) {
    const findings = (this.findings = new Findings(display, new Origins(), ignored));

    this.byController = display.state.controllers.map((_, controller) =>
      createChecks(display, findings, controller),
    );
    this.states = this.all.map(({ state }) => state);
    display.timingWatcher = this.byController.map<TimingWatcher>(({ timing }) => timing).reduce(inTurn);
    const contention = new ContentionCheck(display, findings);
    this.add(contention);
    display.readWatcher = contention;
    display.strobeWatchers.push(this);
  }

  /** Tells what the run was set up with, and so which facts are only assumed. The session calls it. */
  describe(setup: Setup): void {
    this.findings.setup = setup;
    // Backpacks differ in the level that lights them, so one that is only assumed proves nothing.
    if (setup.wiring?.from === 'assumed') return;
    // Plain wires begin with a pin, as `rs=D12`; anything else begins with its adapter.
    if (!/^\w+(?:\s|$)/.test(setup.wiring?.value ?? '')) return;
    const backlight = new BacklightCheck(this.display, this.findings);
    this.add(backlight);
    this.display.pinWatchers.push(backlight);
    this.display.strobeWatchers.push(backlight);
  }

  /** Takes in a check that watches something else than the module. Call it before the session is made. */
  add(check: Suspect): void {
    this.added.push(check);
    if (check.state) this.states.push(check.state);
  }

  /** Plain text that runs on along a row concerns few of the checks, and is most of all traffic. */
  strobed(strobe: Strobe): void {
    const checks = this.byController[strobe.controller];
    checks.losses.strobed(strobe);
    checks.busy.strobed(strobe);
    checks.nibbleSync.strobed(strobe);
    if (checks.plainText.goesOnWith(strobe)) {
      checks.utf8.text(strobe.value);
      checks.leftover.text(strobe.value);
    } else {
      this.examine(strobe);
    }
  }

  registersEdited(): void {
    for (const { plainText } of this.byController) plainText.expect(0);
  }

  /** The findings so far, in the order of time. */
  list(progress: RunEnding): Finding[] {
    const latestNs = progress === 'going' ? this.display.state.timeNs - PATIENCE_NS : Infinity;
    const pendingFindings = [...this.added, ...this.all].flatMap(
      (check) => check.pendingFindings?.(progress) ?? [],
    );
    return this.findings.including(pendingFindings.filter(({ at }) => at.timeNs <= latestNs));
  }

  private examine(strobe: Strobe): void {
    const { controller, chip, access, value, outcome } = strobe;
    const { warmReset, setUp, addresses, cgram, glyphSlots, utf8, placement, leftover, flicker, plainText } =
      this.byController[controller];
    warmReset.strobed(strobe);
    if (outcome !== Outcome.complete || chip.tornByte || access === Access.readStatus) return;
    plainText.expect(0);
    if (access === Access.writeData) {
      if (chip.acUnknown) return;
      setUp.data(value);
      addresses.data(value);
      if (chip.target === 'cgram') {
        cgram.data(value);
        glyphSlots.row(value);
      } else {
        utf8.text(value);
        placement.text(value);
        leftover.text(value);
        if (value < FIRST_ROM_CODE) glyphSlots.print(value);
        // A blank is no text to the set-up check, which has yet to see some.
        if (value !== BLANK) plainText.expect(placement.plainCellsAhead());
      }
    } else if (access === Access.readData) {
      addresses.read();
    } else if (value !== 0) {
      setUp.instruction(value);
      addresses.instruction(value);
      this.byController[controller].rowStarts.instruction(value);
      cgram.instruction(value);
      utf8.instruction();
      placement.instruction(value);
      leftover.instruction(value);
      glyphSlots.settle();
      if (value === Instruction.clear) {
        flicker.clear(leftover.state.timeNs);
        this.findings.screenCleared();
      }
      if (instructionOf(value) === Instruction.functionSet)
        this.byController[1 - controller]?.setUp.otherHalfConfigured();
    }
  }

  private get all(): Check[] {
    return this.byController.flatMap((checks) => Object.values<Check>(checks));
  }
}
