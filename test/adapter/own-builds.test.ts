// With the real make, CMake and compilers. The programmer is a script that only leaves a mark.
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  readdirSync,
  readFileSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { computer } from '../../extension/cli/computer';
import { files } from '../../extension/cli/disk';
import { readOptions } from '../../extension/setup/options';
import { openSession } from '../../extension/sources/open';
import { findOnPath } from '../../scripts/lib/commands.mjs';
import { commandLine } from '../support/lcdsim';
import { needs } from '../support/needs';

needs('make', 'cmake', 'avr-gcc');
const { lcdsim, path, write } = commandLine();
const MARK = path('programmed');
function project(name, contents) {
  for (const [file, text] of Object.entries(contents)) {
    mkdirSync(dirname(path(`${name}/${file}`)), { recursive: true });
    write(`${name}/${file}`, text);
  }
}
project('bin', { avrdude: `#!/bin/sh\ntouch '${MARK}'\n` });
chmodSync(path('bin/avrdude'), 0o755);
vi.stubEnv('XDG_CACHE_HOME', path('the cache'));
vi.stubEnv('PATH', `${path('bin')}${delimiter}${process.env.PATH}`);
afterAll(() => vi.unstubAllEnvs());

const textOf = (name) => readFileSync(`test/firmware/counter/${name}`, 'utf8');
const SOURCES = Object.fromEntries(
  ['main.c', 'count.c', 'count.h', 'lcd.c', 'lcd.h'].map((name) => [
    name,
    name.startsWith('lcd') ? readFileSync(`examples/thermostat/${name}`, 'utf8') : textOf(name),
  ]),
);
const MAKEFILE = textOf('Makefile');
const WARNING = /count\.c:6:\d+: warning: comparison is always true/;
const run = (file, ...options) => lcdsim('run', file, '--until', '300ms', ...options);
const showing = (text) => ({ status: 0, stdout: expect.stringContaining(text) });

