import { adapterOf, ROLES, SHIFT_ROLES, UNKNOWN_LINE } from '../wiring';
import type { WiredBoard } from '../wired-board';
import { labelOf } from './context';

/** A pin of the processor that the display depends on. */
export interface ModuleLine {
  role: string;
  line: number;
  /** `E (D11)`. */
  label: string;
  /** The line's pulses count, and not its level at a strobe. */
  isPulsed: boolean;
}

/** The module's wires, or a shift register's. The backlight is left out, since a timer may dim it. */
export function moduleLines({ wiring, pinout }: WiredBoard): ModuleLine[] {
  const isShifting = (role: string) => SHIFT_ROLES.some((each) => each === role);
  const isOnProcessor = (role: string) => (adapterOf(wiring) ? isShifting(role) : role !== 'backlight');
  const order = [...Object.keys(ROLES), ...SHIFT_ROLES];
  return Object.entries(wiring.pins)
    .sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))
    .filter(([role, name]) => isOnProcessor(role) && name !== UNKNOWN_LINE)
    .map(([role, name]) => {
      const line = pinout.find(name);
      const isPulsed = role === 'e' || role === 'e2' || isShifting(role);
      return { role, line, isPulsed, label: `${labelOf(role)} (${pinout.nameOf(line)})` };
    });
}
