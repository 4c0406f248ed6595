// A sketch's project file, as arduino-cli's internal/arduino/sketch/profiles.go reads it.
import { type Files, readText } from '../common/files';
import { joinPath } from '../common/paths';
import { fieldsOf, parseYaml, textOf } from './yaml';

export interface Profile {
  name: string;
  fqbn: string;
  platforms: unknown;
  libraries: unknown;
}

export interface SketchYaml {
  /** The board of the default profile, or else the default board. */
  usual?: string;
  /** Every board that is named, with the default first. */
  all: string[];
  /** The default profile comes first. */
  profiles: Profile[];
  /** arduino-cli takes the default profile without being asked. */
  hasDefaultProfile: boolean;
  namesPort: boolean;
}

export function parseSketchYaml(text: string, file: string): SketchYaml {
  const top = fieldsOf(parseYaml(text, file));
  const entries = Object.entries(fieldsOf(top.profiles)).map(([name, value]) => ({
    name,
    fields: fieldsOf(value),
  }));
  const listed = entries.flatMap(({ name, fields: { fqbn, platforms, libraries } }) =>
    typeof fqbn === 'string' && /^[\w.-]+$/.test(name) ? [{ name, fqbn, platforms, libraries }] : [],
  );
  const chosen = listed.filter(({ name }) => name === top.default_profile);
  const usual = chosen.at(0)?.fqbn ?? textOf(top.default_fqbn);
  return {
    usual,
    all: [...(usual ? [usual] : []), ...listed.map(({ fqbn }) => fqbn)],
    profiles: [...new Set([...chosen, ...listed])],
    hasDefaultProfile: chosen.length > 0,
    namesPort: [top.default_port, ...entries.map(({ fields }) => fields.port)].some(textOf),
  };
}

/** A sketch without the file gets what an empty one would say. */
export async function readSketchYaml(folder: string, files: Files): Promise<SketchYaml> {
  for (const path of ['sketch.yaml', 'sketch.yml'].map((name) => joinPath(folder, name))) {
    const text = await readText(files, path).catch(() => undefined);
    if (text !== undefined) return parseSketchYaml(text, path);
  }
  return parseSketchYaml('', folder);
}

/** The profile for a board: one for that very board, or else one for the same package of boards. */
export function profileFor(
  board: string,
  { profiles, usual, hasDefaultProfile }: SketchYaml,
): Profile | undefined {
  const sharesStart = (parts: number, fqbn = '') =>
    fqbn.split(':', parts).join() === board.split(':', parts).join();
  // With default_fqbn alone, the user's own builds take the installed libraries too.
  if (!hasDefaultProfile && sharesStart(2, usual)) return undefined;
  return [4, 3, 2].flatMap((parts) => profiles.filter(({ fqbn }) => sharesStart(parts, fqbn))).at(0);
}

/** A sketch.yaml for a copy of the sketch in `folder`, with this one profile. JSON is valid YAML. */
export function yamlForCopy({ name, fqbn, platforms, libraries }: Profile, folder: string): string {
  // Only texts are carried over, since YAML's aliases can make a value contain itself.
  const carried = (list: unknown) =>
    (Array.isArray(list) ? list : []).map((item: unknown) => {
      const pairs = Object.entries(fieldsOf(item)).flatMap(([key, value]) =>
        typeof value === 'string' ? [[key, key === 'dir' ? joinPath(folder, value) : value] as const] : [],
      );
      return textOf(item) ?? Object.fromEntries(pairs);
    });
  const [pinned, wanted] = [carried(platforms), carried(libraries)];
  const profile = { fqbn, ...(pinned.length > 0 && { platforms: pinned }), libraries: wanted };
  return JSON.stringify({ profiles: { [name]: profile } }, undefined, 2);
}
