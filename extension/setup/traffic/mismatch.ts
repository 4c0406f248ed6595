// Whether a program drives another wiring than the one that it was given.
import type { TimeSlicer } from '../../common/time-slicer';
import { InputError } from '../../common/input-error';
import { findPort } from '../../board/adapters/table';
import type { Pinout } from '../../board/mcu';
import {
  adapterOf,
  I2C_ROLES,
  type PinNames,
  ROLES,
  SHIFT_ROLES,
  UNKNOWN_LINE,
  type Wiring,
} from '../../board/wiring';
import { GlassTrial } from './glass-trial';
import { findWirings, type TrialProgram } from './probe';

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

/** What the program drives, unless that is the given wiring or the program gets by with it. */
export async function drivenInstead(
  program: TrialProgram,
  given: Wiring,
  slicer: TimeSlicer,
): Promise<Wiring | undefined> {
  const wired = inPrintedNames(given, program.pinout);
  // The search tries what is declared first, so a right wiring is settled at its first look.
  const expecting = { ...program, declared: () => [wired, ...program.declared()] };
  const found = await findWirings(expecting, {}, slicer).catch((error: unknown) => {
    if (error instanceof InputError) return [];
    throw error;
  });
  const candidates = found.map((wiring) => wiring.calledAs ?? wiring).filter(({ assumed }) => !assumed);
  const differs = (wiring: Wiring) =>
    adapterOf(wiring) !== adapterOf(wired) ||
    wiring.i2c !== wired.i2c ||
    differingRoles(wired, wiring).length > 0;
  if (candidates.length === 0 || !candidates.every(differs)) return undefined;
  // Some libraries find out what backpack they have, and take a little longer for it.
  const [driven] = candidates;
  const meant = await new GlassTrial(program, driven).openingText(slicer);
  const got = await new GlassTrial(program, wired).openingText(slicer, 2 * meant.endNs);
  return meant.text === got.text && (meant.text !== '' || sharesBus(wired, driven)) ? undefined : driven;
}
