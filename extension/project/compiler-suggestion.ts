import { suggest, type Suggestion } from '../common/input-error';

const DID_YOU_MEAN = /; did you mean ['‘]([\w:]+)['’]\?/;
const QUOTED_NAME = /['‘](\w+)['’]/g;

/** The name that gcc or clang proposes in a message, and the one that it would replace. */
export function compilerSuggestion(message: string): Suggestion | undefined {
  const question = DID_YOU_MEAN.exec(message);
  if (!question) return undefined;
  const [, meant] = question;
  const names = Array.from(message.slice(0, question.index).matchAll(QUOTED_NAME), ([, name]) => name);
  // A message may name the class or the namespace too, before or after the unknown name.
  const written = names.length === 1 ? names[0] : suggest(meant, names)?.meant;
  return written === undefined ? undefined : { written, meant };
}
