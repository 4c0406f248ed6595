// Advice to install something, in commands that this computer has.
import { baseName, pathKey } from '../common/paths';
import type { Remedy } from '../protocol-doctor';
import type { Computer } from './computer';
import { findProgram } from './find-program';
import { managers, packages } from './packages.json';

export type Installable = keyof typeof packages;

export const sentenceOf = ({ words, command }: Remedy) => (command ? `${words}: ${command}` : words);

/** With the first package manager that is here and has the package. */
export async function howToInstall(what: Installable, computer: Computer): Promise<Remedy> {
  const names: Partial<Record<string, string>> = packages[what].names;
  for (const [manager, rule] of Object.entries(managers)) {
    const name = names[manager] ?? names[`${manager} on ${computer.platform}`];
    if (!name || !rule.on.includes(computer.platform) || !(await findProgram(manager, computer))) continue;
    const sudo = 'needsRoot' in rule && (await findProgram('sudo', computer)) ? 'sudo ' : '';
    return { words: 'Install it with', command: `${sudo}${rule.command} ${name}` };
  }
  // On Linux the Arduino IDE usually comes as an AppImage, which hides its arduino-cli.
  const known: { otherwise: string; otherwiseOnLinux?: string } = packages[what];
  return { words: (computer.platform === 'linux' ? known.otherwiseOnLinux : undefined) ?? known.otherwise };
}

/** A path as one word of a command: for PowerShell on Windows, and elsewhere for sh. */
export function quoted(path: string, { platform }: Computer): string {
  if (platform !== 'win32') return /^[\w./:+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
  // PowerShell takes typographic quotes for quotes too.
  return /^[\w./\\:+-]+$/.test(path) ? path : `'${path.replace(/['‘’‚‛]/g, '$&$&')}'`;
}

/** Gives the command that starts a file, which is its bare name only if PATH leads to that very file. */
export async function typedAs(file: string, computer: Computer): Promise<string> {
  const name = baseName(file).replace(/\.(?:com|exe|bat|cmd)$/i, '');
  const onPath = await findProgram(name, computer);
  if (onPath && pathKey(onPath) === pathKey(file)) return name;
  const word = quoted(file, computer);
  return computer.platform === 'win32' && word !== file ? `& ${word}` : word;
}
