// A program whose watches, conditions and console are in its own language. The display's names stay in reach.
import { InputError } from '../common/input-error';
import type { ExpressionLanguage } from './source';

/** The text does not parse in the program's language, or has a name that the program lacks. */
export class NotUnderstood extends InputError {}

/** What the program's language does not understand may be meant for the display. */
export function inEither<Result>(
  language: ExpressionLanguage | undefined,
  own: (language: ExpressionLanguage) => Result,
  script: () => Result,
): Result {
  if (!language) return script();
  try {
    return own(language);
  } catch (error) {
    if (!(error instanceof NotUnderstood)) throw error;
    try {
      return script();
    } catch (second) {
      throw second instanceof InputError ? error : second;
    }
  }
}
