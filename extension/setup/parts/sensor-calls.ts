// A call on a line or on the I2C bus may fit several sensors, or be no call at all. Trial runs note such calls here.
// Each is then decided by running the program with each candidate, before the run that is shown begins.
import type { Device } from '../../board/device';
import type { WiredBoard } from '../../board/wired-board';
import type { WantedPart } from '../../common/evidence';
import { onceFor } from './evidence-queries';

/** A fresh run in which one candidate answers the call. */
export interface SensorTrial {
  readonly board: WiredBoard;
  /** Infinite until the program has made the call. */
  readonly calledNs: number;
  /** The codes in the display's memory, as text. */
  readonly text: string;
  /** Runs until that long after the call, or until `isDone`, and returns `isDone`. */
  run(afterNs: number, isDone?: () => boolean): Promise<boolean>;
}

/** Gives the part that the program accepts. `start` takes a part's text, and ends the trial before it. */
export type Decide = (start: (text: string) => SensorTrial) => Promise<WantedPart | undefined>;

export class SensorCalls {
  /** The calls are keyed by their pins or their address. */
  readonly undecided = new Map<string, { timeNs: number; decide: Decide }>();
  readonly decided = new Map<string, WantedPart | undefined>();
  onCall?: (key: string, timeNs: number) => void;

  /** The part that answers a call. `likeliest` answers until trials have decided, or if they never reach the call. */
  answer(
    key: string,
    timeNs: number,
    likeliest: WantedPart | undefined,
    decide: Decide,
  ): WantedPart | undefined {
    this.onCall?.(key, timeNs);
    if (this.decided.has(key)) return this.decided.get(key);
    if (!this.undecided.has(key)) this.undecided.set(key, { timeNs, decide });
    return likeliest;
  }
}

/** All runs of one program share its calls. */
export const sensorCallsOf = onceFor(() => new SensorCalls());

/** Records what the program does on a sensor's lines from the call onwards, with times that count from the call. */
export class LineLog implements Device {
  readonly lines: readonly number[];
  readonly reads: { afterNs: number; level: boolean }[] = [];
  /** The moments at which the program changed what it does to the calling line. */
  readonly movesNs: number[] = [];
  textAtCall?: string;
  private lastDrive;

  constructor(
    private readonly trial: SensorTrial,
    private readonly calling: number,
    private readonly answering: number,
    private readonly lengthNs: number,
  ) {
    this.lines = [...new Set([calling, answering])];
    this.lastDrive = trial.board.driveOf(calling);
    trial.board.attach(this);
  }

  update(): void {
    const drive = this.trial.board.driveOf(this.calling);
    if (drive !== this.lastDrive && this.isRecording) this.movesNs.push(this.afterNs);
    this.lastDrive = drive;
  }

  beforeRead(tested: readonly number[]): void {
    if (!this.isRecording || !tested.includes(this.answering)) return;
    this.textAtCall ??= this.trial.text;
    this.reads.push({ afterNs: this.afterNs, level: this.trial.board.level(this.answering) });
  }

  private get afterNs(): number {
    return this.trial.board.timeNs - this.trial.calledNs;
  }

  private get isRecording(): boolean {
    return this.afterNs >= 0 && this.afterNs <= this.lengthNs;
  }
}
