// A build programs a device only when the user has said so.
import type { Tools } from '../computer';
import type { Choose, Obstacle } from './builder';
import { programmerIn } from './programmers';
import { refusedIn } from './wrappers';

type Result = Awaited<ReturnType<Tools['run']>>;

export const wouldProgram = (programmer: string): Obstacle => ({
  obstacle: `The project's default target would program a device (${programmer}), so it was not built. Move that step to a target of its own, or build the project yourself.`,
});

/** `safeTarget` builds the firmware alone. Resolves to nothing if nothing may be built. */
export async function askAboutProgramming(programmer: string, choose?: Choose, safeTarget?: string) {
  const choices = [
    ...(safeTarget ? [{ label: `Build only ${safeTarget}`, answer: 'safe' as const }] : []),
    { label: 'Do not build', answer: undefined },
    { label: 'Build, and program the device', answer: 'program' as const },
  ];
  const index = await choose?.(
    `The default target would program a device (${programmer})`,
    choices.map(({ label }) => label),
  );
  return index === undefined ? undefined : choices[index].answer;
}

/** If a wrapper kept `first` from starting a programmer, asks whether to build `again` with the wrappers open. */
export async function askIfRefused(
  first: Result,
  again: () => Promise<Result>,
  choose?: Choose,
): Promise<Result | Obstacle> {
  const refused = refusedIn(first.output);
  if (!refused) return first;
  const name = programmerIn(refused) ?? refused;
  if (!(await askAboutProgramming(name, choose))) return wouldProgram(name);
  const { ok, output } = await again();
  // The first run has printed the warnings of what it compiled.
  return { ok, output: `${first.output}\n${output}` };
}
