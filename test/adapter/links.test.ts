// A folder that is reached through a symbolic link, as /tmp is on macOS.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import * as disk from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { diskFiles } from '../../extension/common/files';
import { spellingThrough } from '../../extension/common/links';
import { computer } from '../../extension/editor/desktop-computer';
import { DebugClient } from '../support/debug-client';
import { needs } from '../support/needs';
import { lineIn } from '../support/screen-test';
import { scriptedBuild } from '../support/scripted-build';

const home = realpathSync(mkdtempSync(join(tmpdir(), 'lcdsim links ')));
const [real, link] = [join(home, 'private/real'), join(home, 'link')];
mkdirSync(real, { recursive: true });
symlinkSync(real, link, 'junction');
vi.stubEnv('XDG_CACHE_HOME', join(link, 'cache'));
afterAll(() => {
  vi.unstubAllEnvs();
  rmSync(home, { recursive: true });
});

const files = diskFiles(disk);
const DIRECTIONS = [
  { name: 'the editor has the link', opened: link, other: real },
  { name: 'the editor has the real path', opened: real, other: link },
];

function write(name, text) {
  mkdirSync(dirname(join(real, name)), { recursive: true });
  writeFileSync(join(real, name), text);
}

async function launch(program, options) {
  const readAsset = (name) => disk.readFile(resolve('dist', name));
  const environment = options?.environment ?? process.env;
  const client = new DebugClient(files, {
    load: (_, work) => work({ computer: { ...computer, environment, readAsset } }),
  });
  onTestFinished(() => client.adapter.dispose());
  await options?.before?.(client);
  await client.request('launch', { program, speed: 0 });
  return client;
}

async function expectStop(client, file, line) {
  expect(await client.breakAt(file, [line])).toMatchObject([{ verified: true, line }]);
  expect(await client.go('configurationDone')).toBe(`breakpoint at ${line}`);
  expect((await client.frames())[0].source.path).toBe(file);
}

write('script/main.lcd', 'init\ninclude "part.lcd"\n');
write('script/part.lcd', 'print "a"\nprint "b"\n');
cpSync('examples/kitchen-timer', join(real, 'python'), { recursive: true });
cpSync('examples/thermostat', join(real, 'c'), { recursive: true });
cpSync('test/firmware/libraries', join(real, 'libraries'), { recursive: true });
// A driver counts as a library, and not as one of the user's own files.
const IN_DRIVER = lineIn('examples/thermostat/lcd.c', 'void lcd_goto') + 1;
const HELLO = readFileSync('test/firmware/hello/hello.ino', 'utf8');

describe.each(DIRECTIONS)('when $name', ({ opened, other }) => {
  test.each([
    ['script/main.lcd', 'script/part.lcd', 2],
    ['python/main.py', 'python/main.py', 11],
    ['c/thermostat.elf', 'c/lcd.c', IN_DRIVER],
  ])('%s, launched by the other path, stops at a breakpoint', async (program, file, line) => {
    await expectStop(await launch(join(other, program)), join(opened, file), line);
  });

  test('a breakpoint from before the launch holds, and still does after a reload', async () => {
    const file = join(opened, 'script/part.lcd');
    const client = await launch(join(other, 'script/main.lcd'), {
      before: (each) => each.breakAt(file, [1, 2]),
    });
    expect(await client.go('configurationDone')).toBe('breakpoint at 1');
    expect(await client.go('reload')).toBe('breakpoint at 1');
    expect(await client.go('continue')).toBe('breakpoint at 2');
  });

  test('an ELF file that was built by the other path has its sources by the path that was opened', async () => {
    const sources = ['thermostat.c', 'lcd.c'].map((name) => join(other, 'c', name));
    mkdirSync(join(real, 'c/build'), { recursive: true });
    const flags = ['-mmcu=atmega328p', '-DF_CPU=16000000UL', '-Os', '-gdwarf-4'];
    execFileSync('avr-gcc', [...flags, ...sources, '-o', join(other, 'c/build/a.elf')]);
    const client = await launch(join(opened, 'c/build/a.elf'));
    // Problems and live reload go by these paths.
    expect(client.adapter.session.facts.sourceFiles).toEqual([join(opened, 'c/thermostat.c')]);
    await expectStop(client, join(opened, 'c/thermostat.c'), 27);
  });
});

describe('a sketch behind a link', () => {
  beforeAll(() => needs('arduino-builder'));
  const code = `#include <Arduino.h>\n${HELLO}`;
  const tab = join(link, 'tabs/screen.cpp');
  write('tabs/tabs.ino', '#include <TestLcd.h>\n');

  test("stops in the user's file, and not in the builder's copy", async () => {
    write('tabs/screen.cpp', code);
    const line = code.split('\n').findIndex((text) => text.includes('turns++')) + 1;
    await expectStop(await launch(join(link, 'tabs/tabs.ino')), tab, line);
  });
});

test.skipIf(process.platform === 'win32')(
  'errors that a tool gives by real paths are placed in the files that were opened',
  async () => {
    const build = scriptedBuild(join(link, 'home'));
    vi.stubEnv('LCD_TOOL_FOLDER', build.env.LCD_TOOL_FOLDER);
    const fail = (error) => {
      build.plan({ error });
      return launch(build.sketch, { environment: build.env });
    };
    await expect(fail(`${realpathSync(build.sketch)}:2:1: error: one`)).rejects.toThrow(
      `${build.sketch}:2:1: one`,
    );
    const args = JSON.parse(build.record('args.json'));
    const copy = join(realpathSync(args[args.indexOf('--build-path') + 1]), 'sketch/tab.cpp');
    mkdirSync(dirname(copy));
    await expect(fail(`${copy}:3:1: error: two`)).rejects.toThrow(`${build.folder}/tab.cpp:3:1: two`);
  },
);

test('a file that is open by both paths has the breakpoints of both', async () => {
  const client = await launch(join(real, 'script/main.lcd'));
  await client.breakAt(join(real, 'script/part.lcd'), [1]);
  expect(await client.breakAt(join(link, 'script/part.lcd'), [2])).toHaveLength(1);
  expect(await client.go('configurationDone')).toBe('breakpoint at 1');
  expect(await client.go('continue')).toBe('breakpoint at 2');
});

test('a link inside the folder keeps its name, and a path outside the folder stays as it is', async () => {
  mkdirSync(join(home, 'elsewhere'));
  symlinkSync(join(home, 'elsewhere'), join(real, 'shared'), 'junction');
  const asOpened = spellingThrough([link], files);
  expect(await asOpened(join(real, 'shared/lcd.h'))).toBe(join(link, 'shared/lcd.h'));
  for (const path of [
    join(home, 'elsewhere/lcd.h'),
    `${real}-two/a.c`,
    'relative/a.c',
    'vscode-vfs://host/a.c',
  ])
    expect(await asOpened(path)).toBe(path);
});
