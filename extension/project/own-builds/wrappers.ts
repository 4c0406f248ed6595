// Small scripts that stand before the real programs on a build's path. Windows cannot run them.
import { InputError } from '../../common/input-error';
import { baseName, folderOf, joinPath } from '../../common/paths';
import type { BuildContext } from '../build-context';
import type { Environment } from '../computer';
import { COMPILERS, ENGLISH, findBuildProgram, LINES, RANGE_WARNING } from '../toolchains/build-programs';
import { NAMES_PROGRAMMER, ONLY_MENTIONS, PROGRAMMERS } from './programmers';

const REFUSAL = 'lcdsim did not start:';

/** The command that a wrapper kept from running, if a build's output tells of one. */
export const refusedIn = (output: string) => new RegExp(`^${REFUSAL} *(.*)`, 'm').exec(output)?.[1];

const PROGRAMMER = `[ -n "$LCDSIM_MAY_PROGRAM" ] && PATH=$LCDSIM_PATH exec "\${0##*/}" "$@"
echo "${REFUSAL} \${0##*/}" >&2
exit 1`;

/** gcc refuses stabs together with DWARF, so a flag for stabs is dropped. */
const COMPILER = `for word do
  shift
  case $word in -gstabs*) ;; *) set -- "$@" "$word" ;; esac
done
PATH=$LCDSIM_PATH exec "\${0##*/}" "$@" ${LINES} ${RANGE_WARNING.join(' ')}`;

/** Make runs this script as its shell, so it sees every command, even a programmer that is named by its whole path. */
const SHELL = `for command do :; done
found=$(printf '%s\\n' "$command" | tr ';&|(\`' '\\n\\n\\n\\n\\n' | grep -Ev "$LCDSIM_MENTIONS" | grep -Ei "$LCDSIM_NAMES")
[ -n "$found" ] && echo "${REFUSAL} $found" >&2 && exit 1
[ -x /bin/bash ] && exec /bin/bash "$@"
exec /bin/sh "$@"`;

export interface Wrappers {
  /** With `addsFlags`, the compilers give lines and warnings whatever a Makefile tells them. */
  environment(options?: { mayProgram?: boolean; addsFlags?: boolean }): Environment;
  /** The arguments that make GNU make run its commands through the checking shell. */
  checkedShell: string[];
}

/** Resolves to nothing if there is no compiler. */
export async function prepareWrappers(context: BuildContext): Promise<Wrappers | undefined> {
  const { computer, cache } = context;
  const found = await Promise.all(COMPILERS.map((name) => findBuildProgram(name, computer)));
  const folders = found.flatMap((file) => (file ? folderOf(file) : []));
  if (folders.length === 0) return undefined;
  const isWindows = computer.platform === 'win32';
  const path = [computer.environment.PATH ?? [], ...folders].flat().join(isWindows ? ';' : ':');
  const make = await findBuildProgram('make', computer);
  const plain = {
    ...ENGLISH,
    PATH: path,
    // A make that has started us must not pass its own flags and goals on.
    MAKEFLAGS: '',
    MAKELEVEL: '',
    // $(MAKE) would be make's whole path, which a shell splits at a space. The bare name leads to the same file.
    ...(make && { MAKE: baseName(make) }),
  };
  if (isWindows) return { environment: () => plain, checkedShell: [] };

  const [guards, compilers] = ['guards', 'compilers'].map((name) => joinPath(cache, name));
  const drivers = COMPILERS.filter((_, index) => found[index]).flatMap((c) => [c, c.replace(/cc$/, '++')]);
  await writeScripts(guards, [['shell', SHELL], ...PROGRAMMERS.map((name) => [name, PROGRAMMER])], context);
  await writeScripts(
    compilers,
    drivers.map((name) => [name, COMPILER]),
    context,
  );
  return {
    environment: ({ mayProgram, addsFlags } = {}) => ({
      ...plain,
      PATH: [guards, ...(addsFlags ? [compilers] : []), path].join(':'),
      LCDSIM_PATH: path,
      LCDSIM_MAY_PROGRAM: mayProgram ? 'yes' : '',
      LCDSIM_NAMES: NAMES_PROGRAMMER,
      LCDSIM_MENTIONS: ONLY_MENTIONS,
    }),
    checkedShell: [`SHELL=${joinPath(guards, 'shell').replaceAll(' ', '\\ ').replaceAll('$', '$$$$')}`],
  };
}

async function writeScripts(folder: string, scripts: string[][], { tools, isCancelled }: BuildContext) {
  const bytesOf = (text: string) => new TextEncoder().encode(`#!/bin/sh\n${text}\n`);
  await tools.fill(folder, new Map(scripts.map(([name, text]) => [name, bytesOf(text)])));
  const args = ['-c', 'PATH=$PATH:/bin:/usr/bin; chmod +x -- * && test -x "$0"', scripts[0][0]];
  if (!(await tools.run({ file: '/bin/sh', args }, folder, isCancelled)).ok)
    throw new InputError(`Programs cannot be run from ${folder}. Set XDG_CACHE_HOME to another folder.`);
}
