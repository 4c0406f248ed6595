import type { PendingFinding } from '../../checks/check';
import type { Mark } from '../../checks/findings';
import { hex, inWords } from '../../common/format';
import { isAdapterAddress, meantAddress } from '../adapters/table';
import { differingRoles, inPrintedNames, type Mismatch, sharesBus } from '../mismatch';
import { adapterOf, type Wiring } from '../wiring';
import { labelOf, type BoardCheck, type BoardCheckContext } from './context';

function describeRoute(wiring: Wiring): string {
  const chip = adapterOf(wiring)?.name.toUpperCase();
  if (!chip) return `plain wires, with E on ${String(wiring.pins.e)}`;
  return wiring.i2c === undefined ? `a ${chip}` : `the ${chip} at ${hex(wiring.i2c)}`;
}

function describeAddresses(wired: number, called: number): string {
  const odd = [wired, called].find((address) => !isAdapterAddress(address));
  const said = `The program calls I2C address ${hex(called)}, but the backpack is at ${hex(wired)}.`;
  if (odd === undefined) return `${said} A PCF8574 is usually at 0x27, and a PCF8574A at 0x3F.`;
  return `${said} ${meantAddress(odd)?.because ?? `No common backpack can have ${hex(odd)}.`}`;
}

function describeDifference(wired: Wiring, driven: Wiring): string {
  if (wired.i2c !== undefined && driven.i2c !== undefined && wired.i2c !== driven.i2c)
    return describeAddresses(wired.i2c, driven.i2c);
  const roles = differingRoles(wired, driven);
  if (adapterOf(wired) !== adapterOf(driven) || roles.length === 0)
    return `The program drives the module through ${describeRoute(driven)}, but it is on ${describeRoute(wired)}.`;
  if (roles.join() === 'rw' && wired.pins.rw === undefined)
    return `The program reads the module, with R/W on ${String(driven.pins.rw)}, but the board has R/W tied to ground. Each read is taken as a write.`;
  const list = ({ pins }: Wiring) =>
    inWords(roles.map((role) => `${labelOf(role)} on ${pins[role] ?? 'nothing'}`));
  if (wired.name && driven.name)
    return `The program is written for the ${driven.name} backpack, with ${list(driven)}. This one is wired as ${wired.name}.`;
  return `The program drives ${list(driven)}, but the board has ${list(wired)}.`;
}

/** `wiring-mismatch`. What the program drives on another bus may be a second display, so that counts only while this one gets nothing. */
export class WiringMismatchCheck implements BoardCheck {
  readonly state = { firstUse: undefined as Mark | undefined, hasStrobed: false };
  readonly lines: readonly number[];
  private readonly wired: Wiring;

  constructor(
    private readonly context: BoardCheckContext,
    private readonly mismatch: Mismatch,
  ) {
    const { driven } = mismatch;
    const { wiring, pinout } = context.board;
    const strobe = adapterOf(driven) ? (driven.pins.latch ?? driven.pins.scl) : driven.pins.e;
    this.lines = strobe === undefined ? [] : [pinout.find(strobe)];
    this.wired = inPrintedNames(wiring, pinout);
  }

  update(): void {
    if (this.context.board.level(this.lines[0])) this.state.firstUse ??= this.context.here();
  }

  i2cCalled(address: number): void {
    if (address === this.mismatch.driven.i2c) this.state.firstUse ??= this.context.here(true);
  }

  strobed(): void {
    const { state } = this;
    const { findings, here } = this.context;
    if (state.hasStrobed) return;
    state.hasStrobed = true;
    if (sharesBus(this.wired, this.mismatch.driven))
      findings.report(this.finding(state.firstUse ?? here(), 'The glass shows garbage, or nothing.'));
  }

  pendingFindings(): PendingFinding[] {
    const { firstUse, hasStrobed } = this.state;
    return firstUse && !hasStrobed ? [this.finding(firstUse, 'Nothing reaches the module.')] : [];
  }

  private finding(at: Mark, effect: string): PendingFinding {
    const { driven, spelled, givenBy } = this.mismatch;
    const message = () =>
      `${describeDifference(this.wired, driven)} ${effect} ` +
      `Change the code to fit the board, or the board and ${givenBy} to ${spelled}.`;
    return { rule: 'wiring-mismatch', at, message };
  }
}
