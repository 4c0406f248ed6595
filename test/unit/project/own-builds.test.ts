import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildProgram } from '../../../extension/project/build';
import { runInDryRun } from '../../../extension/project/makefile';
import { readDryRun } from '../../../extension/project/own-builds/dry-run';
import { programmerIn, PROGRAMMERS } from '../../../extension/project/own-builds/programmers';
import { isOwnFile, readWarnings } from '../../../extension/project/warnings';
import { computerWith } from '../../support/computer';
import { holds } from '../../support/property';
import { memoryFiles } from '../../support/run';

test('a programmer is seen wherever a shell would start it', () => {
  const before = fc.constantFrom('', 'sudo ', 'echo "Done" && ', 'cd x; ', 'if true; then ', 'PORT=1 ', '(');
  const spelling = fc.constantFrom('%', '/opt/tools/%', '"C:\\Program Files\\ST\\%.exe"', './%.sh');
  holds(
    fc.property(fc.constantFrom(...PROGRAMMERS), before, spelling, (name, start, spelled) => {
      expect(programmerIn(`avr-size a.elf\n${start}${spelled.replace('%', name)} -w a.hex\n`)).toBe(name);
    }),
  );
});

test.each([
  'echo "Now run: make flash (avrdude); good luck"',
  'which avrdude',
  'openocd --version',
  'cp avrdude.conf openocd.cfg build',
  'avr-gcc -I/opt/openocd/include -c jlink.c',
])('%s programs nothing', (command) => expect(programmerIn(command)).toBeUndefined());

test('what a dry run would run is read from the text, with its variables', () => {
  const seen = (line) => programmerIn(runInDryRun(`TOOL = avrdude\nall:\n${line}\n`));
  for (const line of ['\t+$(TOOL) -p m8', '\t$(MAKE) hex && $(TOOL)', 'X := $(shell $(TOOL) -p m8)'])
    expect(seen(line)).toBe('avrdude');
  for (const line of ['\t$(TOOL) -p m8', 'X := $(shell which $(TOOL))']) expect(seen(line)).toBeUndefined();
});

test.each(['\n', '\r\n'])('a dry run is followed into a sub-make, behind a link too', (ending) => {
  const output = [
    "make: Entering directory '/real/p'",
    "make[1]: Entering directory '/real/p/lib'",
    'avr-gcc -c lcd.c -o lcd.o',
    "make[1]: Leaving directory '/real/p/lib'",
    'avr-gcc "my main.c" \\',
    '  lib/lcd.o -o "out/app.out"',
  ];
  expect(readDryRun(output.join(ending), '/p')).toEqual({
    units: ['/p/lib/lcd.c', '/p/my main.c'],
    linked: [{ target: 'out/app.out', path: '/p/out/app.out' }],
    folders: ['/p', '/p/lib'],
  });
});

test("a header's warning belongs to the source that included it", () => {
  const output = [
    'In file included from b.h:1:0,',
    '                 from main.c:2:',
    'a.h:3:5: warning: unused',
  ];
  expect(readWarnings(output.join('\r\n'), (path) => `/p/${path}`)).toEqual([
    { unit: '/p/main.c', place: { file: '/p/a.h', line: 3, column: 5 }, message: 'unused' },
  ]);
});

test.each([
  ['/p/Core/Src/main.c', true],
  ['/p/drivers/lcd.c', true],
  ['/p/Drivers/STM32F1xx_HAL_Driver/Src/gpio.c', false],
  ['/p/lib/STM32F1xx_HAL_Driver_V1.1.2/Inc/adc.h', false],
  ['/p/.pio/libdeps/uno/Lcd/Lcd.cpp', false],
  ['/usr/lib/avr/include/util/delay.h', false],
])("whether %s is the user's own: %s", (path, isOwn) => expect(isOwnFile(path, '/p')).toBe(isOwn));

const PROJECT = { '/p/Makefile': 'all:\n', '/p/main.c': '', '/p/app.elf': 'old' };

test.each([
  [{ tools: 'Nothing is built in a workspace that is not trusted.' }, 'not trusted'],
  [{}, 'make was not found'],
])('where nothing can be built, the earlier build runs and the reason is said', async (options, reason) => {
  const { build, commands } = computerWith({ ...PROJECT }, options);
  expect(await build('/p/main.c')).toMatchObject({
    program: '/p/app.elf',
    note: expect.stringContaining(reason),
  });
  expect(commands).toEqual([]);
});

test("a lone file is built with the compiler in Arduino's packages", async () => {
  const compiler = '/home/.arduino15/packages/arduino/tools/avr-gcc/7.3.0-atmel3.6.1-arduino7/bin/avr-gcc';
  const contents = { [compiler]: '', '/p/main.c': '#include <avr/io.h>\nint main(void) {}\n' };
  const { computer } = computerWith(contents);
  computer.tools.run = async ({ file, args }) => {
    contents[args.at(-1)] = file;
    return { ok: true, output: '' };
  };
  const { fresh } = await buildProgram({ program: '/p/main.c' }, computer, memoryFiles(contents), {});
  expect(Buffer.from(fresh.bytes).toString()).toBe(compiler);
});
