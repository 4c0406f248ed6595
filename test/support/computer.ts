// A computer in memory, with stand-ins for the toolchains that Debian lacks.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { parseArgs } from 'node:util';
import { buildProgram } from '../../extension/project/build';
import { arduinoCli } from './arduino-cli';
import { memoryFiles } from './run';

const text = { type: 'string' };
const texts = { type: 'string', multiple: true };

/** After `run` and `get_build_type` in PlatformIO Core's source. */
function platformio({ args, environment }, { contents, compiler }) {
  const options = { 'project-dir': text, 'project-conf': text, environment: text, target: texts };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const board = values.environment;
  const main = String(contents[values['project-conf']]);
  // Which extra files count is tested apart, so here any of them may hold the environment.
  const settings = main.includes('extra_configs') ? Object.values(contents).join() : main;
  if (positionals[0] !== 'run' || !settings.includes(`[env:${board}]`))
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
      withLock: (_folder, _isCancelled, work) => work(),
      makeFolder: async () => {},
      async fill(folder, files) {
        for (const [name, bytes] of files) contents[`${folder}/${name}`] = Buffer.from(bytes);
      },
      async run(command) {
        commands.push(command);
        const { error, elf, ...result } = STAND_INS[posix.basename(command.file, '.exe')](command, {
          contents,
          compiler,
          computer,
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