describe('a Makefile project', () => {
  test('is built with lines though it asks for stabs, and its warning lasts until it is mended', () => {
    project('make', { ...SOURCES, Makefile: MAKEFILE });
    const first = run('make/main.c');
    expect(first).toMatchObject(showing('Counting'));
    expect(first.stderr).toContain('Built counter.elf with make.');
    expect(first.stderr).not.toContain('For lines');
    expect(first.stderr).toMatch(WARNING);
    write('make/main.c', SOURCES['main.c'].replace('Counting', 'Tallying'));
    expect(run('make')).toMatchObject({ ...showing('Tallying'), stderr: expect.stringMatching(WARNING) });
    // The Makefile does not know of this header.
    write('make/count.h', SOURCES['count.h'].replace('int Count', 'long Count'));
    expect(run('make').stderr).not.toContain('warning');
    write('make/main.c', 'int main(void) { return nothing; }\n');
    expect(run('make')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/main\.c:1:\d+: .nothing/),
    });
    expect(existsSync(MARK)).toBe(false);
  });

  test("is built from Eclipse's Debug folder", () => {
    project('eclipse', { ...SOURCES, '.cproject': '', 'Debug/makefile': `VPATH = ..\n${MAKEFILE}` });
    const { stderr, ...rest } = run('eclipse/main.c');
    expect(rest).toMatchObject(showing('Counting'));
    expect(stderr).toContain(`${path('eclipse/count.c')}:6`);
  });

  test('that never built here runs its earlier build, even after the linker has removed that', () => {
    const elf = readFileSync('examples/thermostat/thermostat.elf');
    project('broken', { ...SOURCES, 'counter.elf': elf, Makefile: `${MAKEFILE}CFLAGS += -lmissing\n` });
    for (let turn = 0; turn < 2; turn++)
      expect(run('broken/main.c')).toMatchObject({
        status: 0,
        stderr: expect.stringMatching(/It is an earlier build.*-lmissing/s),
      });
  });

  test('that runs its earlier build tells the editor of the failing line, as a warning', async () => {
    const elf = readFileSync('examples/thermostat/thermostat.elf');
    project('earlier', { ...SOURCES, 'old.elf': elf, Makefile: MAKEFILE, 'count.c': '\n#error Not yet\n' });
    const built = vi.fn();
    await openSession(readOptions({ program: path('earlier/main.c') }), files, () => {}, { computer, built });
    const place = { file: path('earlier/count.c'), line: 2 };
    expect(built.mock.calls).toMatchObject([
      [path('earlier/main.c'), [{ place, message: expect.stringMatching(/^An earlier build.*Not yet/) }]],
    ]);
  });

  test('keeps a file that a rule only writes when it is missing', () => {
    const Makefile = `${MAKEFILE}main.o: config.h\nconfig.h:\n\techo > $@\n`;
    project('kept', { ...SOURCES, Makefile, 'config.h': '// mine\n' });
    expect(run('kept').status).toBe(0);
    expect(readFileSync(path('kept/config.h'), 'utf8')).toBe('// mine\n');
  });

  const WHOLE = path('bin/avrdude');
  test.each([
    ['a prerequisite', 'all: flash\n'],
    ['a variable', `TOOL = ${WHOLE}\nall: counter.elf\n\t@$(TOOL) -p m328p\n`],
    ['a sub-make', 'all: counter.elf\n\t$(MAKE) flash\n'],
    ['a line that a dry run runs', `all: counter.elf\n\t+${WHOLE} -p m328p\n`],
    ['a line with $(MAKE)', `all:\n\t$(MAKE) counter.elf && ${WHOLE} -p m328p\n`],
    ['$(shell)', `X := $(shell ${WHOLE} -p m328p)\nall: counter.elf\n`],
    ['the recipe of an included file', `all: counter.elf\n-include x.mk\nx.mk:\n\t@${WHOLE} -p m328p\n`],
    ['a script', 'all: counter.elf\n\tsh send.sh\n'],
  ])('does not program a device through %s', (way, start) => {
    const name = way.replace(/\W/g, '');
    project(name, { ...SOURCES, Makefile: start + MAKEFILE, 'send.sh': 'avrdude -p m328p\n' });
    expect(run(name).stderr).toContain('would program a device (avrdude)');
    expect(existsSync(MARK)).toBe(false);
  });

  test.each([
    ['flash', `sh send.sh`],
    ['upload-usb', `@echo "Copying"; cp $< '${MARK}'`],
  ])('does not run a target %s whose commands name no programmer', (target, recipe) => {
    const Makefile = `all: ${target}\n${MAKEFILE.replaceAll('flash', 'other')}${target}: counter.elf\n\t${recipe}\n`;
    project(target, { ...SOURCES, Makefile, 'send.sh': `'${WHOLE}'\n` });
    expect(run(target).stderr).toContain(`would program a device (its target ${target})`);
    expect(existsSync(MARK)).toBe(false);
  });

  test('runs a target of such a name that only makes files', () => {
    const rule =
      'program:\n\t@echo "One; two"\n\t$(MAKE) counter.elf\n\tavr-objcopy -O ihex counter.elf a.hex\n';
    project('named', { ...SOURCES, Makefile: rule + MAKEFILE });
    expect(run('named')).toMatchObject(showing('Counting'));
  });

  test('does not run its default program in place of another that was named', () => {
    project('two', {
      ...SOURCES,
      Makefile: MAKEFILE,
      'demo.c': SOURCES['main.c'].replace('Counting', 'Tallying'),
    });
    expect(run('two/demo.c')).toMatchObject(showing('Tallying'));
    project('two', { 'demo.elf': readFileSync('examples/thermostat/thermostat.elf') });
    expect(run('two/demo.c').stderr).toMatch(/newest build, .*demo\.elf.*another program than demo\.c/);
  });
});

