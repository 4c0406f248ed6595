import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readErrors } from '../../../extension/project/build-error';
import { computerWith } from '../../support/computer';
import { holds } from '../../support/property';

const SKETCH = '/s/clock/clock.ino';
const CODE = 'void setup() {}\nvoid loop() {}\n';
const [UNO, MEGA] = ['arduino:avr:uno', 'arduino:avr:mega:cpu=atmega2560'];
const withCli = (contents, options) =>
  computerWith({ '/usr/bin/arduino-cli': '', [SKETCH]: CODE, ...contents }, options);
const failure = (building) =>
  building.then(
    () => expect.unreachable(),
    (error) => error,
  );

test.each([
  [8e6, 'arduino:avr:pro:cpu=8MHzatmega328'],
  [16e6, UNO],
  [12e6, UNO],
])('a sketch with only a clock of %d Hz given is built for %s', async (clockHz, board) => {
  expect(await withCli().build(SKETCH, { clockHz })).toMatchObject({ board });
});

test('a sketchbook is answered with a sketch to name', async () => {
  await expect(withCli().build('/s')).rejects.toThrow(`Name one of them, such as ${SKETCH}.`);
});

describe('finding a toolchain', () => {
  test.each([
    ['/usr/bin/arduino-cli', {}],
    ['/Applications/Arduino IDE.app/Contents/Resources/app/lib/backend/resources/arduino-cli', {}],
    ['/home/arduino-ide_2.3.6_Linux_64bit/resources/app/lib/backend/resources/arduino-cli', {}],
    [
      'C:/Local/Programs/Arduino IDE/resources/app/lib/backend/resources/arduino-cli.exe',
      { LOCALAPPDATA: 'C:/Local' },
    ],
    ['D:/tools/arduino-cli.exe', { PATH: 'C:/Windows;"D:/tools"' }],
  ])('%s builds with lines, and writes nothing beside the sketch', async (tool, environment) => {
    const options = { environment, platform: tool.endsWith('.exe') ? 'win32' : 'linux' };
    const { build, commands, contents } = computerWith({ [tool]: '', [SKETCH]: CODE }, options);
    expect(await build('/s/clock')).toMatchObject({ board: UNO, hasLines: true });
    expect(commands.map(({ file }) => file)).toEqual([tool]);
    expect(Object.keys(contents).filter((path) => path.startsWith('/s/'))).toEqual([SKETCH]);
  });

  test("Arduino IDE 1.8 is given its own folders and the user's sketchbook", async () => {
    const ide = [
      'arduino-builder',
      'hardware/tools/avr/bin',
      'tools-builder/ctags',
      'libraries/LiquidCrystal',
    ];
    const { build, commands } = computerWith({
      ...Object.fromEntries(ide.map((name) => [`/opt/arduino-1.8.19/${name}`, ''])),
      '/home/.arduino15/preferences.txt': 'a=b\r\nsketchbook.path=/book\r\n',
      '/book/libraries/Keypad': '',
      [SKETCH]: CODE,
    });
    await build(SKETCH);
    expect(commands[0].args.join(' ').replaceAll('/opt/arduino-1.8.19', '~')).toContain(
      '-hardware ~/hardware -tools ~/tools-builder -tools ~/hardware/tools/avr -built-in-libraries ~/libraries -libraries /book/libraries',
    );
  });

  test('one that lacks the board gives way to the next, or says how to get it', async () => {
    const both = withCli({ noCores: 'yes', '/usr/bin/arduino-builder': '' });
    expect((await both.build(SKETCH)).note).toContain('with arduino-builder');
    await expect(withCli({ noCores: 'yes' }).build(SKETCH)).rejects.toThrow(
      'arduino-cli core install arduino:avr',
    );
  });

  test('with none, one message says what to install; a relative PATH finds none', async () => {
    const { build } = computerWith(
      { [SKETCH]: CODE, 'bin/arduino-cli': '' },
      { environment: { PATH: 'bin:.' } },
    );
    await expect(build(SKETCH)).rejects.toThrow(
      /^There is no build of clock.ino yet.*Install arduino-cli from.*\n.*lcdsim doctor.*$/,
    );
  });

  test('where nothing may be built, the newest build runs and the reason is told', async () => {
    const { build } = withCli({ '/s/clock/build/clock.ino.elf': 1 }, { tools: 'Not trusted.' });
    expect((await build(SKETCH)).note).toBe(
      'Running the newest build, /s/clock/build/clock.ino.elf. Not trusted.',
    );
  });

  test('a mistyped name does not run the sketch beside it', () =>
    expect(withCli().build('/s/clock/clok.ino')).rejects.toThrow('There is no file'));
});

