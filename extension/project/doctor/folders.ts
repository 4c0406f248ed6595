// The board packages and libraries in the folders that a toolchain reads.
import { baseName, joinPath } from '../../common/paths';
import type { BoardPackage, LibraryFolder } from '../../protocol-doctor';
import { type Computer, existing, expand, pathsIn } from '../computer';

const holds = async (folder: string, name: string, computer: Computer) =>
  (await existing([joinPath(folder, name)], computer)).length > 0;

async function below(folders: string[], computer: Computer): Promise<string[]> {
  return (await Promise.all(folders.map((folder) => pathsIn(folder, computer)))).flat();
}

/** The Boards Manager makes VENDOR/hardware/ARCHITECTURE/VERSION. Any other package lies in VENDOR/ARCHITECTURE. */
export async function arduinoPackagesIn(roots: string[], computer: Computer): Promise<BoardPackage[]> {
  const candidates: BoardPackage[] = [];
  for (const vendor of await below(roots, computer)) {
    const nameOf = (architecture: string) => `${baseName(vendor)}:${baseName(architecture)}`;
    for (const folder of await pathsIn(vendor, computer)) candidates.push({ name: nameOf(folder), folder });
    for (const architecture of await pathsIn(joinPath(vendor, 'hardware'), computer))
      for (const folder of await pathsIn(architecture, computer))
        candidates.push({ name: nameOf(architecture), version: baseName(folder), folder });
  }
  const verdicts = await Promise.all(candidates.map(({ folder }) => holds(folder, 'boards.txt', computer)));
  return candidates.filter((_, index) => verdicts[index]);
}

export async function platformioPackages(computer: Computer): Promise<BoardPackage[]> {
  const roots = expand(
    ['$PLATFORMIO_CORE_DIR/platforms', '$HOME/.platformio/platforms'],
    computer.environment,
  );
  const found: BoardPackage[] = [];
  for (const folder of await below(roots.slice(0, 1), computer))
    if (await holds(folder, 'platform.json', computer)) found.push({ name: baseName(folder), folder });
  return found;
}

/** A library is a folder, so a readme beside them is left out. */
export async function librariesIn(folder: string, computer: Computer): Promise<LibraryFolder> {
  const paths = await pathsIn(folder, computer);
  const contents = await Promise.all(paths.map((path) => computer.list(path)));
  return { folder, libraries: paths.filter((_, index) => contents[index].length > 0).map(baseName) };
}

/** The Arduino tools find a library by its header, whatever its folder is called. */
export async function libraryWith(header: string, folders: string[], computer: Computer) {
  const libraries = await below(folders, computer);
  for (const library of libraries)
    if ((await holds(library, header, computer)) || (await holds(library, `src/${header}`, computer)))
      return library;
  return undefined;
}
