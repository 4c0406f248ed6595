// A program on a board with no module, which watches what it does and keeps it from waiting for one.
import type { TimeSlicer } from '../../common/time-slicer';
import { REGISTERS_PER_PORT } from '../../board/adapters/mcp230xx';
import { Board } from '../../board/board';
import { type Device, Drive, type I2cDevice, isDriven } from '../../board/device';
import { type BoardParts, Inputs } from '../../board/inputs';
import type { Pinout } from '../../board/mcu';
import { PinI2c } from '../../board/pin-i2c';
import { busLines, I2C_ROLES, type Wiring } from '../../board/wiring';
import { BackpackSurvey, type Wanted } from './backpacks';
import { I2cPinFinder } from './i2c-pins';
import { ShiftSurvey } from './shifting';
import { StatusReads } from './status-reads';
import { READING, Survey } from './survey';
import { TrialBudget, type TrialLimits } from './trial-budget';
import { UndrivenWrites } from './undriven-writes';

// The ports of the common backpack.
const RW_AND_E = 0x06;
const TRANSISTOR_BASE = 0x08;
const DATA_PORTS = 0xf0;

/** A program that can be started any number of times. */
export interface TrialProgram extends TrialLimits {
  pinout: Pinout;
  /** Puts a new processor on the board. The function runs it for a moment, and gives false once it has ended. */
  start: (board: Board) => () => boolean;
  /** A trial has the parts too, so that a program that waits for a sensor gets to its screen. */
  parts: BoardParts;
  /** What the program declares, with pins in any spelling. It is asked after a trial has run. */
  declared(): Partial<Wiring>[];
  /** Whether the last trial has come to a stop that a run can explain. */
  isStuck?: () => boolean;
}

export class TrialRun implements Device {
  readonly board: Board;
  readonly budget: TrialBudget;
  readonly lines: readonly number[];
  readonly survey = new Survey(0);
  readonly shifting = new ShiftSurvey();
  readonly backpacks: BackpackSurvey;
  readonly undrivenWrites: UndrivenWrites;
  /** The board's line for each line of the survey. */
  readonly pins: number[] = [];
  readonly wereOutputs = new Set<number>();
  /** The lines that a unit such as a timer has had. */
  readonly wereTaken = new Set<number>();
  /** The addresses that were called with no data, to see whether they answer. */
  readonly sounded = new Set<number>();
  /** This count grows as long as the program moves a pin or uses I2C. */
  events = 0;
  private readonly wereHigh = new Set<number>();
  private readonly drives = new Map<number, Drive>();
  private openDrainMovedLast = false;
  private readonly statusReads: StatusReads;
  private readonly finder?: I2cPinFinder;
  private readonly runOn: () => boolean;

  /** The lines in `asWritten` are surveyed as the program wants them, though they are inputs or a unit has them. */
  constructor(
    program: TrialProgram,
    wanted: Wanted,
    private readonly asWritten: ReadonlySet<number> = new Set(),
  ) {
    const { pinout, start, parts } = program;
    const board = new Board(pinout);
    this.budget = new TrialBudget(board, program);
    this.board = board;
    this.lines = pinout.lines;
    this.backpacks = new BackpackSurvey(wanted, false);
    this.statusReads = new StatusReads(board, this.survey, this.pins);
    this.survey.change(0, 0);
    this.shifting.change(0, 0);
    board.attach(this);
    // Reads go to a device of their own, since the board asks a reader about all its lines after each one.
    board.attach({
      lines: this.lines,
      beforeRead: (tested) => this.statusReads.notesRead(tested) && board.refresh(this),
    });
    board.attach((this.undrivenWrites = new UndrivenWrites(board)));
    const byHand = busLines(wanted.pins ?? {}, I2C_ROLES, (name) => pinout.find(name));
    new Inputs(board, { taken: byHand, addresses: wanted.i2c === undefined ? [] : [wanted.i2c], ...parts });
    board.attach({ i2c: this.anyAdapter() });
    board.attach(
      byHand.length ? new PinI2c(board, [byHand[0], byHand[1]]) : (this.finder = new I2cPinFinder(board)),
    );
    this.runOn = start(board);
  }

  get called(): number[] {
    return this.board.i2c.state.called;
  }

