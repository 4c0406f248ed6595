import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';

/** Compiles a harness of this folder. The function runs it, and returns the CPU milliseconds on its last line. */
export function nativeHarness(name, libraries) {
  mkdirSync('.cache/bench', { recursive: true });
  const program = resolve('.cache/bench', name);
  const flags = ['-O2', '-I/usr/include/simavr', ...libraries.map((library) => `-l${library}`)];
  execFileSync('gcc', [`test/bench/native/${name}.c`, '-o', program, ...flags]);
  return (...args) =>
    Number(execFileSync(program, args.map(String), { encoding: 'utf8' }).trim().split('\n').at(-1));
}
