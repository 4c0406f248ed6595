import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandLine } from '../support/lcdsim';

const { bin, lcdsim, path, write } = commandLine();

const HEART = [0, 10, 31, 31, 14, 4, 0, 0];
const SKETCH = `int pins[] = {2, 3, 4, 5, 6, 7, 8, 9};\r\nbyte heart[8] = {\r\n${HEART.join(',\r\n')}};\r\n`;
write('a.ino', SKETCH);
const listed = (file) => JSON.parse(lcdsim('glyphs', file, '--json').stdout);

test('each glyph is drawn under its name and line', () => {
  expect(lcdsim('glyphs', 'a.ino')).toMatchObject({
    status: 0,
    stdout: 'heart (line 2)\n.....\n.#.#.\n#####\n#####\n.###.\n..#..\n.....\n.....\n',
  });
});

test.each(['utf8', 'utf16le'])('a file in %s with a byte-order mark gives the same JSON', (encoding) => {
  write('marked.ino', Buffer.from(`\uFEFF${SKETCH}`, encoding));
  expect(listed('marked.ino')).toEqual([{ name: 'heart', line: 2, rows: HEART }]);
});

test.each([
  ['arduino', 'ino'],
  ['python', 'py'],
  ['rust', 'rs'],
  ['asm', 'asm'],
  ['lcd', 'lcd'],
  ['png', 'png'],
])('a conversion to %s is read again', (format, extension) => {
  expect(lcdsim('glyphs', 'a.ino', '--to', format, '--out', `out.${extension}`).status).toBe(0);
  expect(listed(`out.${extension}`)).toMatchObject([{ rows: HEART }]);
});

test('a PNG goes down a pipe unchanged', () => {
  lcdsim('glyphs', 'a.ino', '--to', 'png', '--out', 'saved.png');
  const { stdout } = spawnSync(process.execPath, [bin, 'glyphs', path('a.ino'), '--to', 'png']);
  expect(stdout).toEqual(readFileSync(path('saved.png')));
});

test('a file without glyphs is no fault', () => {
  write('none.py', 'print(1)\n');
  expect(lcdsim('glyphs', 'none.py')).toMatchObject({
    status: 0,
    stdout: '',
    stderr: 'none.py has no glyphs.\n',
  });
  expect(listed('none.py')).toEqual([]);
});

test.each([
  [['missing.c'], /There is no file/],
  [['a.ino', '--to', 'rsut'], /Did you mean 'rust'/],
  [['a.ino', '--to', 'c', '--json'], /not both/],
  [['a.ino', '--to', 'c', '--out', 'a.ino'], /is one of the inputs/],
  [['fake.png'], /fake.png: This is not a PNG/],
  [['notes.doc'], /kind of file is not known/],
])('%j is unusable', (args, message) => {
  write('fake.png', 'text');
  write('notes.doc', 'text');
  expect(lcdsim('glyphs', ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
