import { expect, test } from 'vitest';
import { glob } from '../../../extension/project/glob';
import { readProject } from '../../../extension/project/settings';
import { computerWith } from '../../support/computer';
import { memoryFiles } from '../../support/run';

const PLATFORMIO = { '/usr/bin/platformio': '', '/p/src/main.cpp': '' };
const MEGA = '[env:big]\nplatform = atmelavr\nboard = megaatmega2560\n';

// The expected names are those that Python's glob.glob gives.
test.each([
  ['*.ini', ['a.ini', 'b1.ini']],
  ['.*.ini', ['.h.ini']],
  ['?[0-9].ini', ['b1.ini']],
  ['[!a]*.ini', ['b1.ini']],
  ['*/c.ini', ['x/c.ini']],
  ['**/*.ini', ['a.ini', 'b1.ini', 'x/c.ini', 'x/y/d.ini']],
  ['../p/x/**/d.ini', ['x/y/d.ini']],
  [`${'*'.repeat(200)}z`, []],
])('the pattern %s stands for %j', async (pattern, names) => {
  const all = ['a.ini', 'b1.ini', '.h.ini', 'x/c.ini', 'x/y/d.ini', '.pio/e.ini'];
  const { computer } = computerWith(Object.fromEntries(all.map((name) => [`/p/${name}`, ''])));
  expect(await glob('/p', pattern, computer)).toEqual(names.map((name) => `/p/${name}`));
});

test.each([
  ['my boards.ini, absent.ini', { '/p/my boards.ini': MEGA }],
  ['\n  *.ini\n  boards/**/*.ini', { '/p/boards/avr/mega.ini': MEGA }],
  ['~/boards.ini', { '/home/boards.ini': MEGA }],
  ['x/a.ini', { '/p/x/a.ini': '[platformio]\nextra_configs = x/b.ini', '/p/x/b.ini': MEGA }],
])('an environment is found through extra_configs = %j', async (patterns, extra) => {
  const ini = { '/p/platformio.ini': `[platformio]\nextra_configs = ${patterns}\n` };
  expect((await computerWith({ ...PLATFORMIO, ...ini, ...extra }).build('/p')).board).toBe('big');
});

test('an extra file overrides single options, and leaves the rest of their section', async () => {
  const { build } = computerWith({
    '/usr/bin/arduino-cli': '',
    '/p/code/main.cpp': '',
    '/p/platformio.ini': '[platformio]\nsrc_dir = code\nextra_configs = mine.ini\n[env:a]\nboard = uno',
    '/p/mine.ini': '[platformio]\nname = mine\n[env:a]\nboard = leonardo',
  });
  expect((await build('/p')).board).toBe('arduino:avr:leonardo');
});

test('a finished build gets its clock from an extra file', async () => {
  const { computer, contents } = computerWith({
    '/p/platformio.ini': `[platformio]\nextra_configs = *.ini\n${MEGA}`,
    '/p/slow.ini': '[env:big]\nboard_build.f_cpu = 8000000L',
  });
  const program = '/p/.pio/build/big/firmware.hex';
  expect((await readProject({ program }, memoryFiles(contents), computer)).clockHz.value).toBe(8e6);
});

test.each(['/Jürgen', '/a$b'])("under the home %s, PlatformIO builds in the project's .pio", async (HOME) => {
  const { build } = computerWith({ ...PLATFORMIO, '/p/platformio.ini': MEGA }, { environment: { HOME } });
  expect((await build('/p')).program).toBe('/p/.pio/lcdsim/.pio/build/big/firmware.elf');
});
