// Recognises and answers the polls of a busy flag that come before the program has shown its data lines.
import type { Board } from '../../board/board';
import { Drive, isDriven } from '../../board/device';
import { READING, type Survey } from './survey';

/** A program that strobes so often for the same answer is waiting for another. */
const UNANSWERED_POLLS = 8;
/** Until the first write, the lines have moved only for a host's start-up and for the polls. */
const OPENING_PULSES = 2;

/** Strobes in a row with the same levels, during which the program looked at inputs. */
interface Polls {
  levels: number;
  inputs: number[];
  firstPulse: number;
  count: number;
  isAnswered: boolean;
}

/**
 * A program reads the module by raising E while R/W is high, and looking at an input. The strobe was a read for
 * certain once that input becomes an output, as a key's line never does.
 */
export class StatusReads {
  /** By the survey's line that strobes. */
  private readonly polls = new Map<number, Polls>();
  /** The survey's line that has just risen alone, until the program reads a port. */
  private strobe?: number;

  /** `pins` has the board's line for each line of the survey. */
  constructor(
    private readonly board: Board,
    private readonly survey: Survey,
    private readonly pins: readonly number[],
  ) {}

  /** To be called when the survey has been told that the program has moved these lines. */
  moved(lines: readonly number[]): void {
    const { board, survey, polls } = this;
    const line =
      lines.length === 1 && board.driveOf(lines[0]) === Drive.high ? this.pins.indexOf(lines[0]) : -1;
    this.strobe = line < 0 ? undefined : line;
    for (const [strobe, { levels, inputs, firstPulse }] of polls) {
      if (!inputs.some((input) => isDriven(board.driveOf(input)))) continue;
      const { samples } = survey.pulses[strobe];
      for (let pulse = firstPulse; pulse < samples.length; pulse++)
        if (samples[pulse] === levels) samples[pulse] |= 1 << READING;
      polls.delete(strobe);
    }
  }

  /** Returns whether this read is a poll, which may have changed the answer. */
  notesRead(tested: readonly number[]): boolean {
    const { board, survey, strobe } = this;
    const { levels = 0, pulses } = survey;
    if (strobe === undefined || levels >>> READING || levels === 1 << strobe) return false;
    const inputs = tested.filter((line) => !isDriven(board.driveOf(line)));
    if (inputs.length === 0) return false;
    this.strobe = undefined;
    let polls = this.polls.get(strobe);
    if (polls?.levels !== levels) {
      polls = { levels, inputs, firstPulse: pulses[strobe].samples.length, count: 0, isAnswered: false };
      this.polls.set(strobe, polls);
    }
    if (++polls.count === UNANSWERED_POLLS)
      polls.isAnswered = pulses.every(
        ({ line, samples }) => this.polls.has(line) || samples.length <= OPENING_PULSES,
      );
    return true;
  }

  /** Whether the line is to be low now, which says "not busy". */
  answersOn(line: number): boolean {
    if (this.polls.size === 0) return false;
    for (const { isAnswered, levels, inputs } of this.polls.values())
      if (isAnswered && levels === this.survey.levels && inputs.includes(line)) return true;
    return false;
  }
}
