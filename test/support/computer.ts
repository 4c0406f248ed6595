// A computer in memory, with stand-ins for the toolchains that Debian lacks.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { parseArgs } from 'node:util';
import { buildProgram } from '../../extension/project/build';
import { memoryFiles } from './run';

const text = { type: 'string' };
const texts = { type: 'string', multiple: true };

/** After `compile` in arduino-cli's source. */
function arduinoCli({ args, environment }, { contents, compiler }) {
  const options = {
    fqbn: text,
    'build-path': text,
    'config-file': text,
    libraries: texts,
    'build-property': texts,
  };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [verb, sketch] = positionals;
  const main = ['ino', 'pde']
    .map((end) => `${sketch}/${posix.basename(sketch)}.${end}`)
    .find((path) => path in contents);
  if (verb !== 'compile' || !main) return { error: "Can't open sketch: main file missing from sketch" };
  const platform = values.fqbn.split(':').slice(0, 2).join(':');
  if (platform !== 'arduino:avr' || contents.noCores)
    return { error: `Error during build: Platform '${platform}' not found: platform not installed` };
  const name = `${posix.basename(main)}.elf`;
  // As with `always_export_binaries: true` in the user's settings.
  if (environment.ARDUINO_SKETCH_ALWAYS_EXPORT_BINARIES !== 'false') contents[`${sketch}/build/${name}`] = '';
  const hasLines = ['cpp', 'c.elf'].every((step) =>
    values['build-property'].includes(`compiler.${step}.extra_flags=-gdwarf-4`),
  );
  return {
    error: compiler(values.fqbn, main),
    elf: `${values['build-path']}/${name}`,
    board: values.fqbn,
    hasLines,
  };
}

/** After `run` and `get_build_type` in PlatformIO Core's source. */
function platformio({ args, environment }, { contents, compiler }) {
  const options = { 'project-dir': text, 'project-conf': text, environment: text, target: texts };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const board = values.environment;
  if (positionals[0] !== 'run' || !String(contents[values['project-conf']]).includes(`[env:${board}]`))
    return { error: `UnknownEnvNamesError: Unknown environment names '${board}'` };
  const builds = environment.PLATFORMIO_BUILD_DIR ?? `${values['project-dir']}/.pio/build`;
  return {
    error: compiler(board, 'src/main.cpp'),
    elf: `${builds}/${board}/firmware.elf`,
    board,
    hasLines: values.target.includes('__debug'),
  };
}

function arduinoBuilder({ args }, { compiler }) {
  const [board, output] = ['-fqbn', '-build-path'].map((flag) => args[args.indexOf(flag) + 1]);
  return { error: compiler(board, args.at(-1)), elf: `${output}/${posix.basename(args.at(-1))}.elf`, board };
}

const STAND_INS = { 'arduino-cli': arduinoCli, 'arduino-builder': arduinoBuilder, platformio };

/** A file whose content is a number was modified at so many minutes. `compiler` returns its errors. */
export function computerWith(
  contents,
  { platform = 'linux', environment = {}, compiler = () => '', tools } = {},
) {
  const commands = [];
  const list = async (folder) => [
    ...new Set(
      Object.keys(contents).flatMap((path) =>
        path.startsWith(`${folder}/`) ? path.slice(folder.length + 1).split('/')[0] : [],
      ),
    ),
  ];
  const computer = {
    environment: { HOME: '/home', PATH: '/usr/bin', ...environment },
    platform,
    isRunnable: async (path) => path in contents,
    list,
    async modifiedMs(path) {
      if (typeof contents[path] === 'number') return contents[path] * 60_000;
      return path in contents || (await list(path)).length > 0 ? 0 : undefined;
    },
    absolute: (path) => path,
    md5: (path) => createHash('md5').update(path).digest('hex'),
    tools: tools ?? {
      alone: (_folder, _isCancelled, work) => work(),
      makeFolder: async () => {},
      async fill(folder, files) {
        for (const [name, bytes] of files) contents[`${folder}/${name}`] = Buffer.from(bytes);
      },
      async run(command) {
        commands.push(command);
        const { error, elf, ...result } = STAND_INS[posix.basename(command.file, '.exe')](command, {
          contents,
          compiler,
        });
        if (!error) contents[elf] = JSON.stringify(result);
        return { ok: !error, output: error };
      },
    },
  };
  return {
    computer,
    contents,
    commands,
    async build(program, options) {
      const build = await buildProgram({ program, ...options }, computer, memoryFiles(contents), {});
      return { ...build, ...(build.fresh && JSON.parse(Buffer.from(build.fresh.bytes).toString())) };
    },
  };
}
