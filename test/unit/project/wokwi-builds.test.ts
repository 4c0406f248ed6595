// The boards' names are from the boards.txt of ATTinyCore 1.5.2 and of damellis/attiny.
import { expect, test } from 'vitest';
import { attinyBoards } from '../../../extension/project/attiny-cores';
import { fqbnBoard } from '../../../extension/project/boards';
import { computerWith } from '../../support/computer';

const SKETCH = '/s/clock/clock.ino';
const CODE = 'void setup() {}\nvoid loop() {}\n';
const MENUS = 'LTO=enable,eesave=aenable,bod=disable,millis=enabled,TimerClockSource=default';
const TINY_CORE = `ATTinyCore:avr:attinyx5:chip=85,clock=8internal,${MENUS}`;
const MELLIS = 'attiny:avr:ATtinyX5:cpu=attiny85,clock=internal8';

/** arduino-builder with only the packages that are named. */
function drawn(type, packages, attrs = {}) {
  const parts = [
    { type, id: 'mcu', attrs },
    { type: 'wokwi-lcd1602', id: 'lcd' },
  ];
  const compiler = (board) =>
    packages.includes(board.split(':')[0]) ? '' : `${board.split(':')[0]}: Unknown package`;
  const diagram = { '/s/clock/diagram.json': JSON.stringify({ parts }) };
  return computerWith({ '/usr/bin/arduino-builder': '', [SKETCH]: CODE, ...diagram }, { compiler });
}

test.each([
  [['arduino', 'attiny', 'ATTinyCore'], {}, TINY_CORE],
  [['arduino', 'attiny'], {}, MELLIS],
  [['ATTinyCore'], { frequency: '1m' }, `ATTinyCore:avr:attinyx5:chip=85,clock=1internal,${MENUS}`],
])("a diagram's ATtiny85 is built for with one of %s", async (packages, attrs, board) => {
  expect(await drawn('wokwi-attiny85', packages, attrs).build(SKETCH)).toMatchObject({ board });
});

test('with no package for an ATtiny, nothing is built for an Uno, and the package is named', async () => {
  const { build, commands } = drawn('wokwi-attiny85', ['arduino']);
  await expect(build(SKETCH)).rejects.toThrow('install ATTinyCore');
  expect(commands.flatMap(({ args }) => args)).not.toContain('arduino:avr:uno');
});

test("an Uno that stands in for a diagram's ESP32 says so", async () => {
  const { note } = await drawn('board-esp32-devkit-c-v4', ['arduino']).build(SKETCH);
  expect(note).toContain('another board than the board-esp32-devkit-c-v4 of diagram.json');
});

test.each([1e6, 8e6, 12e6, 16e6, 20e6])(
  "an ATtiny's boards have its chip and its clock of %d Hz",
  (clockHz) => {
    for (const chip of ['attiny25', 'attiny84'].map((mcu) => ({ mcu, clockHz }))) {
      const [first, second = first] = attinyBoards(chip);
      expect([first, second].map(fqbnBoard)).toEqual([chip, chip]);
    }
  },
);

test.each([
  "[wokwi]\nversion = 1\nfirmware = 'made/fw.hex'\nelf = 'made/fw.elf'",
  '\ufeff[wokwi] # ours\r\nelf = "made\\\\fw.elf"\r\n[[chip]]\r\nelf = "other.elf"',
])('the build that a wokwi.toml names is run: %#', async (toml) => {
  const built = { '/p/made/fw.elf': 1, '/p/made/fw.hex': 1, '/p/other.elf': 9 };
  const { build } = computerWith({ '/p/wokwi.toml': toml, ...built });
  expect((await build('/p')).program).toBe('/p/made/fw.elf');
});

test.each(['[wokwi', 'wokwi = 3', "[wokwi]\nelf = 'gone.elf'\nfirmware = 7"])(
  'a wokwi.toml that names no build leaves the usual search: %#',
  async (toml) => {
    const { build } = computerWith({ '/p/wokwi.toml': toml, '/p/other.elf': 9 });
    expect((await build('/p')).program).toBe('/p/other.elf');
  },
);

test('of several environments, the one that wokwi.toml runs is built', async () => {
  const environment = (board) =>
    `[env:${board}]\nplatform = atmelavr\nframework = arduino\nboard = ${board}\n`;
  const { build } = computerWith({
    '/usr/bin/platformio': '',
    '/p/platformio.ini': ['uno', 'megaatmega2560'].map(environment).join(''),
    '/p/wokwi.toml': "[wokwi]\nfirmware = '.pio/build/megaatmega2560/firmware.hex'",
  });
  expect(await build('/p')).toMatchObject({ board: 'megaatmega2560' });
});

test('a damaged wokwi.toml is named with its line, whether or not another build is found', async () => {
  const damaged = { '/p/wokwi.toml': "[wokwi]\nelf = 'made/fw.elf\n" };
  const words = '/p/wokwi.toml:2 is not valid TOML';
  expect((await computerWith({ ...damaged, '/p/other.elf': 9 }).build('/p')).note).toContain(words);
  await expect(computerWith(damaged).build('/p')).rejects.toThrow(words);
});
