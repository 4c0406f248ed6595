// Compares the wiring of a board with the wiring that its program drives.
import { findPort } from './adapters/table';
import type { Pinout } from './mcu';
import { adapterOf, I2C_ROLES, type PinNames, ROLES, SHIFT_ROLES, UNKNOWN_LINE, type Wiring } from './wiring';

export interface Mismatch {
  driven: Wiring;
  /** `driven`, as the user would give it. */
  spelled: string;
  /** Where the given wiring is from: `the options`, `diagram.json`. */
  givenBy: string;
}

type AnyRole = keyof PinNames;

const ALL_ROLES = [...Object.keys(ROLES), ...I2C_ROLES, ...SHIFT_ROLES] as AnyRole[];
/** A board may do without these: R/W if the program never reads, and E2 to show half of a 40x4. */
const OPTIONAL: readonly AnyRole[] = ['rw', 'e2'];

/** The wiring with each pin under the one name that the board or the adapter prints. */
export function inPrintedNames(wiring: Wiring, pinout: Pinout): Wiring {
  const adapter = adapterOf(wiring);
  const print = (role: string, name: string) => {
    if (role === 'backlight' || name === UNKNOWN_LINE) return name;
    return adapter && role in ROLES
      ? adapter.ports[findPort(adapter, name)]
      : pinout.nameOf(pinout.find(name));
  };
  const pins = Object.entries(wiring.pins).map(([role, name]) => [role, print(role, name)] as const);
  return { ...wiring, pins: Object.fromEntries(pins) };
}

/** Both wirings must be in printed names. */
export function differingRoles({ pins: wired }: Wiring, { pins: driven }: Wiring): AnyRole[] {
  // Which half of a 40x4 is the upper one is a guess.
  const areHalvesSwapped = wired.e === driven.e2;
  const roles = ALL_ROLES.filter(
    (role) =>
      driven[role] !== undefined &&
      driven[role] !== wired[role] &&
      role !== 'backlight' &&
      driven[role] !== UNKNOWN_LINE &&
      !(OPTIONAL.includes(role) && wired[role] === undefined) &&
      !(areHalvesSwapped && (role === 'e' || role === 'e2')),
  );
  return roles.length === 0 && driven.rw !== undefined && wired.rw === undefined ? ['rw'] : roles;
}

/** Whether the wired module is strobed by the very traffic that is meant for the other. */
export function sharesBus(wired: Wiring, driven: Wiring): boolean {
  if (wired.i2c !== undefined || driven.i2c !== undefined) return wired.i2c === driven.i2c;
  const strobeOf = ({ pins }: Wiring) => pins.latch ?? pins.e;
  return Object.values(driven.pins).includes(strobeOf(wired) ?? '');
}
