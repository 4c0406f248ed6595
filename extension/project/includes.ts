// Pins and sizes are often macros in a header, which debug information does not name.
import type { TimeSlicer } from '../common/time-slicer';
import { type Files, readText } from '../common/files';
import { baseName, folderOf, joinPath } from '../common/paths';
import { foldersAround } from './source-files';

const MAX_FILES = 400;
const MAX_LOOK_UPS = 8000;
const MAX_FOLDERS = 4;
const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*(?:"([^"\r\n]+)"|<([^<>\r\n]+)>)/gm;
/** PlatformIO has `include` beside `src`, and CubeMX `Inc` beside `Src`. */
const HEADER_FOLDERS = ['include', 'Inc', 'inc'];

/** The texts of the files and of the headers that they include, by their paths. */
export async function readWithIncludes(
  paths: string[],
  files: Files,
  slicer: TimeSlicer,
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  const tried = new Set<string>();
  const canRead = async (path: string) => {
    if (!tried.has(path) && tried.size < MAX_LOOK_UPS && texts.size < MAX_FILES) {
      tried.add(path);
      const text = await readText(files, path).catch(() => undefined);
      if (text !== undefined) texts.set(path, text);
    }
    return texts.has(path);
  };
  for (const path of paths) await canRead(path);
  const sourceFolders = [...new Set(paths.map(folderOf))].slice(0, MAX_FOLDERS);
  const headerFolders = headerFoldersOf(paths);
  for (const [path, text] of texts) {
    const quotedFolders = [folderOf(path), ...sourceFolders, ...headerFolders];
    for (const [, quoted, bracketed] of text.matchAll(INCLUDE)) {
      await slicer.pause();
      for (const folder of quoted ? quotedFolders : headerFolders)
        if (await canRead(joinPath(folder, quoted || bracketed))) break;
    }
  }
  return texts;
}

function headerFoldersOf(paths: string[]): string[] {
  const isSrc = (folder: string) => /^src$/i.test(baseName(folder));
  const sourceRoots = new Set(paths.flatMap((path) => foldersAround(path).find(isSrc) ?? []));
  // A project's own `src` lies above those of its libraries.
  return [...sourceRoots]
    .sort((a, b) => a.length - b.length)
    .slice(0, MAX_FOLDERS)
    .flatMap((root) => HEADER_FOLDERS.map((name) => joinPath(root, `../${name}`)));
}
