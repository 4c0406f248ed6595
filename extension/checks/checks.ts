import { Instruction, instructionOf } from '../display/controller';
import { type Display, Outcome, type Strobe, type StrobeWatcher } from '../display/display';
import { Access } from '../display/pins';
import { AddressCheck } from './addresses';
import { BusTimingCheck } from './bus-timing';
import { BusyCheck } from './busy';
import { CgramCheck } from './cgram-uploads';
import type { Check, Progress } from './check';
import { ContentionCheck } from './contention';
import { type Finding, Findings } from './findings';
import { NibbleSyncCheck, WarmResetCheck } from './nibbles';
import { Origins } from './origins';
import { PlacementCheck } from './placement';
import type { Rule } from './rules';
import { SetUpCheck } from './set-up';
import { Utf8Check } from './utf8';

/** Firmware never ends, so a suspicion that has stood this long is shown, until the run clears it. */
const PATIENCE_NS = 2e9;

const createChecks = (...setting: ConstructorParameters<typeof Check>) => ({
  timing: new BusTimingCheck(...setting),
  busy: new BusyCheck(...setting),
  nibbleSync: new NibbleSyncCheck(...setting),
  warmReset: new WarmResetCheck(...setting),
  setUp: new SetUpCheck(...setting),
  addresses: new AddressCheck(...setting),
  cgram: new CgramCheck(...setting),
  utf8: new Utf8Check(...setting),
  placement: new PlacementCheck(...setting),
});

/** Every check, watching one display. They never change it. */
export class Checks implements StrobeWatcher {
  readonly findings: Findings;
  /** What a checkpoint has to copy. */
  readonly states: object[];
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
    display.pinWatchers.push(...this.byController.map(({ timing }) => timing));
    display.readWatcher = new ContentionCheck(display, findings);
    display.strobeWatchers.push(this);
  }

  /** Spelled out, not looped over, because this runs for every byte. */
  strobed(strobe: Strobe): void {
    const { busy, nibbleSync, warmReset, setUp, addresses, cgram, utf8, placement } =
      this.byController[strobe.controller];
    const { access, value } = strobe;
    busy.strobed(strobe);
    nibbleSync.strobed(strobe);
    warmReset.strobed(strobe);
    if (strobe.outcome !== Outcome.complete || strobe.chip.tornByte) return;
    if (access === Access.writeData) {
      if (strobe.chip.acUnknown) return;
      setUp.data(value);
      addresses.data();
      if (strobe.chip.target === 'cgram') {
        cgram.data(value);
      } else {
        utf8.text(value);
        placement.text(value);
      }
    } else if (access === Access.readData) {
      addresses.read();
    } else if (access === Access.instruction && value !== 0) {
      setUp.instruction(value);
      addresses.instruction(value);
      cgram.instruction(value);
      utf8.instruction();
      placement.instruction(value);
      if (instructionOf(value) === Instruction.functionSet)
        this.byController[1 - strobe.controller]?.setUp.otherHalfConfigured();
    }
  }

  /** The findings so far, in the order of time. */
  list(progress: Progress): Finding[] {
    const latestNs = progress === 'going' ? this.display.state.timeNs - PATIENCE_NS : Infinity;
    const suspicions = this.all.flatMap((check) => check.suspicions?.(progress) ?? []);
    return this.findings.including(suspicions.filter(({ at }) => at.timeNs <= latestNs));
  }

  private get all(): Check[] {
    return this.byController.flatMap((checks) => Object.values<Check>(checks));
  }
}
