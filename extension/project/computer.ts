// The interface through which a build uses the user's computer. The editor and the command line pass it in.
import { joinPath } from '../common/paths';

export interface Folders {
  /** The names in a folder; none if it does not exist. */
  list(path: string): Promise<string[]>;
  /** Undefined if the file does not exist. */
  modifiedMs(path: string): Promise<number | undefined>;
}

export type Environment = Partial<Record<string, string>>;

/** A command is started directly, never through a shell. */
export interface Command {
  file: string;
  args: string[];
  /** These variables are added to the computer's own environment. */
  environment?: Environment;
}

export interface Tools {
  /** Resolves to all that the command printed. */
  run(command: Command, folder: string, isCancelled: () => boolean): Promise<{ ok: boolean; output: string }>;
  /** Waits until no other window or command is at work in this folder. */
  withLock<Result>(folder: string, isCancelled: () => boolean, work: () => Promise<Result>): Promise<Result>;
  makeFolder(path: string): Promise<void>;
  /** Removes a folder with all that is in it, as far as that can be done. */
  discard(folder: string): Promise<void>;
  /** Makes a folder hold just these files, by their relative paths. Those that are the same keep their dates. */
  fill(folder: string, contents: ReadonlyMap<string, Uint8Array>): Promise<void>;
}

export interface Computer extends Folders {
  /** The platform as Node names it: `win32`, `darwin`, `linux`. In a browser it is `web`. */
  platform: string;
  environment: Environment;
  /** Whether this is a file, and the user may start it. */
  isRunnable(path: string): Promise<boolean>;
  absolute(path: string): string;
  /** Gives the hash in hexadecimal. It is absent where there is no disk. */
  md5?(text: string): string;
  /** A file that the build puts beside the bundles. */
  readAsset?(name: string): Promise<Uint8Array>;
  /** The tools, or a sentence that says why nothing may be built here. */
  tools: Tools | string;
}

const exists = async (path: string, folders: Folders) => (await folders.modifiedMs(path)) !== undefined;

export async function existing(paths: (string | undefined)[], folders: Folders): Promise<string[]> {
  const found = await Promise.all(
    paths.map(async (path) => (path && (await exists(path, folders)) ? path : [])),
  );
  return [...new Set(found.flat())];
}

export const pathsIn = async (folder: string, folders: Folders) =>
  (await folders.list(folder)).sort().map((name) => joinPath(folder, name));

/** `$HOME/x` with its variable filled in. A place whose variable is not set is left out. */
export const expand = (places: readonly string[], environment: Environment): string[] =>
  places.flatMap((place) => {
    const [, name = '', rest = ''] = /^\$([^/]+)\/?(.*)/.exec(place) ?? [];
    const root = environment[name] ?? (name === 'HOME' ? environment.USERPROFILE : undefined);
    return name ? (root ? joinPath(root, rest) : []) : place;
  });
