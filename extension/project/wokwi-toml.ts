// The builds that a wokwi.toml tells Wokwi to run.
import { parse, TomlError } from 'smol-toml';
import { type Files, readText } from '../common/files';
import { joinPath } from '../common/paths';

/** `builds` are the paths of its `elf` and `firmware`. A damaged file names none, and `damage` says so. */
export async function readWokwiToml(
  folder: string,
  files: Files,
): Promise<{ builds: string[]; damage?: string }> {
  const file = joinPath(folder, 'wokwi.toml');
  const text = await readText(files, file).catch(() => '');
  try {
    const settings: unknown = parse(text.replace(/^\ufeff/, '')).wokwi;
    const { elf, firmware } = (settings ?? {}) as Record<string, unknown>;
    const named = [elf, firmware].flatMap((path) => (typeof path === 'string' && path ? path : []));
    return { builds: named.map((path) => joinPath(folder, path.replaceAll('\\', '/'))) };
  } catch (error) {
    const line = error instanceof TomlError ? `:${error.line}` : '';
    return {
      builds: [],
      damage: `${file}${line} is not valid TOML, so the build that it names was not looked for.`,
    };
  }
}

export const wokwiBuilds = async (folder: string, files: Files) =>
  (await readWokwiToml(folder, files)).builds;
