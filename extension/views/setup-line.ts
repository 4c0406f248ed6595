import type { PartView, RestingInput } from '../board/parts/controls';
import type { Fact } from '../common/fact';
import type { Setup } from '../common/setup';

const SOURCES = {
  given: 'given',
  project: 'from the project',
  program: 'from the program',
  traffic: 'from the traffic',
  assumed: 'assumed',
};

/** The set-up in one line, with where each fact is from. */
export function formatSetup({ module, rom, mcu, clock, crystal, wiring }: Setup): string {
  const spell = (fact: Fact<string> | undefined, label = '') =>
    fact ? [`${label}${fact.value} (${SOURCES[fact.from]})`] : [];
  return `Set-up: ${[...spell(module), ...spell(rom, 'ROM '), ...spell(mcu), ...spell(clock), ...spell(crystal, 'crystal '), ...spell(wiring)].join(' · ')}`;
}

/** Lists the parts on the board, one to a line, each as the option `part` spells it. */
export const formatParts = (parts: readonly Pick<PartView, 'type' | 'wiring' | 'from'>[]): string[] =>
  parts.map(
    ({ type, wiring, from }) => `Part: ${[type, wiring].filter(Boolean).join(' ')} (${SOURCES[from]})`,
  );

/** Lists where the inputs rest. A guess comes with the option that changes it. */
export const formatInputs = (inputs: readonly RestingInput[]): string[] =>
  inputs.map(({ pin, rests, from }) => {
    const isGuess = from === 'assumed' || from === 'traffic';
    const change = `. To change it: --part "button pin=${pin} rests=${rests === 'high' ? 'low' : 'high'}"`;
    return `Input: ${pin} rests ${rests} (${SOURCES[from]})${isGuess ? change : ''}`;
  });
