import { readFileSync } from 'node:fs';
import { openSession } from '../../extension/sources/open';
import { readOptions } from '../../extension/setup/options';
import { buildMicroPython } from '../../scripts/lib/micropython.mjs';
import { finish, memoryFiles } from './run';

export const MAIN = '/board/main.py';
export const DRIVER = readFileSync('examples/kitchen-timer/backpack_lcd.py', 'utf8');

/** One line, so that a test's own lines count from 2. */
export const WITH_LCD =
  'import time, machine; from machine import *; from backpack_lcd import Lcd; lcd = Lcd(I2C(0), 0x27, 16, 2)\n';

/** The files of a program with the example's driver, by their paths, and a computer that lists them. */
export function boardWith(main, files = {}) {
  const named = Object.entries({ 'main.py': main, 'backpack_lcd.py': DRIVER, ...files });
  const contents = Object.fromEntries(
    named.map(([name, text]) => [name.startsWith('/') ? name : `/board/${name}`, text]),
  );
  const inside = (folder) =>
    Object.keys(contents).flatMap((path) =>
      path.startsWith(`${folder}/`) ? path.slice(folder.length + 1).split('/')[0] : [],
    );
  const computer = {
    list: async (folder) => [...new Set(inside(folder.replace(/\/$/, '')))],
    readAsset: async () => buildMicroPython(),
  };
  return { contents, computer };
}

/** The wiring is given unless `unaided`, which saves the trial runs. */
export async function openPython(main, { files, unaided = false, ...options } = {}) {
  const { contents, computer } = boardWith(main, files);
  const given = unaided ? {} : { i2c: '0x27', pins: 'ywrobot', module: '16x2', mcu: undefined };
  const [logged, notes] = [[], []];
  const session = await openSession(
    readOptions({ program: MAIN, until: '2s', ...given, ...options }),
    memoryFiles(contents),
    (text, kind) => (kind === 'log' ? logged : notes).push(text),
    { computer },
  );
  return Object.assign(session, { logged, notes });
}

export const runPython = async (main, options) => finish(await openPython(main, options));

/** What a program prints. It has the display as `lcd`, and all of `machine`. */
export const printedBy = async (main, options) => (await runPython(WITH_LCD + main, options)).log;
