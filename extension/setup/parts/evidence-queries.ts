// The recognisers of parts share these searches of the source.
import type { Provenance } from '../../common/fact';
import type { Evidence } from '../../common/evidence';
import type { Device } from '../../board/device';
import type { Part, PartSlots } from '../../board/parts/part';
import { tryPin } from '../../board/parts/part-text';

export type RecognitionContext = PartSlots & { readonly evidence: Evidence };

/** A recogniser attaches what the program declares. It may return a device that watches for more during the run. */
export type Recogniser = (context: RecognitionContext) => Device | undefined;

/** Caches an answer, since every trial run asks the same question and searching a big program takes time. */
export function onceFor<Answer>(ask: (evidence: Evidence) => Answer): (evidence: Evidence) => Answer {
  const answers = new WeakMap<Evidence, Answer>();
  return (evidence) => {
    const answer = answers.get(evidence) ?? ask(evidence);
    answers.set(evidence, answer);
    return answer;
  };
}

const knownMentions = onceFor(() => new Map<string, boolean>());

export function mentions(evidence: Evidence, pattern: RegExp): boolean {
  const known = knownMentions(evidence);
  const isFound =
    known.get(String(pattern)) ??
    (pattern.test(evidence.source) || evidence.symbols.some((symbol) => pattern.test(symbol)));
  known.set(String(pattern), isFound);
  return isFound;
}

/** Many things look alike on a line, so a source that has no word for the part rules it out. */
export const mayHave = (evidence: Evidence, pattern: RegExp) =>
  evidence.source === '' || mentions(evidence, pattern);

/** A constant's value or values, or else the word itself. */
export function valuesOf({ constants }: Evidence, word: string): readonly string[] {
  const value = constants.get(word) ?? word;
  return typeof value === 'string' ? [value] : value;
}

/** The line of a pin as the source writes it, unless the module or a part has it. */
export function freeLine(context: RecognitionContext, word: string | undefined): number | undefined {
  if (word === undefined) return undefined;
  const values = valuesOf(context.evidence, word);
  const line = values.length === 1 ? tryPin(() => context.board.pinout.find(values[0])) : undefined;
  return line !== undefined && context.isFree(line) ? line : undefined;
}

/** The arguments of each object that is declared of such a class from an Arduino library. */
export const declarations = ({ calls, isPython }: Evidence, type: RegExp) =>
  isPython ? [] : calls.filter(({ callee }) => type.test(callee)).map(({ args }) => args);

/** The free lines that constants of such a name stand for. */
export function linesNamed(context: RecognitionContext, name: RegExp): number[] {
  const { constants, source } = context.evidence;
  // Outside Arduino a bare number is the bit of some port.
  const numbersArePins = /\b(pinMode|digitalRead)\b/.test(source);
  const words = [...constants].filter(
    ([word, value]) => name.test(word) && (numbersArePins || /^P/.test(String(value))),
  );
  return [...new Set(words.flatMap(([word]) => freeLine(context, word) ?? []))];
}

/** Attaches a part whose options are all pins. */
export function attachOn(
  context: RecognitionContext,
  type: string,
  pins: Record<string, number | undefined>,
  from: Provenance,
): Part {
  const options = Object.entries(pins).flatMap(([option, line]) =>
    line === undefined ? [] : `${option}=${context.board.pinout.nameOf(line)}`,
  );
  return context.attach([type, ...options].join(' '), from);
}
