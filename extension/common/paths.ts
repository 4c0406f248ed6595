// File names as text. They may come from another system than the one this runs on, so node:path will not do.

const ROOT = /^(?:[A-Za-z][\w+.-]+:(?:\/\/[^/]*)?\/|[A-Za-z]:[\\/]|[\\/]{1,2})/;
const SEPARATOR = /[\\/]/;

export const isAbsolute = (path: string) => ROOT.test(path);

/** A scheme has two letters at least, since one letter before a colon is a Windows drive. */
export const isUri = (path: string) => /^[A-Za-z][\w+.-]+:/.test(path);

/** Decodes a URI's escapes to the characters that they stand for. */
function readable(path: string): string {
  try {
    return isUri(path) ? decodeURIComponent(path) : path;
  } catch {
    return path;
  }
}

/** `%`, `#` and `?` have a meaning of their own in a URI. */
const escapedFor = (folder: string, name: string) =>
  isUri(folder) ? name.replace(/[%#?]/g, encodeURIComponent) : name;

export const baseName = (path: string) => readable(path).split(SEPARATOR).at(-1) ?? path;
export const extensionOf = (path: string) => /\.([^.\\/]+)$/.exec(path)?.[1].toLowerCase() ?? '';
export const folderOf = (path: string) => joinPath(path, '..');

/** `relative` as seen from `folder`, with `.` and `..` worked out. An absolute path stands for itself. */
export function joinPath(folder: string, relative: string): string {
  const whole =
    isAbsolute(relative) || !folder
      ? relative
      : `${folder}${SEPARATOR.test(folder.slice(-1)) ? '' : '/'}${escapedFor(folder, relative)}`;
  const root = ROOT.exec(whole)?.[0] ?? '';
  const parts: string[] = [];
  for (const part of whole.slice(root.length).split(SEPARATOR)) {
    if (part === '..' && parts.length && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.' && !(part === '..' && root)) parts.push(part);
  }
  return root + parts.join(root.includes('\\') ? '\\' : '/');
}

/** Equal for two spellings of one file: Windows ignores case and takes either slash, and macOS decomposes accents. */
export function pathKey(path: string): string {
  const key = joinPath('', readable(path)).replaceAll('\\', '/').normalize('NFC');
  return /^(?:[A-Za-z]:|\/)\//.test(key) ? key.toLowerCase() : key;
}

/** A folder counts as inside itself. */
export const isInside = (folder: string, path: string) =>
  `${pathKey(path)}/`.startsWith(pathKey(folder).replace(/\/?$/, '/'));

/** `path` as seen from `folder`, with forward slashes. On another drive it stays as it is. */
export function relativePath(folder: string, path: string): string {
  const partsOf = (name: string) => joinPath('', readable(name)).split(SEPARATOR);
  const [from, to] = [
    folder ? partsOf(folder).filter((part, index, all) => part || index < all.length - 1) : [],
    partsOf(path),
  ];
  const keyOf = (parts: string[], count: number) => pathKey(`${parts.slice(0, count).join('/')}/x`);
  let shared = 0;
  while (shared < Math.min(from.length, to.length) && keyOf(from, shared + 1) === keyOf(to, shared + 1))
    shared++;
  if (shared === 0 && ROOT.test(path)) return path.replaceAll('\\', '/');
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/') || '.';
}
