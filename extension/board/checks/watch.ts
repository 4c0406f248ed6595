import type { Findings, Mark } from '../../checks/findings';
import type { WiredBoard } from '../wired-board';

/** What a check of the board is given. */
export interface BoardCheckContext {
  board: WiredBoard;
  findings: Findings;
  /**
   * The user's line that the processor is on, and the time. It is too slow to ask at every edge.
   * `beneathInterrupts` is for I2C, where a handler carries out what the main program has asked for.
   */
  here: (beneathInterrupts?: boolean) => Mark;
}

/** A role of the option `pins`, as the module's datasheet prints it. */
export function labelOf(role: string): string {
  if (['data', 'clock', 'latch'].includes(role)) return `the shift register's ${role}`;
  return role === 'rw' ? 'R/W' : role.toUpperCase().replace(/^D(?=\d)/, 'DB');
}
