// With Debian's arduino-builder.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, utimesSync } from 'node:fs';
import { promisify } from 'node:util';
import { afterAll, expect, test, vi } from 'vitest';
import { commandLine } from '../support/lcdsim';
import { needs } from '../support/needs';

needs('arduino-builder');

const { bin, lcdsim, path, write } = commandLine();
vi.stubEnv('XDG_CACHE_HOME', path('cache'));
afterAll(() => vi.unstubAllEnvs());

const HELLO = readFileSync('test/firmware/hello/hello.ino', 'utf8');
const FOLDER = 'a $(b); c/hello';
const SKETCH = `${FOLDER}/hello.ino`;
mkdirSync(path(FOLDER), { recursive: true });
cpSync('test/firmware/libraries', path(`${FOLDER}/../libraries`), { recursive: true });

const run = (file, ...options) => lcdsim('run', file, '--until', '500ms', ...options);
const inCache = (name) =>
  readdirSync(path('cache'), { recursive: true }).flatMap((file) =>
    file.endsWith(name) ? path(`cache/${file}`) : [],
  );

test('a sketch is built and run, by two commands at once, and its folder is left alone', async () => {
  write(SKETCH, HELLO);
  const runs = [SKETCH, FOLDER].map((file) =>
    promisify(execFile)(process.execPath, [bin, 'run', path(file), '--until', '500ms']),
  );
  for (const { stdout, stderr } of await Promise.all(runs)) {
    expect(stdout).toContain('Hello, AVR');
    expect(stderr).toContain('Built hello.ino with arduino-builder for an Arduino Uno');
    expect(stderr).toContain('atmega328p (assumed) · 16MHz (assumed)');
    expect(stderr).not.toContain('For lines');
  }
  expect(readdirSync(path(FOLDER))).toEqual(['hello.ino']);
});

test('a build removes the caches that have been unused for a month, and nothing else', () => {
  const ages = { 'old-0123456789ab': 31, 'recent-0123456789ab': 29, notes: 31 };
  for (const [name, days] of Object.entries(ages)) {
    const [folder, date] = [path(`cache/lcdsim/${name}`), new Date(Date.now() - days * 86_400_000)];
    mkdirSync(`${folder}/core`, { recursive: true });
    utimesSync(folder, date, date);
  }
  run(SKETCH);
  const left = readdirSync(path('cache/lcdsim')).filter((name) => name in ages);
  expect(left.sort()).toEqual(['notes', 'recent-0123456789ab']);
});

test('an edit is built without the core, and a renamed file is forgotten', () => {
  const [core] = inCache('wiring_digital.c.o');
  const { mtimeMs } = statSync(core);
  write(SKETCH, `extern const char text[];\n${HELLO.replace('"Hello, AVR"', 'text')}`);
  write(`${FOLDER}/old.cpp`, 'extern const char text[] = "Edited";');
  expect(run(SKETCH).stdout).toContain('Edited');
  renameSync(path(`${FOLDER}/old.cpp`), path(`${FOLDER}/new.cpp`));
  expect(run(`${FOLDER}/new.cpp`).stdout).toContain('Edited');
  expect(statSync(core).mtimeMs).toBe(mtimeMs);
});

test("a finding in another of a sketch's files is placed in that file, not in the builder's copy", () => {
  const folder = `${FOLDER}/../tabs`;
  const code = `#include <Arduino.h>\n${HELLO.replace('Hello, AVR', 'Grüße')}`;
  mkdirSync(path(folder));
  write(`${folder}/tabs.ino`, '#include <TestLcd.h>\n');
  write(`${folder}/screen.cpp`, code);
  const line = code.split('\n').findIndex((text) => text.includes('Grüße')) + 1;
  expect(JSON.parse(run(folder, '--json').stdout).findings).toContainEqual(
    expect.objectContaining({ rule: 'utf8-bytes', file: path(`${folder}/screen.cpp`), line }),
  );
});

test.each([
  ['void setup() {\n  beep();\n}\nvoid loop() {}', /hello\.ino:2:\d+: .beep. was not declared/],
  ['#include <Keypad.h>', /hello\.ino:1:\d+: Keypad.h is missing.*Install the library "Keypad"/],
  ['#include <WiFi.h>', /needs Wi-Fi/],
])('%j exits with 2', (code, message) => {
  write(SKETCH, code);
  expect(run(SKETCH)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('a .pde with Serial1, in a folder of another name, runs on a Mega and has findings at its own lines', () => {
  const file = `${FOLDER}/../loose.pde`;
  const code = HELLO.replace('lcd.print("Hello, AVR");', 'Serial1.begin(9600); lcd.print("Grüße");');
  write(file, code);
  const { setup, findings } = JSON.parse(run(file, '--json').stdout);
  expect(setup.mcu.value).toBe('atmega2560');
  const line = code.split('\n').findIndex((text) => text.includes('Serial1')) + 1;
  expect(findings).toContainEqual(expect.objectContaining({ rule: 'utf8-bytes', file: path(file), line }));
});

test('a source with no Makefile runs its newest build, and is told when that is older', () => {
  cpSync('examples/thermostat', path('thermostat'), {
    recursive: true,
    filter: (name) => !name.endsWith('Makefile'),
  });
  utimesSync(path('thermostat/thermostat.elf'), 1e9, 1e9);
  expect(run('thermostat/lcd.c')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Running the newest build.*thermostat\.elf is older than lcd\.c/s),
  });
});

test.each([
  ['main.rb', '# A clock\nrequire "i2c"\nputs("x")\n', 2, 'main.rb is not a script, a sketch'],
  ['decoded.txt', 'i2c-1: Start\ni2c-1: Write\n', 2, 'Give the capture itself'],
  ['typo', 'init\nprnt "a"\n', 2, "typo:2:1: 'prnt' is not a statement"],
  ['plain', 'init\nlog "ran"\n', 0, 'ran'],
  ['plain.txt', 'init\nlog "ran"\n', 0, 'ran'],
])('%s is told by its content', (name, content, status, message) => {
  write(name, content);
  expect(lcdsim('run', name)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
