// cmd.exe and PowerShell pass `*.test.lcd` on as it is, so the command has to expand it.
import * as disk from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

const WILDCARD = /[*?]/;

const exists = (path: string) =>
  disk.stat(path).then(
    () => true,
    () => false,
  );

/** The paths that `*` and `?` match. As in a POSIX shell, a pattern that matches nothing stays as it is. */
export async function expandPattern(path: string): Promise<string[]> {
  const found = await matching(path);
  return found.length > 0 ? found : [path];
}

async function matching(path: string): Promise<string[]> {
  if (await exists(path)) return [path];
  if (!WILDCARD.test(path) || dirname(path) === path) return [];
  const pattern = basename(path);
  const source = pattern.replace(/\*+|[?.+^${}()|[\]\\]/g, (sign) =>
    sign.startsWith('*') ? '.*' : sign === '?' ? '.' : `\\${sign}`,
  );
  const name = new RegExp(`^${source}$`, process.platform === 'win32' ? 'iu' : 'u');
  const isWanted = (entry: string) => name.test(entry) && entry.startsWith('.') === pattern.startsWith('.');
  const found: string[] = [];
  for (const folder of await matching(dirname(path))) {
    const entries = await disk.readdir(folder).catch(() => []);
    found.push(
      ...entries
        .filter(isWanted)
        .sort()
        .map((entry) => join(folder, entry)),
    );
  }
  return found;
}
