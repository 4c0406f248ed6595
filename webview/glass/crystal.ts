/** The rise and fall time from the datasheets. */
export const SMEAR_MS = 150;

/** Dots that take time to follow their drive. */
export class Crystal {
  levels: Float32Array = new Float32Array();
  private drive: Float32Array = this.levels;
  private timeMs = 0;

  /** Sets what the dots head for from `nowMs` on, and returns whether any is still on its way. */
  follow(drive: Float32Array, nowMs: number): boolean {
    if (drive.length !== this.levels.length) return this.jumpTo(drive, nowMs);
    const { levels } = this;
    const step = (nowMs - this.timeMs) / SMEAR_MS;
    let turning = false;
    for (let index = 0; index < levels.length; index++) {
      const distance = this.drive[index] - levels[index];
      levels[index] =
        Math.abs(distance) <= step ? this.drive[index] : levels[index] + Math.sign(distance) * step;
      turning ||= levels[index] !== drive[index];
    }
    this.drive = drive;
    this.timeMs = nowMs;
    return turning;
  }

  jumpTo(drive: Float32Array, nowMs: number): false {
    this.levels = drive.slice();
    this.drive = drive;
    this.timeMs = nowMs;
    return false;
  }
}
