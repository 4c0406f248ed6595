import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { lcdsim, lowerDrive, path, SCRIPT, write } from './support';

test('this is Windows', () => assert.equal(process.platform, 'win32'));

for (const [spelling, program] of Object.entries({
  'a relative path with backslashes': '.\\Écran LCD\\main.lcd',
  'a lower-case drive and forward slashes': lowerDrive(SCRIPT).replaceAll('\\', '/'),
  'capitals throughout': SCRIPT.toUpperCase(),
})) {
  test(`a script with CRLF runs by ${spelling}`, () => {
    const { status, stdout, stderr } = lcdsim(['run', program]);
    assert.equal(status, 0, stderr);
    assert.match(stdout, /Hello!/);
  });
}

test('an error names its file, line and column', () => {
  const file = write('Écran LCD/typo.lcd', 'init\n\nprnt "a"\n');
  const { status, stderr } = lcdsim(['run', file]);
  assert.equal(status, 2);
  assert.ok(stderr.startsWith(`${file}:3:1: 'prnt' is not a statement`), stderr);
});

test('the tests in a folder are found, and a Python program with CRLF passes its own', () => {
  const { status, stdout, stderr } = lcdsim(['test', 'kitchen-timer\\', '--junit', 'résultat.xml']);
  assert.equal(status, 0, stdout + stderr);
  assert.match(readFileSync(path('résultat.xml'), 'utf8'), /<testcase [^>]*timer\.test\.lcd/);
});

test('a pattern finds the tests, though cmd.exe and PowerShell do not expand it', () => {
  for (const name of ['a', 'b']) write(`patterns/${name}.test.lcd`, 'init\nprint "Hi"\nexpect row 0 "Hi"\n');
  const { status, stdout, stderr } = lcdsim(['test', 'patterns\\*.test.lcd']);
  assert.equal(status, 0, stdout + stderr);
  assert.match(stdout, /a\.test\.lcd[^]*b\.test\.lcd/);
});

test('an output replaces an older one, and leaves nothing beside it', () => {
  mkdirSync(path('sorties'));
  const picture = write('sorties/écran.svg', '<svg>old</svg>');
  const { status, stderr } = lcdsim(['run', SCRIPT, '--svg', 'sorties\\écran.svg']);
  assert.equal(status, 0, stderr);
  assert.match(readFileSync(picture, 'utf8'), /<svg [^>]*xmlns/);
  assert.deepEqual(readdirSync(path('sorties')), ['écran.svg']);
});

test('an output does not replace the program, however that is spelt', () => {
  const before = readFileSync(SCRIPT, 'utf8');
  const { status, stderr } = lcdsim(['run', lowerDrive(SCRIPT), '--svg', SCRIPT.toUpperCase()]);
  assert.equal(status, 2);
  assert.match(stderr, /Choose another name/);
  assert.equal(readFileSync(SCRIPT, 'utf8'), before);
});

test('an output can be thrown away into NUL', () => {
  const { status, stderr } = lcdsim(['run', SCRIPT, '--svg', 'NUL']);
  assert.equal(status, 0, stderr);
});
