import { spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../support/lcdsim';
import { GREENHOUSE } from '../support/screen-test';

const { bin, lcdsim, path, write } = commandLine();
const read = (name) => fs.readFileSync(path(name), 'utf8');
const strays = () => fs.readdirSync(path('.')).filter((name) => name.endsWith('.tmp'));
const inShell = (line) =>
  spawnSync('sh', ['-c', line, process.execPath, bin], { cwd: path('.'), encoding: 'utf8' });
const HI = 'init\nprint "Hi"\nexpect row 0 "Hi"\n';
const HEART = 'byte heart[8] = {0, 10, 31, 31, 14, 4, 0, 0};\n';
write('hi.lcd', HI);
write('heart.ino', HEART);
fs.cpSync('test/releases/0.1/saved.vcd', path('capture.vcd'));

describe('an output', () => {
  test('whose name was forgotten does not take the first test', () => {
    write('a.test.lcd', HI);
    write('b.test.lcd', HI);
    const { status, stdout, stderr } = lcdsim('test', '--junit', 'a.test.lcd', 'b.test.lcd');
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toContain('a.test.lcd is a screen test, and this output would replace it');
    expect(read('a.test.lcd')).toBe(HI);
  });

  test.each([
    [['run', 'hi.lcd', '--png'], 'other.lcd'],
    [['run', 'hi.lcd', '--gif'], 'main.py'],
    [['run', 'hi.lcd', '--svg'], 'Makefile'],
    [['run', 'hi.lcd', '--vcd'], 'other.ino'],
    [['run', 'hi.lcd', '--png'], 'bench.vcd'],
    [['run', 'capture.vcd', '--script'], 'mine.lcd'],
    [['glyphs', 'heart.ino', '--to', 'c', '--out'], 'mine.h'],
  ])('%j leaves %s alone', (args, name) => {
    const mine = `${HEART}void mine();\n`;
    write(name, mine);
    expect(lcdsim(...args, name)).toMatchObject({ status: 2, stderr: expect.stringContaining('replace it') });
    expect(read(name)).toBe(mine);
  });

  test.each([
    [['run', 'hi.lcd', '--vcd'], 'out.vcd'],
    [['run', 'hi.lcd', '--svg'], 'out.svg'],
    [['run', 'capture.vcd', '--script'], 'out.lcd'],
    ...Object.entries({ arduino: 'ino', c: 'h', micropython: 'py', rust: 'rs', asm: 'asm', lcd: 'lcd' }).map(
      ([format, ending]) => [['glyphs', 'heart.ino', '--to', format, '--out'], `glyphs.${ending}`],
    ),
  ])('%j replaces its own %s', (args, name) => {
    expect([lcdsim(...args, name).status, lcdsim(...args, name).status]).toEqual([0, 0]);
  });
});

describe.skipIf(process.platform === 'win32')('a write', () => {
  test('goes through a link, and keeps the permissions', () => {
    write('real.svg', 'old');
    fs.chmodSync(path('real.svg'), 0o640);
    fs.symlinkSync('real.svg', path('link.svg'));
    expect(lcdsim('run', 'hi.lcd', '--svg', 'link.svg').status).toBe(0);
    expect(read('real.svg')).toContain('<svg');
    expect(fs.lstatSync(path('link.svg')).isSymbolicLink()).toBe(true);
    expect(fs.statSync(path('real.svg')).mode & 0o777).toBe(0o640);
    fs.symlinkSync('heart.ino', path('disguised.svg'));
    expect(lcdsim('run', 'hi.lcd', '--svg', 'disguised.svg').status).toBe(2);
  });

  test('to a pipe is passed on', () => {
    expect(inShell('"$0" "$1" run hi.lcd --svg /dev/stdout | cat').stdout).toContain('<svg');
  });

  test('that runs out of room leaves the old file', () => {
    write('kept.svg', 'old');
    const { status, stderr } = inShell('ulimit -f 1; "$0" "$1" run hi.lcd --svg kept.svg');
    expect(stderr).toContain('Cannot write kept.svg');
    expect([status, read('kept.svg'), strays()]).toEqual([2, 'old', []]);
  });

  test('that is interrupted leaves the old file, or the whole new one', async () => {
    write('long.lcd', 'init\nrepeat 60000 {\n  at 0, 0\n  print "x"\n}\n');
    write('kept.vcd', 'old');
    const child = spawn(process.execPath, [bin, 'run', 'long.lcd', '--vcd', 'kept.vcd'], { cwd: path('.') });
    const watcher = fs.watch(path('.'), (_, name) => name?.endsWith('.tmp') && child.kill('SIGINT'));
    const status = await new Promise((resolve) => child.on('close', resolve));
    watcher.close();
    expect(status).not.toBe(0);
    expect(strays()).toEqual([]);
    if (read('kept.vcd') === 'old') return;
    lcdsim('run', 'long.lcd', '--vcd', 'whole.vcd');
    expect(read('kept.vcd') === read('whole.vcd')).toBe(true);
  });

  test('to standard output that is cut short fails the command', () => {
    const { status, stderr } = inShell('ulimit -f 1; "$0" "$1" --help > help.txt');
    expect(stderr).toContain('Cannot write to standard output');
    expect(status).toBe(2);
  });

  test('to a reader that has gone leaves the exit status true', () => {
    write('fails.test.lcd', `${HI}expect row 0 "Ho"\n`);
    const { stderr } = inShell('("$0" "$1" test hi.lcd fails.test.lcd; echo $? >&2) | true');
    expect(stderr).toBe('1\n');
  });
});

test("a program's escape codes reach the terminal as text", () => {
  fs.cpSync('dist/micropython.wasm.gz', path('micropython.wasm.gz'));
  write('codes.py', 'print("\\x1b]0;title\\x07 \\x9b2J")\nraise ValueError("\\x1b[2J")\n');
  write('codes.test.lcd', 'program "codes.py"\nwait 1s\n');
  const printed = [
    ['run', 'codes.py'],
    ['run', 'codes.py', '--json'],
    ['test', 'codes.test.lcd'],
  ]
    .map((args) => lcdsim(...args))
    .map(({ stdout, stderr }) => stdout + stderr);
  expect(printed.join('').replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  expect(printed[0]).toContain('\\u001b]0;title\\u0007 \\u009b2J');
  for (const text of printed) expect(text).toContain('\\u001b[2J');
});

describe('a test that checks nothing', () => {
  fs.cpSync(`${GREENHOUSE}/greenhouse.elf`, path('greenhouse.elf'));
  const outcomeOf = (text, name = 'it.test.lcd') => {
    write(name, text);
    return lcdsim('test', name);
  };

  test.each([
    ['', 'it.test.lcd'],
    ['', 'it.lcd'],
    ['// program "greenhouse.elf"\nwait 1s\nexpect row 0 ""\nexpect screen[1] != "Error"\n', 'it.test.lcd'],
    ['program "greenhouse.elf"\nlog "ready"\n', 'it.test.lcd'],
  ])('is an error: %j in %s', (text, name) => {
    expect(outcomeOf(text, name)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^ERROR[^]*:1(?::\d+)?: This test checks nothing/),
    });
  });

  test.each([HI, 'program "greenhouse.elf"\nwait 100ms\n', 'let sum = 1 + 2\nexpect sum == 3\n'])(
    'is not %j',
    (text) => expect(outcomeOf(text).status).toBe(0),
  );
});
