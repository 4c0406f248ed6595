import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { examine } from '../../../extension/project/doctor/examine';
import { howToInstall, quoted } from '../../../extension/project/remedies';
import { computerWith } from '../../support/computer';
import { holds } from '../../support/property';
import { memoryFiles } from '../../support/run';

const having = (paths) => Object.fromEntries(paths.map((path) => [path, '']));
const SKETCH = { '/s/clock/clock.ino': 'void setup() {}\nvoid loop() {}\n' };
const WINDOWS = {
  platform: 'win32',
  environment: { PATH: 'C:/bin', USERPROFILE: 'C:/Me', LOCALAPPDATA: 'C:/Me/Local' },
};
const MAC_CLI = '/Applications/Arduino IDE.app/Contents/Resources/app/lib/backend/resources/arduino-cli';
const MAC_IDE = {
  [MAC_CLI]: '',
  '/home/.arduinoIDE/arduino-cli.yaml': 'directories:\n  user: /book\n',
  '/home/Library/Arduino15/packages/arduino/hardware/avr/1.8.6/boards.txt': '',
  '/home/Library/Arduino15/libraries/LiquidCrystal/src/LiquidCrystal.h': '',
  '/book/libraries/readme.txt': '',
};
const MAC_COMMAND = `'${MAC_CLI}' --config-file /home/.arduinoIDE/arduino-cli.yaml`;

/** `answers` has what a tool prints for its version, by its file. */
async function report(contents, options = {}, answers = {}) {
  const run = async ({ file }) => answers[file] ?? { ok: true, output: '' };
  const { computer } = computerWith(contents, { tools: { run }, ...options });
  const found = await examine(computer, memoryFiles(contents));
  return { ...found, ...Object.fromEntries(found.abilities.map((ability) => [ability.id, ability])) };
}

test.each([
  ['linux', ['/usr/bin/apt', '/usr/bin/sudo'], 'avr-gcc', 'sudo apt install gcc-avr avr-libc'],
  ['linux', ['/usr/bin/apt'], 'ninja', 'apt install ninja-build'],
  ['linux', ['/usr/bin/dnf'], 'avr-gcc', 'dnf install avr-gcc avr-gcc-c++ avr-libc'],
  ['linux', ['/usr/bin/pacman'], 'platformio', 'pacman -S platformio-core'],
  ['linux', ['/usr/bin/apt', '/usr/bin/pipx'], 'platformio', 'pipx install platformio'],
  ['linux', ['/usr/bin/brew'], 'arm-none-eabi-gcc', undefined],
  ['darwin', ['/usr/bin/brew'], 'arm-none-eabi-gcc', 'brew install --cask gcc-arm-embedded'],
  // Java put a program called apt on Macs.
  ['darwin', ['/usr/bin/apt'], 'arduino', undefined],
  ['win32', ['C:/bin/winget.exe'], 'arduino', 'winget install --exact --id ArduinoSA.CLI'],
  ['win32', [], 'cmake', undefined],
])('on %s with %j, %s is got by: %s', async (platform, programs, what, command) => {
  const { computer } = computerWith(having(programs), platform === 'win32' ? WINDOWS : { platform });
  const remedy = await howToInstall(what, computer);
  expect(remedy.command).toBe(command);
  if (!command) expect(remedy.words).toContain('https://');
});

test.skipIf(process.platform === 'win32')('any path in a command is one word to sh', () =>
  holds(
    fc.property(fc.string(), (name) => {
      const word = quoted(`/${name}`, { platform: 'linux' });
      expect(execFileSync('/bin/sh', ['-c', `printf '<%s>' ${word}`], { encoding: 'utf8' })).toBe(
        `</${name}>`,
      );
    }),
    30,
  ),
);

