import type { Check } from '../../checks/check';
import type { Findings, Mark } from '../../checks/findings';
import type { Device } from '../device';
import type { WiredBoard } from '../wired-board';

/** A check of the board is also attached as a device, and so hears of its lines and of the I2C bus. */
export interface BoardCheck extends Check, Device {}

/** What a check of the board is given. */
export interface BoardCheckContext {
  board: WiredBoard;
  findings: Findings;
  /**
   * The user's line that the processor is on, and the time. This is too slow to call at every edge.
   * `beneathInterrupts` is for I2C, where a handler carries out what the main program has asked for.
   */
  here: (beneathInterrupts?: boolean) => Mark;
}

/** A role of the option `pins`, as the module's datasheet prints it. */
export function labelOf(role: string): string {
  if (['data', 'clock', 'latch'].includes(role)) return `the shift register's ${role}`;
  return role === 'rw' ? 'R/W' : role.toUpperCase().replace(/^D(?=\d)/, 'DB');
}
