// A platformio.ini with its extra_configs, as ProjectConfigBase.read in PlatformIO Core reads them.
import { type Files, readText } from '../common/files';
import { joinPath } from '../common/paths';
import { type Computer, expand } from './computer';
import { glob } from './glob';
import { extraConfigsOf } from './platformio';

const MAX_FILES = 100;

/** Where folders cannot be listed, only the extra files that are named in full are found. */
export type IniFolders = Pick<Computer, 'list'> & Partial<Pick<Computer, 'environment'>>;

/** The texts of the project's settings, joined in the order in which each overrides those before it. */
export async function readPlatformioIni(
  folder: string,
  files: Files,
  folders: IniFolders = { list: () => Promise.resolve([]) },
): Promise<string> {
  const main = joinPath(folder, 'platformio.ini');
  const home = expand(['$HOME'], folders.environment ?? {}).at(0) ?? '~';
  const [seen, searched] = [new Set([main]), new Set<string>()];
  let text = await readText(files, main);
  // An extra file may name more of them. Every pattern starts at the project's folder.
  async function addExtras(): Promise<void> {
    for (const pattern of extraConfigsOf(text).slice(0, MAX_FILES)) {
      if (searched.has(pattern)) continue;
      searched.add(pattern);
      const isInHome = /^~[\\/]/.test(pattern);
      for (const path of await glob(isInHome ? home : folder, pattern.slice(isInHome ? 2 : 0), folders)) {
        if (seen.has(path) || seen.size > MAX_FILES) continue;
        seen.add(path);
        text += `\n${await readText(files, path).catch(() => '')}`;
        await addExtras();
      }
    }
  }
  await addExtras();
  return text;
}
