// The Arduino tools rebuild only what is newer than its object file, and an unzipped library keeps its old dates.
// So the content of every file that an object was made from is compared with that at the last build.
import { type Files, readText } from '../common/files';
import { joinPath, pathKey } from '../common/paths';
import { type Computer, pathsIn, type Tools } from './computer';

const RECORD = 'checksums.txt';

/** The files that a compiler's `.d` file lists after the colon, with make's escapes undone. */
export function prerequisitesIn(rule: string): string[] {
  const list = /:(?:\s|$)(.*)/.exec(rule.replace(/\\\r?\n/g, ' '))?.[1] ?? '';
  return (list.match(/(?:\\ |[^ \t])+/g) ?? []).map((word) => word.replace(/\\([ #])|\$(\$)/g, '$1$2'));
}

async function rulesBelow(folder: string, computer: Computer): Promise<string[]> {
  const inside = await pathsIn(folder, computer);
  const found = inside.map(async (path) => (path.endsWith('.d') ? [path] : rulesBelow(path, computer)));
  return (await Promise.all(found)).flat();
}

/** Runs `build`, once the objects in `output` whose sources have changed are gone. */
export async function withoutStaleObjects<Result>(
  output: string,
  { computer, tools, files }: { computer: Computer; tools: Tools; files: Files },
  build: () => Promise<Result>,
): Promise<Result> {
  const read = (path: string) => readText(files, path).catch(() => '');
  // Each file is read once, so an edit that is made during the build is seen by the next one.
  const checksums = new Map<string, string | undefined>();
  async function objectsNow(): Promise<Map<string, string>> {
    const objects = new Map<string, string>();
    for (const rule of await rulesBelow(output, computer)) {
      // What is in the build's own folder was written by the tool, and has a true date.
      const sources = prerequisitesIn(await read(rule)).filter(
        (path) => !pathKey(path).startsWith(`${pathKey(output)}/`),
      );
      for (const path of sources)
        if (!checksums.has(path)) checksums.set(path, computer.md5?.(await read(path)));
      objects.set(rule, computer.md5?.([rule, ...sources.map((path) => checksums.get(path))].join()) ?? '');
    }
    return objects;
  }
  // The record lies beside the build's folder, which the tools empty when their options change.
  const folder = `${output}-sources`;
  const record = (objects: Map<string, string>) =>
    tools.fill(folder, new Map([[RECORD, new TextEncoder().encode([...objects.values()].join('\n'))]]));

  const known = new Set((await read(joinPath(folder, RECORD))).split('\n'));
  const objects = await objectsNow();
  for (const [rule, checksum] of objects) {
    if (known.has(checksum)) continue;
    objects.delete(rule);
    await Promise.all([rule, rule.replace(/d$/, 'o')].map((path) => tools.discard(path)));
  }
  // A build that is stopped must not leave a record of objects that it has replaced.
  await record(objects);
  const result = await build();
  await record(await objectsNow());
  return result;
}
