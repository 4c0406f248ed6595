// The compiler's warnings on the user's own lines, kept from one incremental build to the next.
import { spellingThrough } from '../common/links';
import { baseName, isAbsolute, relativePath } from '../common/paths';
import { type CompilerMessage, placeOf } from './build-error';
import type { BuildContext } from './build-context';
import { existing, type Folders, pathsIn } from './computer';
import { keepNotes, notesIn } from './build-notes';

/** `unit` is the source file that was being compiled, which for a header's warning is another file. */
export interface Warning extends Required<CompilerMessage> {
  unit: string;
}

const WARNING = /^(\S.*?):(\d+):(?:(\d+):)? warning: (.*)/;
const INCLUDED_FROM = /^(?:In file included| +) from (.*?):\d+(?::\d+)?[:,]$/;
const UNIT = /\.(?:ino|pde|c|cc|cpp|cxx|s)$/i;
const LIBRARY =
  /(?:^|\/)(?:\.pio|_deps|libraries|CMSIS|Middlewares|third[-_]?party|vendor|STM32\w+_Driver[\w.-]*|Drivers\/BSP)\//i;
const MAX_WARNINGS = 500;
const MAX_OBJECT_DEPTH = 8;

/** Whether a file is the user's own, and not part of a core or a library. */
export function isOwnFile(path: string, folder: string): boolean {
  const inner = relativePath(folder, path);
  return !inner.startsWith('../') && !isAbsolute(inner) && !LIBRARY.test(inner);
}

/** `locate` turns a path as the compiler printed it into a whole one. */
export function readWarnings(output: string, locate: (path: string) => string): Warning[] {
  let unit: string | undefined;
  return output.split(/\r?\n/).flatMap((whole) => {
    const text = whole.slice(0, 2000);
    unit = INCLUDED_FROM.exec(text)?.[1] ?? unit;
    const [, file = '', line = '', column = '', message = ''] = WARNING.exec(text) ?? [];
    if (!file) return [];
    if (UNIT.test(file)) unit = file;
    return { unit: locate(unit ?? file), place: placeOf('', locate(file), line, column), message };
  });
}

const isWarning = (value: Partial<Warning> | null): value is Warning =>
  [value?.unit, value?.message, value?.place?.file].every((part) => typeof part === 'string');

/** The user's own warnings: those just printed, and those kept in `store` for the units that were not compiled again. */
export async function updateWarnings(
  store: string,
  printed: Warning[],
  wasCompiled: (unit: string) => boolean,
  context: BuildContext,
): Promise<CompilerMessage[]> {
  const spell = spellingThrough([context.folder], context.files);
  const own: Warning[] = [];
  for (const { unit, place, message } of printed) {
    const file = await spell(place.file);
    if (isOwnFile(file, context.folder))
      own.push({ unit: await spell(unit), place: { ...place, file }, message });
  }
  const { kept } = await notesIn(store, context);
  const earlier = (Array.isArray(kept) ? (kept as (Partial<Warning> | null)[]) : []).filter(isWarning);
  const units = await existing(
    earlier.map(({ unit }) => unit),
    context.computer,
  );
  const all = distinct(
    [...earlier.filter(({ unit }) => units.includes(unit) && !wasCompiled(unit)), ...own],
    ({ unit, place, message }) => [unit, place, message],
  ).slice(0, MAX_WARNINGS);
  await keepNotes(store, { kept: all }, context);
  return distinct(
    all.map(({ place, message }) => ({ place, message })),
    (warning) => warning,
  );
}

const distinct = <Item>(items: Item[], keyOf: (item: Item) => unknown) => [
  ...new Map(items.map((item) => [JSON.stringify(keyOf(item)), item])).values(),
];

/** Call it before a build. What it resolves to tells afterwards which units got a new object file in `output`. */
export async function watchObjects(output: string, folders: Folders) {
  const before = await objectDates(output, folders);
  return async (): Promise<(unit: string) => boolean> => {
    const after = new Map(await objectDates(output, folders));
    const replaced = before.filter(([path, ms]) => after.get(path) !== ms).map(([path]) => baseName(path));
    const names = new Set(replaced.map((name) => unitKey(name.replace(/\.o(?:bj)?$/, ''))));
    return (unit) => before.length === 0 || names.has(unitKey(baseName(unit)));
  };
}

/** All the tabs of a sketch are compiled as one file. */
const unitKey = (name: string) => (/\.(?:ino|pde)(?:\.cpp)?$/i.test(name) ? '.ino' : name);

async function objectDates(folder: string, folders: Folders, depth = 0): Promise<[string, unknown][]> {
  const found = (await pathsIn(folder, folders)).map(async (path): Promise<[string, unknown][]> => {
    if (/\.o(?:bj)?$/.test(path)) return [[path, await folders.modifiedMs(path)]];
    return depth > MAX_OBJECT_DEPTH || path.endsWith('.d') ? [] : objectDates(path, folders, depth + 1);
  });
  return (await Promise.all(found)).flat();
}
