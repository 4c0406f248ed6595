// Against the stand-in in test/support/arduino-cli.ts.
import { describe, expect, test } from 'vitest';
import { computerWith } from '../../support/computer';

const SKETCH = '/s/clock/clock.ino';
const YAML = '/s/clock/sketch.yaml';
const CODE = '#include <LiquidCrystal.h>\nvoid setup() {}\nvoid loop() {}\n';
const IN_IDE = 'app/lib/backend/resources/arduino-cli';
const IDE_SETTINGS = '/home/.arduinoIDE/arduino-cli.yaml';
const library = (store) => ({ [`${store}/LiquidCrystal/src/LiquidCrystal.h`]: '' });
const build = (contents, options, chip) =>
  computerWith({ '/usr/bin/arduino-cli': '', [SKETCH]: CODE, ...contents }).build(options ?? SKETCH, chip);

describe("Arduino IDE 2's libraries", () => {
  test.each([
    ['linux', `/home/arduino-ide_2.3.6/resources/${IN_IDE}`, '/home/.arduino15'],
    ['linux', '/usr/bin/arduino-cli', '/home/.arduino15'],
    ['darwin', `/Applications/Arduino IDE.app/Contents/Resources/${IN_IDE}`, '/home/Library/Arduino15'],
    ['win32', `C:/Local/Programs/Arduino IDE/resources/${IN_IDE}.exe`, 'C:/Local/Arduino15'],
  ])('on %s, %s takes the built-in ones from %s', async (platform, tool, data) => {
    const environment = { LOCALAPPDATA: 'C:/Local', USERPROFILE: 'C:/Users/A' };
    const contents = { [tool]: '', [SKETCH]: CODE, ...library(`${data}/libraries`) };
    expect(await computerWith(contents, { platform, environment }).build(SKETCH)).toMatchObject({
      libraries: [`${data}/libraries/LiquidCrystal`],
    });
  });

  test.each([
    ['directories:\n  data: /moved\n', '/moved/libraries'],
    ['directories:\r\n  user: "/B\\u00fccher, alt"\r\n', '/Bücher, alt/libraries'],
    ['directories:\n  builtin:\n    libraries: >-\n      /a long\n      name\n', '/a long name'],
  ])('the settings %j lead to %s, with or without boards of its own', async (settings, store) => {
    for (const own of [{}, { '/home/.arduino15/packages/arduino/hardware': '' }])
      expect((await build({ [IDE_SETTINGS]: settings, ...library(store), ...own })).libraries).toEqual([
        `${store}/LiquidCrystal`,
      ]);
  });

  test('an arduino-cli with boards keeps its own folders, and one with none takes those of the IDE', async () => {
    const both = {
      [IDE_SETTINGS]: 'directories: { data: /ide }',
      '/home/.arduino15/arduino-cli.yaml': 'directories: { data: /own }',
      ...library('/ide/libraries'),
    };
    expect((await build({ ...both, '/own/packages/arduino/hardware': '' })).data).toBe('/own');
    expect((await build({ ...both, '/own/packages/builtin/tools': '' })).data).toBe('/ide');
  });
});

describe('sketch.yaml', () => {
  const profile = (name, fqbn, libraries = '[LiquidCrystal (1.0.7)]') =>
    `  ${name}:\n    fqbn: ${fqbn}\n    platforms:\n      - platform: ${fqbn.split(':', 2).join(':')} (1.8.6)\n    libraries: ${libraries}\n`;
  const [UNO, MEGA] = [profile('small', 'arduino:avr:uno'), profile('big', 'arduino:avr:mega')];
  const ESP = profile('esp', 'esp32:esp32:esp32');
  const installed = library('/s/libraries');

  test.each([
    [UNO + MEGA, {}, 'small'],
    [`${UNO}${MEGA}default_profile: big`, {}, 'big'],
    [`${ESP}${MEGA}default_profile: esp`, {}, 'big'],
    [`${UNO}${MEGA}default_profile: small`, { mcu: 'atmega2560' }, 'big'],
    [UNO, { mcu: 'atmega2560' }, 'small'],
  ])('of the profiles %j with %j, %s gives the libraries', async (profiles, chip, name) => {
    expect(await build({ [YAML]: `profiles:\n${profiles}`, ...installed }, SKETCH, chip)).toMatchObject({
      profile: name,
      libraries: ['LiquidCrystal (1.0.7)'],
      note: expect.stringContaining(`profile ${name}`),
    });
  });

  test.each([
    [`${UNO}default_fqbn: arduino:avr:uno`, {}],
    [`${ESP}default_profile: esp`, {}],
    [`${ESP}default_profile: esp`, { mcu: 'atmega328p' }],
  ])('%j with %j builds with the installed libraries', async (profiles, chip) => {
    const built = await build({ [YAML]: `profiles:\n${profiles}`, ...installed }, SKETCH, chip);
    expect([built.profile, built.libraries]).toEqual([undefined, ['/s/libraries/LiquidCrystal']]);
  });

  test("a copy of the sketch keeps the profile of sketch.yml, and the place of that profile's own library", async () => {
    const contents = {
      '/s/clock-main/clock.ino': CODE,
      '/s/clock-main/sketch.yml': `profiles:\n${profile('a', 'arduino:avr:uno', '[dir: ../lcd]')}`,
      '/s/lcd/LiquidCrystal.h': '',
    };
    expect((await build(contents, '/s/clock-main')).libraries).toEqual(['/s/lcd']);
  });

  test('what a profile lacks is to be added to it, since installing it would not help', async () => {
    const bare = `profiles:\n${profile('a', 'arduino:avr:uno', '[]')}`;
    await expect(build({ [YAML]: bare, ...installed })).rejects.toThrow('under libraries in the profile a');
    await expect(build({ [YAML]: bare, noCores: 'yes' })).rejects.toThrow('needs the network');
  });

  test('arduino-builder says that it builds without the profile', async () => {
    const contents = { '/usr/bin/arduino-builder': '', [SKETCH]: CODE, [YAML]: `profiles:\n${UNO}` };
    expect((await computerWith(contents).build(SKETCH)).note).toContain('without the profile small');
  });

  test('the board that it names need not be plugged in', async () => {
    const attached = 'default_fqbn: arduino:avr:nano\ndefault_port: COM3\ndefault_protocol: serial\n';
    expect((await build({ [YAML]: attached, ...installed })).board).toBe('arduino:avr:nano');
  });

  test('a board that the package lacks is named', () =>
    expect(build({ [YAML]: 'default_fqbn: arduino:avr:nono' })).rejects.toThrow(
      'lacks the board arduino:avr:nono',
    ));

  test('a mistake in it is shown at its line', () =>
    expect(build({ [YAML]: 'a: b\nc: d: e\n' })).rejects.toMatchObject({ place: { file: YAML, line: 2 } }));
});