describe('the report', () => {
  test('on a Mac with only the Arduino IDE', async () => {
    const output = 'arduino-cli  Version: 1.2.0 Commit: 9c495211 Date: 2025-02-24T15:57:30Z';
    expect(await report(MAC_IDE, { platform: 'darwin' }, { [MAC_CLI]: { ok: true, output } })).toMatchObject({
      tools: [{ name: 'arduino-cli', file: MAC_CLI, version: '1.2.0' }],
      boardPackages: [{ name: 'arduino:avr', version: '1.8.6' }],
      libraryFolders: [
        { folder: '/book/libraries', libraries: [] },
        { folder: '/home/Library/Arduino15/libraries', libraries: ['LiquidCrystal'] },
      ],
      arduino: { ready: true },
      LiquidCrystal: { ready: true },
      LiquidCrystal_I2C: {
        ready: false,
        remedy: { command: `${MAC_COMMAND} lib install "LiquidCrystal I2C"` },
      },
      platformio: { ready: false },
    });
  });

  test('on Windows, a path with a space is called as PowerShell needs', async () => {
    const cli = 'C:/Me/Local/Programs/Arduino IDE/resources/app/lib/backend/resources/arduino-cli.exe';
    expect((await report(having([cli]), WINDOWS)).arduino).toMatchObject({
      ready: false,
      remedy: { command: `& '${cli}' core install arduino:avr` },
    });
  });

  test('a tool that is there but fails counts as missing', async () => {
    const programs = having(['/usr/bin/make', '/usr/bin/avr-gcc', '/usr/bin/xcode-select']);
    const answers = { '/usr/bin/make': { ok: false, output: 'No developer tools were found' } };
    expect(await report(programs, { platform: 'darwin' }, answers)).toMatchObject({
      tools: [{ name: 'avr-gcc' }, { name: 'make', problem: 'No developer tools were found' }],
      avr: { ready: true },
      make: { ready: false, remedy: { command: 'xcode-select --install' } },
    });
  });

  test('a CMake project needs CMake, Ninja or make, and a compiler', async () => {
    const all = ['/usr/bin/cmake', '/usr/bin/make', '/usr/bin/arm-none-eabi-gcc'];
    expect((await report(having(all))).cmake.ready).toBe(true);
    for (const gone of all)
      expect((await report(having(all.filter((path) => path !== gone)))).cmake.ready).toBe(false);
  });

  test('where nothing may be started, tools are listed and no installation is advised', async () => {
    const { obstacle, tools, abilities } = await report(MAC_IDE, {
      platform: 'darwin',
      tools: 'Not trusted.',
    });
    expect([obstacle, tools]).toEqual(['Not trusted.', [{ name: 'arduino-cli', file: MAC_CLI }]]);
    expect(abilities.map(({ id }) => id)).toEqual(['no-build']);
  });
});

describe('a build that cannot be made', () => {
  const compiler = (_, main) => `${main}:1:1: fatal error: Keypad.h: No such file or directory`;
  const ini = (board) => ({ '/s/clock/platformio.ini': `[env:a]\n${board}\n`, '/s/clock/src/main.cpp': '' });
  const UNO = ini('platform = atmelavr\nboard = uno');
  const messageOf = (contents, options?) =>
    computerWith(contents, { compiler, ...options })
      .build('/s/clock')
      .then(
        () => expect.unreachable(),
        ({ message }) => message,
      );

  test.each([
    [{ ...SKETCH, '/usr/bin/brew': '' }, 'darwin', ': brew install arduino-cli\n'],
    [{ ...SKETCH, ...MAC_IDE }, 'darwin', `: ${MAC_COMMAND} lib install "Keypad"\n`],
    [{ ...SKETCH, '/usr/bin/arduino-builder': '' }, 'linux', 'by unpacking it in /home/Arduino/libraries\n'],
    [
      { ...SKETCH, ...having(['/usr/bin/arduino-builder', '/usr/bin/arduino']) },
      'linux',
      ': arduino --install-library',
    ],
    [
      { ...UNO, '/home/.platformio/penv/bin/platformio': '' },
      'linux',
      ': /home/.platformio/penv/bin/platformio pkg install',
    ],
    [{ ...UNO, ...having(['/usr/bin/platformio', '/usr/bin/pio']) }, 'linux', ': pio pkg install'],
    [{ '/s/clock/CMakeLists.txt': 'avr-gcc', '/usr/bin/dnf': '' }, 'linux', ': dnf install cmake\n'],
  ])(
    'names what works on this computer, and leads to the doctor (%#)',
    async (contents, platform, advice) => {
      const message = await messageOf({ ...contents }, { platform });
      expect(message).toContain(advice);
      expect(message).toContain('lcdsim doctor');
    },
  );

  test('advises no installation for a board that is not simulated', async () => {
    const message = await messageOf(ini('platform = espressif32\nboard = esp32dev'));
    expect(message).toContain('simulated');
    expect(message).not.toMatch(/install/i);
  });

  test("does not blame the set-up for the program's own mistake", async () => {
    const options = { compiler: (_, main) => `${main}:1:1: error: expected ';'` };
    expect(await messageOf({ ...SKETCH, '/usr/bin/arduino-cli': '' }, options)).not.toContain('doctor');
  });
});
