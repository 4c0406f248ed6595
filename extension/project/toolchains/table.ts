import type { Computer } from '../computer';
import { findProgram } from '../find-program';
import type { Project } from '../projects';
import { arduinoBuilder } from './arduino-builder';
import { arduinoCli } from './arduino-cli';
import { platformio } from './platformio';
import type { Toolchain } from './toolchain';

/** Of two toolchains that build the same project, the first is preferred. */
const TOOLCHAINS: readonly Toolchain[] = [arduinoCli, arduinoBuilder, platformio];

export interface Installed {
  toolchain: Toolchain;
  file: string;
}

export async function findToolchains(tool: Project['tool'], computer: Computer): Promise<Installed[]> {
  const found = TOOLCHAINS.filter(({ builds }) => builds === tool).map(async (toolchain) => {
    const file = await findProgram(toolchain.program, computer, toolchain.places);
    return file ? [{ toolchain, file }] : [];
  });
  return (await Promise.all(found)).flat();
}
