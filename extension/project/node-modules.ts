// The parts of Node's modules that building needs. Only the hosts may import the modules themselves.
import type { Environment } from './computer';

interface BuildDisk {
  readdir(path: string, options?: { recursive: boolean }): Promise<string[]>;
  stat(path: string): Promise<{ mtimeMs: number; isFile(): boolean }>;
  access(path: string, mode: number): Promise<void>;
  mkdir(path: string, options: { recursive: true }): Promise<unknown>;
  readFile(path: string): Promise<{ equals(other: Uint8Array): boolean }>;
  writeFile(path: string, content: string | Uint8Array, options?: { flag: string }): Promise<void>;
  utimes(path: string, accessed: Date, modified: Date): Promise<void>;
  rm(path: string, options?: { force: boolean; recursive?: boolean }): Promise<void>;
}

interface Pipe {
  setEncoding(encoding: 'utf8'): { on(event: 'data', listener: (text: string) => void): unknown };
  destroy(): unknown;
}

export interface Child {
  stdout: Pipe;
  stderr: Pipe;
  pid?: number;
  exitCode: number | null;
  on(event: 'error', listener: (error: Error) => void): unknown;
  on(event: 'close', listener: (status: number | null) => void): unknown;
}

interface Process {
  pid: number;
  kill(pid: number, signal: string | 0): boolean;
  exit(status: number): unknown;
  on(event: string, listener: () => void): unknown;
  off(event: string, listener: () => void): unknown;
  listenerCount(event: string): number;
}

export interface NodeModules {
  disk: BuildDisk;
  paths: Record<'dirname' | 'join' | 'resolve', (...paths: string[]) => string>;
  /** This is cross-spawn's function, since Node's own refuses a batch file. */
  spawn: (
    file: string,
    args: string[],
    options: {
      cwd: string;
      env: Environment;
      stdio: ['ignore', 'pipe', 'pipe'];
      windowsHide: boolean;
      detached: boolean;
    },
  ) => Child;
  /** These two functions are for when the process is ending, and cannot wait. */
  spawnSync: (
    file: string,
    args: string[],
    options: { encoding: 'latin1'; windowsHide: boolean; timeout: number },
  ) => { status: number | null; stdout?: string | null };
  rmSync: (path: string, options: { force: boolean }) => void;
  process: Process;
  createHash: (algorithm: string) => { update(text: string): { digest(encoding: 'hex'): string } };
  environment: Environment;
  platform: string;
}