describe('the board', () => {
  test.each([
    [{ '/s/clock/sketch.yaml': 'default_fqbn: arduino:avr:leonardo' }, 'arduino:avr:leonardo'],
    [
      { '/s/clock/.vscode/arduino.json': '{"board":"arduino:avr:nano","configuration":"cpu=atmega168"}' },
      'arduino:avr:nano:cpu=atmega168',
    ],
    [{ [SKETCH]: `LiquidCrystal lcd(22, 23, 24, 25, 26, 27);${CODE}` }, MEGA],
    [{ [SKETCH]: `const int rs = 8, en = 53;\nLiquidCrystal lcd(rs, en, 4, 5, 6, 7);${CODE}` }, MEGA],
    [{ '/s/clock/pins.h': '#define LED 40\nvoid on() { digitalWrite(LED, 1); }' }, MEGA],
    [
      { [SKETCH]: `// pinMode(30, OUTPUT);\nint columns = 40;\nLiquidCrystal_I2C lcd(39, 40, 2);${CODE}` },
      UNO,
    ],
  ])('%j is for %s', async (contents, board) => {
    expect((await withCli(contents).build(SKETCH)).board).toBe(board);
  });

  test('the option mcu comes before the project', async () => {
    const { build } = withCli({ '/s/clock/sketch.yaml': `default_fqbn: ${UNO}` });
    expect((await build(SKETCH, { mcu: 'ATmega2560' })).board).toBe(MEGA);
  });

  test('what an Uno lacks leads to a Mega, unless the project names the Uno', async () => {
    const compiler = (board, file) =>
      board === UNO ? `${file}:3:2: error: 'Serial2' was not declared in this scope` : '';
    expect((await withCli({}, { compiler }).build(SKETCH)).note).toContain('Mega, as it uses Serial2');
    const named = withCli({ '/s/clock/sketch.yaml': `default_fqbn: ${UNO}` }, { compiler });
    await expect(named.build(SKETCH)).rejects.toThrow("'Serial2' was not declared");
  });

  test.each([
    ['Choose the Arduino Mega in the Tools menu', MEGA],
    ['This needs an ATmega2560', MEGA],
    ['This needs an ATmega32U4', UNO],
  ])('after #error "%s", the last try is for %s', async (words, last) => {
    const compiler = (board, file) => (board === UNO ? `${file}:3:2: error: #error "${words}"` : '');
    const { board = UNO } = await withCli({}, { compiler })
      .build(SKETCH)
      .catch((error) => error);
    expect(board).toBe(last);
  });

  test('a sketch for an ESP32 is built for another board, and that is said', async () => {
    const { build } = withCli({ '/s/clock/sketch.yaml': 'default_fqbn: esp32:esp32:esp32' });
    expect(await build(SKETCH)).toMatchObject({
      board: UNO,
      note: expect.stringContaining('another board than the esp32:esp32:esp32'),
    });
  });
});

test('one of several sketches in a folder is built alone, and its errors are at its own path', async () => {
  const loose = {
    '/d/a.ino': `#include "x.h"\n${CODE}`,
    '/d/b.ino': CODE,
    '/d/x.h': '',
    '/d/x.cpp': '',
    '/d/y.cpp': '',
  };
  const { build, contents } = withCli(loose, { compiler: (_, file) => `${file}:2:1: error: no` });
  expect((await failure(build('/d/a.ino'))).diagnostics).toEqual([
    { place: { file: '/d/a.ino', line: 2, column: 1 }, message: 'no' },
  ]);
  expect(Object.keys(contents).flatMap((path) => /copy\/(.*)/.exec(path)?.[1] ?? [])).toEqual([
    'a/a.ino',
    'a/x.cpp',
    'a/x.h',
  ]);
  await expect(build('/d')).rejects.toThrow('Name one of them: a.ino, b.ino');
});

test.each([
  ['LiquidCrystal_I2C.h: No such file or directory', 'arduino-cli lib install "LiquidCrystal I2C"'],
  ['Odd$(x).h: No such file or directory', 'arduino-cli lib search provides:Oddx.h'],
  ['arduino.h: No such file or directory', 'Write Arduino.h'],
  ['ESP8266WiFi.h: No such file or directory', 'needs Wi-Fi'],
  ["no matching function for call to 'TwoWire::begin(int, int)'", 'inside #ifndef __AVR__'],
  ["'TCA_SINGLE_CLKSEL_DIV64_gc' was not declared in this scope", 'as on a Nano Every'],
])('"%s" is told: %s', async (error, cure) => {
  const { build } = withCli({}, { compiler: (_, file) => `${file}:1:10: fatal error: ${error}` });
  await expect(build(SKETCH)).rejects.toThrow(cure);
});

