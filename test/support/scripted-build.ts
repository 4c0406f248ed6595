// A sketch, and a home of its own in which scripted-tool.cjs is the only toolchain. It runs on Windows too.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const ELF = resolve('examples/thermostat/thermostat.elf');
const TOOL = resolve('test/support/scripted-tool.cjs');

export async function until(holds, what) {
  for (let tries = 0; !holds(); tries++) {
    if (tries === 600) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(50);
  }
}

export function isAlive(pid) {
  try {
    // In a container, nothing may be there to collect an orphan that has ended.
    if (process.platform === 'linux') return !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

const INSTALLERS = {
  sh: (file) =>
    writeFileSync(file, `#!/bin/sh\nexec '${process.execPath}' '${TOOL}' "$@"\n`, { mode: 0o755 }),
  // A batch file is read in the console's code page, so the paths come from variables.
  cmd: (file) => writeFileSync(`${file}.cmd`, '@"%LCD_TOOL_NODE%" "%LCD_TOOL_SCRIPT%" %*\r\n'),
  // Node takes the first argument, `compile`, for a script in the current folder.
  exe(file, folder) {
    copyFileSync(process.execPath, `${file}.exe`);
    writeFileSync(join(folder, 'compile.js'), 'require(process.env.LCD_TOOL_SCRIPT);');
  },
};

export function scriptedBuild(home, kind = 'sh', parent = 'sketches') {
  const [tools, cache, folder] = ['tools', 'cache', `${parent}/blink`].map((name) => join(home, name));
  for (const each of [tools, cache, folder]) mkdirSync(each, { recursive: true });
  const sketch = join(folder, 'blink.ino');
  writeFileSync(sketch, 'void setup() {}\r\nvoid loop() {}\r\n');
  INSTALLERS[kind](join(tools, 'arduino-cli'), folder);
  const record = (name) =>
    existsSync(join(tools, name)) ? readFileSync(join(tools, name), 'utf8') : undefined;
  const pids = () => (record('pids')?.match(/\d+/g) ?? []).map(Number);
  const { SystemRoot, ComSpec, PATHEXT, TEMP } = process.env;
  return {
    sketch,
    folder,
    record,
    env: {
      ...{ SystemRoot, ComSpec, PATHEXT, TEMP },
      PATH: tools,
      ...(kind === 'sh' ? { HOME: home, XDG_CACHE_HOME: cache } : { USERPROFILE: home, LOCALAPPDATA: cache }),
      LCD_TOOL_FOLDER: tools,
      LCD_TOOL_NODE: process.execPath,
      LCD_TOOL_SCRIPT: TOOL,
    },
    plan: (plan) => writeFileSync(join(tools, 'plan.json'), JSON.stringify(plan)),
    locks: () => readdirSync(cache, { recursive: true }).filter((name) => basename(name) === 'lock'),
    hanging: () => until(() => pids().length === 3, 'the three processes of the build'),
    async ended() {
      await until(() => !pids().some(isAlive), 'the processes of the build to end');
      rmSync(join(tools, 'pids'));
    },
  };
}
