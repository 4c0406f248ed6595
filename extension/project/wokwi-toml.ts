// The builds that a wokwi.toml tells Wokwi to run.
import { parse } from 'smol-toml';
import { type Files, readText } from '../common/files';
import { joinPath } from '../common/paths';

/** The paths of its `elf` and `firmware`. A file that is absent or damaged names none, and the usual search goes on. */
export async function wokwiBuilds(folder: string, files: Files): Promise<string[]> {
  const settings: unknown = await readText(files, joinPath(folder, 'wokwi.toml'))
    .then((text) => parse(text.replace(/^\ufeff/, '')).wokwi)
    .catch(() => undefined);
  const { elf, firmware } = (settings ?? {}) as Record<string, unknown>;
  return [elf, firmware].flatMap((path) =>
    typeof path === 'string' && path ? joinPath(folder, path.replaceAll('\\', '/')) : [],
  );
}