test('a failure with no error line shows what the tool printed', () =>
  expect(withCli({}, { compiler: () => '\u001b[31mdisk full\u001b[0m' }).build(SKETCH)).rejects.toThrow(
    /\ndisk full\n.*lcdsim doctor/,
  ));

describe('PlatformIO', () => {
  const ESP =
    '[env:esp]\nplatform = espressif32\nboard = esp32dev\nframework = arduino\nlib_deps =\n  a/b\n  c/d\n';
  const AVR = '[env:nano]\nplatform = atmelavr\n[env:big]\nplatform = atmelavr\n';
  const project = (ini, options, more) =>
    computerWith(
      {
        '/home/.platformio/penv/bin/platformio': '',
        '/p/platformio.ini': ini,
        '/p/src/main.cpp': '',
        ...more,
      },
      options,
    );

  test.each([
    [ESP + AVR, 'nano'],
    [`[platformio]\ndefault_envs = esp, big\n${ESP}${AVR}`, 'big'],
  ])(
    'makes a debug build of the first environment that can run, apart from the usual one',
    async (ini, board) => {
      expect(await project(ini).build('/p/src/main.cpp')).toMatchObject({
        board,
        hasLines: true,
        program: expect.stringMatching(/^\/home/),
      });
    },
  );

  test('a project for an ESP32 alone is built for an Uno, with its libraries', async () => {
    const { build, commands, contents } = project(ESP);
    expect(await build('/p')).toMatchObject({
      board: 'uno',
      note: expect.stringContaining('another board than the esp32dev'),
    });
    expect(String(contents[commands[0].args[4]])).toMatch(/lib_deps =\s+a\/b\n +c\/d\n/);
  });

  describe('when only the Arduino tools are installed', () => {
    const withIni = (board, more) =>
      withCli({ '/s/platformio.ini': `[platformio]\nsrc_dir = clock\n[env:a]\nboard = ${board}`, ...more });

    test.each([SKETCH, '/s'])('%s is built as a sketch, for the board of its environment', async (path) =>
      expect(await withIni('megaatmega2560').build(path)).toMatchObject({
        board: MEGA,
        note: expect.stringMatching(/from platformio.ini.*flags and libraries .* were not used/),
      }),
    );

    test("PlatformIO's own build comes first", async () => {
      const elf = '/s/.pio/build/a/firmware.elf';
      expect((await withIni('uno', { [elf]: 1 }).build(SKETCH)).program).toBe(elf);
    });

    test('a board that they lack is not replaced', () =>
      expect(withIni('attiny85').build(SKETCH)).rejects.toThrow('PlatformIO was not found'));
  });

  test('another processor is refused in a sentence', () =>
    expect(project('[env:a]\nplatform = ch32v\nboard = ch32v003').build('/p')).rejects.toThrow(
      'This project is for ch32v003',
    ));

  test('errors have whole paths, and a library its command', async () => {
    const compiler = (_, file) => `${file}:2:10: fatal error: Keypad.h: No such file or directory`;
    expect((await failure(project(AVR, { compiler }).build('/p'))).diagnostics).toEqual([
      {
        place: { file: '/p/src/main.cpp', line: 2, column: 10 },
        message: expect.stringContaining(' pkg install --library "chris--a/Keypad"'),
      },
    ]);
  });

  test("a library's example is a sketch of its own", async () => {
    const { build } = project(AVR, {}, { '/usr/bin/arduino-cli': '', '/p/examples/a/a.ino': CODE });
    expect((await build('/p/examples/a/a.ino')).note).toContain('Built a.ino with arduino-cli');
  });
});

test("the linker's errors are read, with a line where it has one", () => {
  const output = [
    "/s/a.ino:7: undefined reference to `beep()'",
    "<artificial>:(.text.startup+0x86): undefined reference to `loop'",
    'collect2: error: ld returned 1 exit status',
  ];
  expect(readErrors(output.join('\r\n'), '/s')).toEqual([
    { place: { file: '/s/a.ino', line: 7 }, message: "undefined reference to `beep()'" },
    { message: "undefined reference to `loop'" },
  ]);
});

test('an error keeps its place, whatever the folder is called', () => {
  const path = fc.tuple(fc.constantFrom('/', 'C:\\'), fc.stringMatching(/^[a-zя(][a-zя ()$&;-]{0,20}$/));
  holds(
    fc.property(path, fc.integer({ min: 1, max: 9999 }), ([root, name], line) => {
      const file = `${root}${name}.ino`;
      expect(readErrors(`${file}:${line}:4: error: x: y`, '/else')).toEqual([
        { place: { file, line, column: 4 }, message: 'x: y' },
      ]);
    }),
  );
});