describe('a CMake project', () => {
  const LISTS = `cmake_minimum_required(VERSION 3.20)
project(counter C)
add_compile_definitions(F_CPU=8000000UL)
add_library(lcd lcd.c)
add_executable(counter main.c count.c)
target_link_libraries(counter lcd)
add_custom_target(flash avrdude -p m328p)
`;
  const TOOLCHAIN = `set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_C_COMPILER avr-gcc)
set(CMAKE_C_FLAGS_INIT "-mmcu=atmega328p -Os")
`;

  test('is built with its preset outside its folder, and keeps the warning of a file that was not compiled', () => {
    const configurePresets = [
      { name: 'base', hidden: true, toolchainFile: '${sourceDir}/tools/avr.cmake' },
      { name: 'Debug', inherits: 'base', binaryDir: '${sourceDir}/build' },
    ];
    const presets = JSON.stringify({ version: 3, configurePresets });
    const contents = { ...SOURCES, 'CMakeLists.txt': LISTS, 'CMakePresets.json': presets };
    project('cmake', { ...contents, 'tools/avr.cmake': TOOLCHAIN });
    expect(run('cmake/main.c')).toMatchObject({
      ...showing('Counting'),
      stderr: expect.stringMatching(/with CMake and its preset Debug.*8MHz/s),
    });
    write('cmake/main.c', SOURCES['main.c'].replace('Counting', 'Tallying'));
    expect(run('cmake')).toMatchObject({ ...showing('Tallying'), stderr: expect.stringMatching(WARNING) });
    write('cmake/count.h', SOURCES['count.h'].replace('int Count', 'long Count'));
    expect(run('cmake').stderr).not.toContain('warning');
    expect(readdirSync(path('cmake')).sort()).toEqual([...Object.keys(contents), 'tools'].sort());
  });

  test('without Ninja is built with make, whose dry run would hide a post-build step', () => {
    const tools = ['cmake', 'make', 'sh', 'tr', 'grep', 'uname', 'avr-gcc', 'avr-ar', 'avr-ranlib'];
    const few = mkdtempSync(join(tmpdir(), 'lcdsim tools-'));
    onTestFinished(() => rmSync(few, { recursive: true }));
    for (const name of tools) symlinkSync(findOnPath(name), join(few, name));
    const { PATH } = process.env;
    vi.stubEnv('PATH', few);
    onTestFinished(() => void vi.stubEnv('PATH', PATH));
    const step = `add_custom_command(TARGET counter POST_BUILD COMMAND ${path('bin/avrdude')})\n`;
    project('plain', { ...SOURCES, 'CMakeLists.txt': LISTS + step, 'avr.cmake': TOOLCHAIN });
    expect(run('plain').stderr).toContain('would program a device');
    write('plain/CMakeLists.txt', LISTS);
    expect(run('plain')).toMatchObject(showing('Counting'));
  });

  test('does not run a post-build step that programs a device', () => {
    const step = `add_custom_command(TARGET counter POST_BUILD COMMAND ${path('bin/avrdude')} -p m328p)\n`;
    project('post', { ...SOURCES, 'CMakeLists.txt': LISTS + step, 'avr.cmake': TOOLCHAIN });
    expect(run('post')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('would program a device'),
    });
    expect(existsSync(MARK)).toBe(false);
  });
});

describe('a lone C file', () => {
  test('is built with the sources of its headers, for a processor and a clock that are shown as assumed', () => {
    project('lone', { ...SOURCES, 'other.c': 'int main(void) { return nothing; }\n' });
    const { stderr, ...rest } = run('lone/main.c');
    expect(rest).toMatchObject(showing('Counting'));
    expect(stderr).toContain('atmega328p (assumed) · 16MHz (assumed)');
    expect(stderr).toMatch(WARNING);
    expect(run('lone/lcd.c', '--mcu', 'atmega168', '--clock', '8MHz').stderr).not.toMatch(
      /(168|Hz) \(assumed/,
    );
  });

  test('takes the clock that it defines, and a processor that has its registers', () => {
    const main = SOURCES['main.c'].replace('lcd_init();', 'UCSRB = 0;\n  lcd_init();');
    project('old', { ...SOURCES, 'main.c': `#define F_CPU 8000000UL\n${main}` });
    const { stderr } = run('old/main.c');
    expect(stderr).toMatch(/atmega32 \(assumed\) · 8MHz(?! \(assumed)/);
    expect(stderr).not.toContain('redefined');
  });
});

test("a sketch's own warnings are shown at each build until they are mended, and none of its libraries'", () => {
  needs('arduino-builder');
  const sketch = '#include <Wire.h>\nvoid setup() {}\nvoid loop() {}\n';
  project('warned', { 'warned.ino': sketch, 'count.c': SOURCES['count.c'], 'count.h': SOURCES['count.h'] });
  const warnings = () => run('warned').stderr.match(/.*: warning: .*/g) ?? [];
  expect(warnings()).toEqual([expect.stringMatching(WARNING)]);
  write('warned/warned.ino', `${sketch}bool more(int cycles) { return cycles <= 999999; }\n`);
  expect(warnings()).toEqual([expect.stringMatching(WARNING), expect.stringContaining('warned.ino:4:')]);
  write('warned/count.h', SOURCES['count.h'].replace('int Count', 'long Count'));
  expect(warnings()).toEqual([expect.stringContaining('warned.ino:4:')]);
});
