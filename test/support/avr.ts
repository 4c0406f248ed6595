// Builds test firmware with Debian's AVR toolchain, once for each source and set of flags.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { needs } from './needs';

const CACHE = resolve('.cache/firmware');
const LIBRARIES = resolve('test/firmware/libraries');

const filesIn = (path) =>
  statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesIn(join(path, name))) : [path];
const installed = (debianPackage, pattern) =>
  execFileSync('dpkg', ['-L', debianPackage], { encoding: 'utf8' })
    .split('\n')
    .find((path) => pattern.test(path));

/** Builds into a private folder and moves the result into place, since test files run side by side. */
export function cached(inputs, settings, build) {
  const hash = createHash('sha1').update(JSON.stringify([inputs, settings]));
  for (const file of inputs.flatMap(filesIn)) hash.update(readFileSync(file));
  const elf = join(CACHE, `${basename(inputs[0])}-${hash.digest('hex').slice(0, 10)}.elf`);
  if (existsSync(elf)) return elf;
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, 'build-'));
  try {
    renameSync(build(folder), elf);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return elf;
}

/** Compiles C, C++ or assembler files, and returns the path of the ELF. */
export function compile(sources, { mcu = 'atmega328p', clockHz = 16e6, flags = ['-Os', '-gdwarf-4'] } = {}) {
  const paths = [sources].flat().map((source) => resolve(source));
  const headers = readdirSync(dirname(paths[0])).filter((name) => name.endsWith('.h'));
  return cached(
    [...paths, ...headers.map((name) => join(dirname(paths[0]), name))],
    { mcu, clockHz, flags },
    (folder) => {
      execFileSync('avr-gcc', [
        `-mmcu=${mcu}`,
        `-DF_CPU=${clockHz}UL`,
        ...flags,
        ...paths,
        '-o',
        join(folder, 'out.elf'),
      ]);
      return join(folder, 'out.elf');
    },
  );
}

/** Builds a sketch folder as the Arduino IDE does, with link-time optimisation, and returns the path of the ELF. */
export function buildSketch(
  sketchFolder,
  { board = 'uno', debug = '-gdwarf-4', defines = '', libraries = LIBRARIES } = {},
) {
  const sketch = resolve(sketchFolder);
  return cached([sketch, libraries].filter(existsSync), { board, debug, defines }, (folder) => {
    needs('arduino-builder');
    const name = `${basename(sketch)}.ino`;
    const preferences = {
      'compiler.cpp.extra_flags': `-DDECIMAL_DIG=__DECIMAL_DIG__ ${debug} ${defines}`,
      'compiler.c.extra_flags': debug,
      'compiler.c.elf.extra_flags': debug,
    };
    // The core takes most of a build, so builds share it. The builder works on a copy, as it does not write it at once.
    const cores = join(CACHE, `cores${debug.replace(/\W/g, '-')}`);
    const [copy, output] = [join(folder, 'cache/core'), join(folder, 'output')];
    for (const each of [cores, output]) mkdirSync(each, { recursive: true });
    cpSync(cores, copy, { recursive: true, preserveTimestamps: true });
    execFileSync('arduino-builder', [
      ...['-build-cache', dirname(copy)],
      ...['-compile', '-fqbn', `arduino:avr:${board}`, '-build-path', output, '-tools', '/usr/bin'],
      ...['-hardware', installed('arduino-core-avr', /\/hardware$/)],
      ...['-hardware', dirname(installed('arduino-builder', /\/platform\.txt$/))],
      ...(existsSync(libraries) ? ['-libraries', libraries] : []),
      ...Object.entries(preferences).flatMap(([key, value]) => ['-prefs', `${key}=${value}`]),
      join(sketch, name),
    ]);
    for (const core of readdirSync(copy)) renameSync(join(copy, core), join(cores, core));
    return join(output, `${name}.elf`);
  });
}

export function toHex(elf) {
  execFileSync('avr-objcopy', ['-O', 'ihex', '-R', '.eeprom', elf, `${elf}.${process.pid}.hex`]);
  const hex = readFileSync(`${elf}.${process.pid}.hex`);
  rmSync(`${elf}.${process.pid}.hex`);
  return hex;
}
