import { distance } from 'fastest-levenshtein';
import { version } from '../../package.json';

/** Lines and columns count from 1. */
export interface Place {
  file: string;
  line?: number;
  column?: number;
}

/** A word that is not known, and the known one that was probably meant. */
export interface Suggestion {
  written: string;
  meant: string;
}

/** A fault in what the user supplied. Its message names the cure, and it is shown without a stack. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly place?: Place,
    readonly suggestion?: Suggestion,
  ) {
    super(message);
  }

  /** Returns this error with a place in a file, for a caller that knows the place. */
  placedAt(place: Place | undefined): InputError {
    return new InputError(this.message, place, this.suggestion);
  }
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** Any exception but an `InputError` is a bug of ours, so the text asks for a report and holds what that needs. */
function describeBug(error: unknown): string {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const place = /^\s+at .*?([^\\/\s(]+:\d+:\d+)\)?$/m.exec(stack)?.[1];
  const details = `${error instanceof Error ? `${error.name}: ` : ''}${messageOf(error)}${place ? `, at ${place}` : ''}`;
  return (
    'The LCD Debugger failed. This is a fault of ours, and not of your program. ' +
    `Please report it with your program, its options and this text: version ${version}, ${details}`
  );
}

/** Gives `file:line:column: message` for an input error, and a request for a report for anything else. */
export function describeError(error: unknown): string {
  if (!(error instanceof InputError)) return describeBug(error);
  if (!error.place) return error.message;
  const { file, line, column } = error.place;
  return `${[file, line, column].filter((part) => part !== undefined).join(':')}: ${error.message}`;
}

/** The candidate that is closest to the word, if any is close. */
export function suggest(word: string, candidates: Iterable<string>): Suggestion | undefined {
  let best = '';
  let bestDistance = word.length <= 2 ? 2 : Math.max(3, word.length / 3);
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best ? { written: word, meant: best } : undefined;
}

const hintOf = (suggestion?: Suggestion) => (suggestion ? ` Did you mean '${suggestion.meant}'?` : '');

/** " Did you mean 'x'?" or nothing, for a word that is in no file and so can have no quick fix. */
export const didYouMean = (word: string, candidates: Iterable<string>) => hintOf(suggest(word, candidates));

/** An error that carries its suggestion. `describe` is given " Did you mean 'x'?", or nothing. */
export const misspelt = (suggestion: Suggestion | undefined, describe: (hint: string) => string) =>
  new InputError(describe(hintOf(suggestion)), undefined, suggestion);
