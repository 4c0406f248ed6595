// Reading the commands that `make --dry-run --print-directory` prints.
import { joinPath } from '../../common/paths';
import { CROSS_COMPILER } from './builder';

export interface DryRun {
  /** The whole paths of the sources that would be compiled. */
  units: string[];
  /** The files that would be linked, as the Makefile spells them and as whole paths. */
  linked: { target: string; path: string }[];
  /** The folders that make would work in. */
  folders: string[];
}

const DIRECTORY = /^\S*make\S*: (Entering|Leaving) directory [`'](.*)'$/;
const WORD = /(?:"[^"]*"|'[^']*'|[^\s"';&|])+/g;
const CHANGES_FOLDER = /^\s*cd ("[^"]*"|[^\s;&]+) *(?:&&|;)/;
const DOES_NOT_LINK = /^-(?:c|E|S|M|MM|-version)$/;

export const isCompiled = (path: string) => /\.(?:c|cc|cpp|cxx|s)$/i.test(path);

export function readDryRun(output: string, top: string): DryRun {
  const run: DryRun = { units: [], linked: [], folders: [top] };
  const entered: string[] = [];
  for (const line of output.replace(/\\\r?\n/g, ' ').split(/\r?\n/)) {
    const [, verb = '', named = ''] = DIRECTORY.exec(line) ?? [];
    if (verb === 'Leaving') entered.pop();
    else if (verb) entered.push(named);
    // make names the top folder by its real path, which differs from the user's behind a symbolic link.
    const inner = entered.at(-1) ?? top;
    const current = inner.startsWith(entered[0]) ? top + inner.slice(entered[0].length) : inner;
    const changedTo = CHANGES_FOLDER.exec(line)?.[1];
    const folder = changedTo ? joinPath(current, changedTo.replaceAll('"', '')) : current;
    if (!run.folders.includes(folder)) run.folders.push(folder);
    if (!CROSS_COMPILER.test(line)) continue;
    const words = Array.from(line.matchAll(WORD), ([word]) => word.replace(/["']/g, ''));
    const sources = words.filter((word) => isCompiled(word) && !word.startsWith('-'));
    run.units.push(...sources.map((source) => joinPath(folder, source)));
    const target = words.includes('-o') ? words.at(words.indexOf('-o') + 1) : undefined;
    if (target && !words.some((word) => DOES_NOT_LINK.test(word)))
      run.linked.push({ target, path: joinPath(folder, target) });
  }
  return run;
}
