import { InputError } from './input-error';

/** The longest that work holds the thread, which it shares with other extensions. */
export const SLICE_MS = 6;

/** Receives the progress of long work, and can cancel it. */
export interface ProgressListener {
  progress?(fraction: number): void;
  isCancelled?(): boolean;
}

/** Work that can be paused wherever it yields. It yields its progress, if it knows that. */
export type Steps<Result = void> = Generator<number | undefined, Result, unknown>;

/** Runs all the steps without a pause, for work that is known to be short. */
export function atOnce<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** A timer waits a millisecond or more. Node can resume as soon as other work has had its turn. */
const soon = (resume: () => void) =>
  ((globalThis as { setImmediate?: (resume: () => void) => unknown }).setImmediate ?? setTimeout)(resume);

/** Lets long work give the thread back every few milliseconds. */
export class TimeSlicer {
  private sinceMs = performance.now();

  constructor(private readonly watcher: ProgressListener = {}) {}

  /** Rejects when the work has been cancelled. */
  readonly pause = async (fraction?: number): Promise<void> => {
    if (performance.now() - this.sinceMs < SLICE_MS) return;
    if (fraction !== undefined) this.watcher.progress?.(fraction);
    await new Promise<void>((resume) => soon(resume));
    if (this.watcher.isCancelled?.()) throw new InputError('Cancelled.');
    this.sinceMs = performance.now();
  };

  async finish<Result>(steps: Steps<Result>): Promise<Result> {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      await this.pause(step.value);
    }
  }
}
