// Reads the evidence in the user's project. The readers of its file formats are in project/.
import type { Pinout } from '../board/mcu';
import type { Wiring } from '../board/wiring';
import type { Fact } from '../common/fact';
import type { Files } from '../common/files';
import { InputError } from '../common/input-error';
import type { IniFolders } from '../project/platformio-files';
import { readProject } from '../project/settings';
import type { RunRequest } from './request';

export function readProjectOf(request: RunRequest, files: Files, folders?: IniFolders) {
  const { program, sources, builtFrom, wiring, asFirstRelease } = request;
  return readProject({ program, sources, builtFrom, ...wiring, asFirstRelease }, files, folders);
}

/** A pin that the board lacks is a fault of the file that names it. */
export function checkDrawnPins({ value, because = '' }: Fact<Partial<Wiring>>, pinout: Pinout): void {
  const { pins = {}, i2c } = value;
  // Behind a backpack, only SDA and SCL are the board's pins. The others are its ports.
  const onBoard = i2c === undefined ? Object.values(pins) : [pins.sda, pins.scl];
  try {
    for (const name of onBoard) if (name) pinout.find(name.replace(/^!/, ''));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { file: because }) : error;
  }
}
