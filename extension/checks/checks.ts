import type { Setup } from '../common/setup';
import { type Display, Outcome, type Strobe, type StrobeWatcher } from '../display/display';
import { Access } from '../display/pins';
import { FIRST_ROM_CODE } from '../display/rom';
import { BacklightCheck, hasKnownBackpack } from './backlight';
import type { Check, CheckTable, RunEnding } from './check';
import { ContentionCheck } from './contention';
import { type Emitter, emitterFor, STROBE_EVENTS } from './emitter';
import { type Finding, Findings } from './findings';
import { Origins } from './origins';
import type { Rule } from './rules';
import { controllerChecks } from './table';

/** Firmware never ends, so a pending finding that is this old is shown, until the run clears it. */
const SHOW_PENDING_AFTER_NS = 2e9;

interface Subscription {
  controller?: number;
  onBoard?: boolean;
}

/** Turns strobes into the events of `Check`, for one controller or for all. */
class StrobeEvents implements StrobeWatcher {
  constructor(
    private readonly emit: Emitter,
    private readonly controller?: number,
  ) {}

  strobed(strobe: Strobe): void {
    const { emit, controller } = this;
    const { chip, access, value, outcome } = strobe;
    const isOwn = controller === undefined || controller === strobe.controller;
    if (isOwn) emit.strobed(strobe);
    if (outcome !== Outcome.complete || chip.tornByte) return;
    if (access === Access.instruction && value !== 0) {
      if (isOwn) emit.instructionSent(value);
      else emit.instructionSentToOther(value);
    } else if (isOwn && access === Access.readData) {
      emit.dataRead();
    } else if (isOwn && access === Access.writeData && !chip.acUnknown) {
      emit.dataWritten(value);
      if (chip.target === 'cgram') {
        emit.glyphRowWritten(value);
      } else {
        emit.textWritten(value);
        if (value < FIRST_ROM_CODE) emit.glyphPrinted(value);
      }
    }
  }
}

/** The checks of one display, and their findings. A check never changes the display. */
export class Checks {
  readonly findings: Findings;
  /** What a checkpoint has to copy. */
  readonly states: object[] = [];
  private readonly ofControllers: Check[] = [];
  private readonly ofDisplay: Check[] = [];

  /** The displays of one run share their `origins`. */
  constructor(
    readonly display: Display,
    ignored: readonly Rule[] = [],
    origins = new Origins(),
  ) {
    const findings = (this.findings = new Findings(display, origins, ignored));
    for (const controller of display.state.controllers.keys())
      this.add(controllerChecks({ display, findings, controller }), { controller });
    this.add([new ContentionCheck(display, findings)]);
  }

  /** Tells what the run was set up with, and so which facts are only assumed. The session calls it. */
  describe(setup: Setup): void {
    this.findings.setup = setup;
    this.add([hasKnownBackpack(setup) && new BacklightCheck(this.display, this.findings)]);
  }

  /**
   * Subscribes the checks of a table to the display's events, and returns them. Call it before the session is made.
   * The board saves the states of checks that are `onBoard`. Those hear a strobe first, since they report causes.
   */
  add<Kind extends Check>(table: CheckTable<Kind>, { controller, onBoard }: Subscription = {}): Kind[] {
    const { display } = this;
    const checks = table.filter((check) => !!check);
    (controller === undefined ? this.ofDisplay : this.ofControllers).push(...checks);
    if (!onBoard) this.states.push(...checks.flatMap(({ state }) => state ?? []));
    display.pinChecks = emitterFor(
      [...this.ofControllers, ...this.ofDisplay].filter((check) => 'pinsChanged' in check),
    );
    if (checks.some((check) => STROBE_EVENTS.some((event) => event in check)))
      display.strobeWatchers[onBoard ? 'unshift' : 'push'](new StrobeEvents(emitterFor(checks), controller));
    return checks;
  }

  /** The findings so far, in the order of time. */
  list(ending: RunEnding): Finding[] {
    const latestNs = ending === 'going' ? this.display.state.timeNs - SHOW_PENDING_AFTER_NS : Infinity;
    const checks = [...this.ofDisplay, ...this.ofControllers];
    const pending = checks.flatMap((check) => check.pendingFindings?.(ending) ?? []);
    return this.findings.including(pending.filter(({ at }) => at.timeNs <= latestNs));
  }
}
