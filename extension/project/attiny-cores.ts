// Arduino's own package has no board with an ATtiny. These are the names in the `boards.txt` of the two usual packages.
import { type ChipSettings, mcuNamed } from './boards';
import type { Advice } from './toolchains/toolchain';

/** The clocks are in megahertz. Both packages have the internal clocks, and ATTinyCore 1.5 has these crystals. */
const INTERNAL = [1, 8];
const CRYSTALS = [4, 6, 12, 16, 20];
/** The crystals of David Mellis's package `attiny`. */
const MELLIS_CRYSTALS = [16, 20];
/** The first choice of ATTinyCore's other menus, by family. arduino-builder makes no choice of its own. */
const COMMON_MENUS = 'LTO=enable,eesave=aenable,bod=disable,millis=enabled';
const MENUS: Record<string, string> = {
  4: `${COMMON_MENUS},pinmapping=anew,neopixelport=porta`,
  5: `${COMMON_MENUS},TimerClockSource=default`,
};
const USUAL_HZ = 8e6;
const INDEX = 'http://drazzy.com/package_drazzy.com_index.json';

export function howToGetAttinyCore(advice: Advice): string {
  const inIde =
    `An ATtiny needs a package of its own. In the Arduino IDE, add ${INDEX} to "Additional boards manager URLs" ` +
    'in the preferences, and install ATTinyCore in the Boards Manager.';
  const command = advice.board?.('ATTinyCore:avr', INDEX).command;
  return command ? `${inIde} Or run: ${command}` : inIde;
}

/** The boards with this chip, the best first. A clock that no package has gives the usual one. */
export function attinyBoards({ mcu, clockHz = USUAL_HZ }: ChipSettings): string[] {
  const [, model, family] = /^attiny([248]([45]))$/.exec(mcuNamed(mcu) ?? '') ?? [];
  if (!model) return [];
  const megahertz = clockHz / 1e6;
  const source = INTERNAL.includes(megahertz) ? 'internal' : 'external';
  if (source === 'external' && !CRYSTALS.includes(megahertz)) return attinyBoards({ mcu });
  const boards = [
    `ATTinyCore:avr:attinyx${family}:chip=${model},clock=${megahertz}${source},${MENUS[family]}`,
  ];
  if (source === 'internal' || MELLIS_CRYSTALS.includes(megahertz))
    boards.push(`attiny:avr:ATtinyX${family}:cpu=attiny${model},clock=${source}${megahertz}`);
  return boards;
}