  /** SDA and SCL, where the program turned out to work them by hand. */
  get i2cPins(): readonly [number, number] | undefined {
    return this.finder?.found;
  }

  async runTo(seconds: number, slicer: TimeSlicer): Promise<void> {
    const { board, budget } = this;
    while (board.timeNs < seconds * 1e9 && !budget.isSpent && this.runOn())
      await slicer.pause(budget.progress(seconds * 1e9));
  }

  /** A data line that is read back must say "not busy", whatever its pull-up. An open-drain line must rise when it is let go. */
  drive(line: number): Drive {
    if (this.board.ownerOf(line) === 'I2C') return Drive.pullUp;
    if (this.statusReads.answersOn(line)) return Drive.low;
    if (!this.wereOutputs.has(line) || this.asWritten.has(line)) return Drive.none;
    return this.openDrainMovedLast && !this.wereHigh.has(line) ? Drive.pullUp : Drive.pullDown;
  }

  changedHands(line: number): void {
    if (!this.board.isPortPin(line)) this.wereTaken.add(line);
  }

  wroteUndriven(lines: readonly number[]): void {
    if (this.asWritten.size > 0) this.update(lines);
  }

  update(changed: readonly number[]): void {
    const { board, pins } = this;
    const moved = changed.filter((pin) => this.driveOf(pin) !== (this.drives.get(pin) ?? Drive.none));
    if (moved.length === 0) return;
    this.events++;
    for (const pin of moved) {
      const drive = this.driveOf(pin);
      this.drives.set(pin, drive);
      if (!isDriven(drive)) continue;
      this.wereOutputs.add(pin);
      if (drive === Drive.high) this.wereHigh.add(pin);
      // A program may make whole ports outputs. Those that stay low get no more than half of the lines.
      if (!pins.includes(pin) && pins.length < (drive === Drive.high ? READING : READING >> 1))
        this.survey.width = pins.push(pin);
    }
    this.openDrainMovedLast = moved.every((pin) => !this.wereHigh.has(pin));
    let levels = 0;
    let released = 0;
    let byUnits = 0;
    pins.forEach((pin, line) => {
      levels |= Number(this.driveOf(pin) === Drive.high) << line;
      byUnits |= Number(!board.isPortPin(pin) && !this.asWritten.has(pin)) << line;
      // Open-drain lines and scanned columns are let go of too, but are never driven high.
      released += Number(!isDriven(this.driveOf(pin)) && this.wereHigh.has(pin));
    });
    this.shifting.change(board.timeNs, levels);
    // A timer's pulses are no strobes.
    this.survey.change(board.timeNs, (levels & ~byUnits) | (Number(released >= 2) << READING));
    this.statusReads.moved(moved);
  }

  private driveOf(line: number): Drive {
    if (!this.asWritten.has(line)) return this.board.driveOf(line);
    return this.board.writtenTo(line) ? Drive.high : Drive.low;
  }

  /** Answers at every address that an adapter can have, as the kind that the program seems to expect. */
  private anyAdapter(): I2cDevice {
    const { backpacks, board } = this;
    let [address, length, opening] = [0, 0, 0];
    const pass = (read: boolean, value: number) => {
      this.events++;
      return backpacks.add({ timeNs: board.timeNs, address, read, value }, length++ === 0);
    };
    return {
      answers: (called) => {
        [address, length] = [called, 0];
        return backpacks.adaptersAt(called).length > 0;
      },
      write(value) {
        if (length === 0) opening = value;
        pass(false, value);
      },
      read() {
        const answers = pass(true, 0);
        const answerOf = (name: string) => answers.find(([adapter]) => adapter.name === name)?.[1];
        const register = answerOf(opening < REGISTERS_PER_PORT ? 'mcp23008' : 'mcp23017');
        const ports = answerOf('pcf8574');
        if (ports === undefined) return answers[0][1];
        // A read of register 0 is also how a library tells the kinds apart, and the PCF8574 is the commonest.
        if (register !== undefined && opening > 0 && opening < 2 * REGISTERS_PER_PORT) return register;
        // The other backpacks have DB7 where this one has its transistor, so all of them read "not busy".
        return ports & ~TRANSISTOR_BASE & ((ports & RW_AND_E) === RW_AND_E ? ~DATA_PORTS : 0xff);
      },
      stop: () => length === 0 && this.sounded.add(address),
    };
  }
}
