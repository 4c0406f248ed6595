// With Debian's arduino-builder, in a home that is laid out as Arduino IDE 2 leaves it.
import { cpSync, mkdirSync, readFileSync, utimesSync } from 'node:fs';
import * as disk from 'node:fs/promises';
import { dirname } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { computer } from '../../extension/cli/computer';
import { diskFiles } from '../../extension/common/files';
import { debug } from '../support/debug';
import { commandLine } from '../support/lcdsim';
import { needs } from '../support/needs';

const { lcdsim, path, write } = commandLine();
const HELLO = readFileSync('test/firmware/hello/hello.ino', 'utf8');
const BUILT_IN = 'home/.arduino15/libraries';

beforeAll(() => {
  needs('arduino-builder');
  vi.stubEnv('HOME', path('home'));
  vi.stubEnv('XDG_CACHE_HOME', path('cache'));
  vi.stubEnv('ARDUINO_DIRECTORIES_DATA', path('home/.arduino15'));
  cpSync('test/firmware/libraries', path(BUILT_IN), { recursive: true });
});
afterAll(() => vi.unstubAllEnvs());

/** Writes files with an old date, as unzipping does. */
function unzip(contents) {
  for (const [name, content] of Object.entries(contents)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    write(name, content);
    utimesSync(path(name), new Date('2015-01-01'), new Date('2015-01-01'));
  }
}
function run(file) {
  const { stdout, stderr } = lcdsim('run', file, '--until', '500ms', '--json');
  expect(stdout, stderr).not.toBe('');
  return { ...JSON.parse(stdout), stdout };
}
const lineOf = (code, words) => code.split('\n').findIndex((line) => line.includes(words)) + 1;

test('built-in libraries are found, and files that are replaced by older ones are built again', () => {
  const version = (digit) => ({
    [`${BUILT_IN}/Word/Word.h`]: `const char *word1();\n#define WORD2 "h${digit}"\n`,
    [`${BUILT_IN}/Word/Word.cpp`]: `const char *word1() { return "c${digit}"; }\n`,
    'old/own.cpp': `const char *word3() { return "s${digit}"; }\n`,
    'old/screen.cpp': `#include <Arduino.h>\n#include <Word.h>\nconst char *word3();\n${HELLO.replace(
      '"Hello, AVR"',
      'word1()); lcd.print(WORD2); lcd.print(word3()',
    )}`,
    'old/old.ino': '\n',
  });
  unzip(version(1));
  expect(run('old').stdout).toContain('c1h1s1');
  unzip(version(2));
  expect(run('old').stdout).toContain('c2h2s2');
});

test('a sketch with a byte-order mark and a header in UTF-16 runs, with its lines in its own file', async () => {
  const code = `#include "texts/words.h"\n${HELLO.replace('"Hello, AVR"', 'GREETING')}`;
  const saved = {
    'marked/marked.ino': Buffer.from(`\ufeff${code}`),
    'marked/texts/words.h': Buffer.from('\ufeff#define GREETING "Grüße"\r\n', 'utf16le'),
  };
  unzip(saved);
  expect(run('marked').findings).toContainEqual(
    expect.objectContaining({
      rule: 'utf8-bytes',
      file: path('marked/marked.ino'),
      line: lineOf(code, 'GREETING'),
    }),
  );
  const [program, line] = [path('marked/marked.ino'), lineOf(code, 'turns++')];
  const client = await debug('', {
    program,
    disk: diskFiles(disk),
    host: { load: (_, work) => work({ computer }) },
    breakpoints: [line],
  });
  expect(await client.stop()).toBe(`breakpoint at ${line}`);
  for (const [name, bytes] of Object.entries(saved)) expect(readFileSync(path(name))).toEqual(bytes);
});

test("a PlatformIO project's src, include and lib are built with the Arduino tools", () => {
  const code = `#include <Arduino.h>\n#include "words.h"\n${HELLO.replace('"Hello, AVR"', 'twice(COUNT)); lcd.print(GREETING')}`;
  unzip({
    'pio/platformio.ini': '[env:a]\nplatform = atmelavr\nboard = uno\nbuild_flags = -D COUNT=21',
    'pio/src/main.cpp': code,
    'pio/include/words.h': '#pragma once\n#include <Twice.h>\n#define GREETING " Grüße"\n',
    'pio/lib/Twice/src/Twice.h': 'int twice(int);\n',
    'pio/lib/Twice/src/main.cpp': '#include <sum.h>\nint twice(int n) { return sum(n, n); }\n',
    'pio/lib/Sum/sum.h': 'extern "C" int sum(int, int);\n',
    'pio/lib/Sum/sum.c': 'int sum(int new, int old) { return new + old; }\n',
    'pio/lib/Sum/examples/a.cpp': '#error An example is not built.\n',
    'pio/lib/Unused/Unused.cpp': '#error A library that nothing includes is not built.\n',
  });
  const { stdout, findings } = run('pio/src/main.cpp');
  expect(stdout).toContain('42 Gr');
  expect(findings).toContainEqual(
    expect.objectContaining({
      rule: 'utf8-bytes',
      file: path('pio/src/main.cpp'),
      line: lineOf(code, 'GREETING'),
    }),
  );
  unzip({ 'pio/include/words.h': Buffer.from('\ufeff#pragma once\n', 'utf16le') });
  expect(lcdsim('run', 'pio').stderr).toMatch(/words\.h:1:.*UTF-16/);
});
