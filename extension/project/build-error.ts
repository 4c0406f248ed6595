// Reading what a compiler and a linker print.
import { describeError, InputError, type Place } from '../common/input-error';
import { joinPath } from '../common/paths';
import { SEE_DOCTOR } from '../protocol-doctor';

export interface CompilerMessage {
  /** A message about the whole program has no place. */
  place?: Place;
  message: string;
}

/** A build that failed. Its message is the whole story, and `diagnostics` has each error at its place. */
export class BuildError extends InputError {
  constructor(
    readonly summary: string,
    readonly diagnostics: CompilerMessage[],
    leadsToDoctor = false,
  ) {
    const lines = diagnostics.map(({ message, place }) => describeError(new InputError(message, place)));
    const more = lines.length > MAX_SHOWN ? [`and ${lines.length - MAX_SHOWN} more`] : [];
    super([summary, ...lines.slice(0, MAX_SHOWN), ...more].join('\n') + (leadsToDoctor ? SEE_DOCTOR : ''));
  }
}

const MAX_SHOWN = 10;
const COMPILER_ERROR = /^(\S.*?):(\d+):(?:(\d+):)? (?:fatal )?error: (.*)/i;
const LINKER_ERROR =
  /^(?:\S*ld(?:\.exe)?: )?(?:(\S.*?):(\d+): |.*: )((?:undefined reference to|multiple definition of) .*)/;
const ALTERNATIVE = /: note: suggested alternative: ['‘]([\w:]+)['’]/;
const SIZE_ERROR =
  /(region [`']\w+' overflowed.*|section .* is not within region .*)|^(Sketch too big|Not enough memory);/;

/** gcc gives line 0 for a fault of a whole file, and `#line` may give any number. */
const counted = (digits: string) => Math.min(Math.max(Number(digits), 1), 2 ** 31 - 1);

export const placeOf = (folder: string, file: string, line: string, column?: string): Place => ({
  file: joinPath(folder, file),
  line: counted(line),
  ...(column && { column: counted(column) }),
});

/** Paths are as seen from `folder`, where the tool ran. */
export function readErrors(output: string, folder: string): CompilerMessage[] {
  const lines = output.split(/\r?\n/).map((whole) => whole.slice(0, 2000));
  const errors = lines.flatMap((text, index): CompilerMessage[] => {
    const compiler = COMPILER_ERROR.exec(text);
    if (compiler) {
      const place = placeOf(folder, compiler[1], compiler[2], compiler[3]);
      // gcc 7 and 8 put in a note what later ones add to the error. The source line and a caret stand between.
      const next = lines.slice(index + 1, index + 5).find((line) => /^\S/.test(line));
      const alternative = ALTERNATIVE.exec(next ?? '')?.[1];
      return [{ place, message: compiler[4] + (alternative ? `; did you mean '${alternative}'?` : '') }];
    }
    const linker = LINKER_ERROR.exec(text);
    if (linker)
      return [
        {
          ...(linker[1] && !linker[1].endsWith('>') && { place: placeOf(folder, linker[1], linker[2]) }),
          message: linker[3],
        },
      ];
    const size = SIZE_ERROR.exec(text);
    return size ? [{ message: size[1] || size[2] }] : [];
  });
  return [...new Map(errors.map((error) => [JSON.stringify(error), error])).values()];
}
