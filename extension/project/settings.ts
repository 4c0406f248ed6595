// What the files of the user's project say about a run's set-up.
import type { WantedPart } from '../common/evidence';
import type { Wiring } from '../board/wiring';
import { type Fact, factOf } from '../common/fact';
import type { Files } from '../common/files';
import { InputError } from '../common/input-error';
import type { Look } from '../display/module';
import { type BuildSettings, findBuildSettings } from './build-settings';
import { findCubeProject } from './cubemx';
import { type FoundDiagram, findDiagram } from './diagram';
import type { IniFolders } from './platformio-files';
import type { OtherBoard } from './wokwi';

/** Each fact is `from` the project, `because` of the file at that path. */
export interface ProjectSettings {
  module?: Fact<string>;
  rom?: Fact<string>;
  look?: Look;
  mcu?: Fact<string>;
  /** The chip of a board that is simulated only for Python. */
  pythonChip?: Fact<OtherBoard['chip']>;
  clockHz?: Fact<number>;
  crystalHz?: Fact<number>;
  /** Maps each label to its pin. */
  pinLabels?: ReadonlyMap<string, string>;
  wiring?: Fact<Partial<Wiring>>;
  parts: WantedPart[];
}

export interface ProjectOptions {
  program: string;
  sources?: string[];
  /** The source that the program was built from, if the build lies in a folder of our own. */
  builtFrom?: string;
  /** With `pins` or `i2c` the user has given the wiring, and a diagram gives only the rest. */
  pins?: unknown;
  i2c?: number;
  asFirstRelease?: boolean;
}

/** Throws only for a diagram that is damaged, or whose LCD could not work. */
export async function readProject(
  options: ProjectOptions,
  files: Files,
  folders?: IniFolders,
): Promise<ProjectSettings> {
  const diagram = await diagramFor(options, files);
  const builds = await findBuildSettings(options.program, options.sources ?? [], files, folders);
  const cube = await findCubeProject(options.program, files, options.builtFrom);
  if (cube) builds.unshift(cube);
  // A frequency in the diagram is the clock that the board has, whatever the program was built for.
  const chips: BuildSettings[] = diagram
    ? [{ path: diagram.path, clockHz: diagram.frequencyHz }, ...builds, diagram]
    : builds;
  const [mcu, clock] = [chips.find((chip) => chip.mcu), chips.find((chip) => chip.clockHz)];
  const ofDiagram = <Value>(value: Value | undefined) => factOf(value, 'project', diagram?.path);
  return {
    module: ofDiagram(diagram?.module),
    rom: ofDiagram(diagram?.rom),
    look: diagram?.look,
    mcu: factOf(mcu?.mcu, 'project', mcu?.path),
    pythonChip: ofDiagram(diagram?.otherBoard?.chip),
    clockHz: factOf(clock?.clockHz, 'project', clock?.path),
    crystalHz: factOf(cube?.crystalHz, 'project', cube?.path),
    pinLabels: cube?.pinLabels,
    wiring: ofDiagram(diagram?.pins && { pins: diagram.pins, i2c: diagram.i2c, name: diagram.backpack }),
    parts: diagram?.parts?.map((text) => ({ text, from: 'project' })) ?? [],
  };
}

async function diagramFor(options: ProjectOptions, files: Files): Promise<FoundDiagram | undefined> {
  if (!options.pins && options.i2c === undefined) return findDiagram(options, files);
  if (options.asFirstRelease) return undefined;
  // Giving the wiring is also the way past a diagram that is damaged.
  return findDiagram(options, files, true).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}
