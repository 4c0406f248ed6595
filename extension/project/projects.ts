// Finds the project that a source file belongs to.
import { type Files, readText } from '../common/files';
import { baseName, folderOf, joinPath, pathKey } from '../common/paths';
import type { Folders } from './computer';
import { sourceFolderOf } from './platformio';
import { readPlatformioIni } from './platformio-files';

export interface Project {
  tool: 'platformio' | 'arduino' | 'other';
  folder: string;
}

const FOLDERS_UP = 5;
const PROJECT_FILE = /^(?:(?:GNU)?makefile|CMakeLists\.txt|\.cproject|.+\.(?:cproj|cppproj|ioc))$/i;
const BUILD = /\.(?:elf|hex)$|^(?:build|debug|release)$/i;

export const isSketchFile = (name: string) => /\.(?:ino|pde)$/i.test(name);

/** `path` is a file of the project, or its folder. */
export async function projectOf(path: string, folders: Folders, files: Files): Promise<Project> {
  const around = [(await folders.list(path)).length > 0 ? path : folderOf(path)];
  while (around.length < FOLDERS_UP) around.push(folderOf(around[around.length - 1]));
  const names = await Promise.all(around.map((folder) => folders.list(folder)));
  // Of a sketch's subfolders, the Arduino tools compile only src.
  const sketch = around.find(
    (_, up) => (up === 0 || baseName(around[up - 1]) === 'src') && names[up].some(isSketchFile),
  );
  const platformio = around.find((_, up) => names[up].includes('platformio.ini'));
  if (platformio) {
    const sources = joinPath(platformio, sourceFolderOf(await readPlatformioIni(platformio, files, folders)));
    // A library's examples lie below its platformio.ini, and are not what that builds.
    if (!sketch || sketch === platformio || `${pathKey(sketch)}/`.startsWith(`${pathKey(sources)}/`))
      return { tool: 'platformio', folder: platformio };
  }
  if (sketch) return { tool: 'arduino', folder: sketch };
  const isTop = (name: string, up: number) => PROJECT_FILE.test(name) || (up === 0 && BUILD.test(name));
  let top = around.findIndex((_, up) => names[up].some((name) => isTop(name, up)));
  const hasLists = (up: number) => names.at(up)?.includes('CMakeLists.txt');
  // A CMakeLists.txt that starts no project is a part of one further up.
  if (top >= 0 && hasLists(top))
    for (const [up, folder] of around.entries()) {
      if (up < top || !hasLists(up)) continue;
      const lists = await readText(files, joinPath(folder, 'CMakeLists.txt')).catch(() => '');
      if (!/^\s*project\s*\(/im.test(lists)) continue;
      top = up;
      break;
    }
  return { tool: 'other', folder: around[Math.max(top, 0)] };
}
