// Building a PlatformIO project where only the Arduino tools are installed.
import { type Files, readText } from '../common/files';
import { isUri, joinPath } from '../common/paths';
import { BOARDS, type Chip } from './boards';
import { newestBuild } from './builds';
import type { Computer } from './computer';
import { type Plan, planSketch } from './plans';
import { environmentsOf, sourceFolderOf } from './platformio';
import { isSketchFile, type Project } from './projects';
import { readSketch } from './sketch';
import { findToolchains } from './toolchains/table';

export interface SketchInstead {
  project: Project;
  /** The file that stands for the project. */
  source: string;
  plan: Plan;
  /** Says what differs from a build by PlatformIO. */
  note: string;
}

/** Undefined unless the Arduino tools are the only way to a build of this project. `given` is what the user named. */
export async function sketchInstead(
  project: Project,
  given: string,
  chip: Chip,
  computer: Computer,
  files: Files,
): Promise<SketchInstead | undefined> {
  if (project.tool !== 'platformio' || isUri(project.folder) || typeof computer.tools === 'string')
    return undefined;
  const has = async (tool: Project['tool']) => (await findToolchains(tool, computer)).length > 0;
  if ((await has('platformio')) || !(await has('arduino'))) return undefined;
  const ini = joinPath(project.folder, 'platformio.ini');
  const text = await readText(files, ini);
  const folder = joinPath(project.folder, sourceFolderOf(text));
  const built = environmentsOf(text).find(({ isSimulated }) => isSimulated);
  const fqbn = BOARDS.find(({ mcu, clockHz }) => mcu === built?.mcu && clockHz === built.clockHz)?.fqbn;
  if (!fqbn || !(await computer.list(folder)).some(isSketchFile)) return undefined;
  if (await newestBuild(project, ini, computer, files)) return undefined;
  const sketch = await readSketch(folder, given, computer, files);
  return {
    project: { tool: 'arduino', folder },
    source: joinPath(folder, sketch.main),
    plan: await planSketch(folder, sketch, chip, files, { fqbn, by: 'platformio.ini' }),
    note: 'PlatformIO was not found, so the flags and libraries of platformio.ini were not used.',
  };
}
