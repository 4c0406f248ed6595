// Whether a program drives another wiring than the one that it was given.
import type { TimeSlicer } from '../../common/time-slicer';
import { InputError } from '../../common/input-error';
import { differingRoles, inPrintedNames, sharesBus } from '../../board/mismatch';
import { adapterOf, type Wiring } from '../../board/wiring';
import { GlassTrial } from './glass-trial';
import { findWirings, type TrialProgram } from './probe';

/** Finds the wiring that the program drives. Returns nothing if that is the given one, or if the given one works too. */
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
