import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { computer as real } from '../../../extension/cli/computer';
import { findProgram } from '../../../extension/project/find-program';
import { computerWith } from '../../support/computer';

const find = (files, options, places?) =>
  findProgram(
    'pio',
    computerWith(Object.fromEntries(files.map((file) => [file, ''])), options).computer,
    places,
  );

test.each([
  ['an .exe', ['C:/a/pio.exe'], {}, 'C:/a/pio.exe'],
  ['a .cmd, and not the shell script beside it', ['C:/a/pio', 'C:/a/pio.cmd'], {}, 'C:/a/pio.cmd'],
  ['no shell script', ['C:/a/pio'], {}, undefined],
  ['the first folder before the first ending', ['C:/a/pio.bat', 'D:/b;c/pio.exe'], {}, 'C:/a/pio.bat'],
  ['a quoted folder', ['D:/b;c/pio.exe'], {}, 'D:/b;c/pio.exe'],
  ['the order of PATHEXT', ['C:/a/pio.exe', 'C:/a/pio.cmd'], { PathExt: '.CMD;.EXE' }, 'C:/a/pio.cmd'],
  ['nothing that only opens in another program', ['C:/a/pio.js'], { PATHEXT: '.EXE;.JS' }, undefined],
  ['nothing in a relative folder', ['bin/pio.exe'], {}, undefined],
])('Windows finds %s', async (_, files, more, expected) => {
  const { computer } = computerWith(Object.fromEntries(files.map((file) => [file, ''])), {
    platform: 'win32',
  });
  computer.environment = { Path: 'bin;C:/a;;"D:/b;c"', ...more };
  expect(await findProgram('pio', computer)).toBe(expected);
});

test("under WSL, Windows' own program on PATH is passed over", async () => {
  const environment = { PATH: '/mnt/c/Scripts:/usr/bin' };
  expect(await find(['/mnt/c/Scripts/pio.exe'], { environment })).toBeUndefined();
  expect(await find(['/mnt/c/Scripts/pio.exe', '/usr/bin/pio'], { environment })).toBe('/usr/bin/pio');
});

test('PATH comes before the places, and of those the highest version is taken', async () => {
  const files = ['/home/v1.9/x/3/pio', '/home/v1.10/x/2/pio'];
  expect(await find(files, {}, ['$UNSET/a', '$HOME/v*/x/*'])).toBe(files[1]);
  expect(await find([...files, '/usr/bin/pio'], {}, ['$HOME/v*/x/*'])).toBe('/usr/bin/pio');
});

test.skipIf(process.platform === 'win32')(
  'on a real disk, a folder, a broken link and a file without the execute bit are passed over',
  async () => {
    const root = mkdtempSync(join(tmpdir(), 'lcd-find-'));
    onTestFinished(() => rmSync(root, { recursive: true }));
    const folders = ['folder', 'broken', 'plain', 'link'].map((name) => join(root, name));
    for (const folder of folders) mkdirSync(folder);
    const [folder, broken, plain, link] = folders.map((each) => join(each, 'pio'));
    mkdirSync(folder);
    symlinkSync(join(root, 'gone'), broken);
    writeFileSync(plain, '', { mode: 0o644 });
    writeFileSync(join(root, 'program'), '', { mode: 0o755 });
    symlinkSync(join(root, 'program'), link);
    expect(await findProgram('pio', { ...real, environment: { PATH: folders.join(':') } })).toBe(link);
  },
);
