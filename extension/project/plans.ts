// Plans what a toolchain is asked to build, for each kind of project.
import { type Files } from '../common/files';
import { InputError } from '../common/input-error';
import { baseName, folderOf, joinPath } from '../common/paths';
import { BOARDS, type ChipSettings, mcuNamed, stm32Named } from './boards';
import type { Folders } from './computer';
import { environmentsOf, sourceFolderOf } from './platformio';
import { readPlatformioIni } from './platformio-files';
import {
  type BoardChoice,
  choiceOf,
  isAvrBoard,
  megaInCode,
  type NamedBoard,
  namedBoard,
  fallbackBoard,
} from './sketch-board';
import { readCode, type Sketch, sourcesBelow, stemOf } from './sketch';
import { readForCompiler } from './sketch-encoding';
import { profileFor, readSketchYaml, yamlForCopy } from './sketch-yaml';
import type { SketchOptions } from './toolchains/toolchain';
import { wokwiBuilds } from './wokwi-toml';

export interface BuildPlan extends BoardChoice {
  /** The file that the toolchain is given, by its name in the project's folder or in the copy. */
  input: string;
  /** Files to build from in place of the user's, and the name that their folder must have. */
  copy?: { name: string; contents: Map<string, Uint8Array> };
  /** A sketch's files, by their paths from its folder. */
  sources?: string[];
  arduino?: SketchOptions;
  /** The choice of a Mega instead, when the board is our own choice. */
  onMega?(reason: string): BoardChoice;
}

/** `otherwise` is the board to take if neither the options nor the sketch's folder name one. */
export async function planSketch(
  folder: string,
  sketch: Sketch,
  given: ChipSettings,
  files: Files,
  otherwise?: NamedBoard,
): Promise<BuildPlan> {
  const needsMega = megaInCode([...sketch.code.values(), ...(sketch.around ?? [])]);
  const named =
    (await namedBoard(folder, given, files)) ?? otherwise ?? (needsMega ? undefined : boardWithClock(given));
  const isForeign = named !== undefined && !isAvrBoard(named.fqbn);
  const board =
    named && !isForeign
      ? choiceOf(named)
      : {
          ...fallbackBoard(needsMega, named),
          onMega: (reason: string) => fallbackBoard(reason, named),
        };
  const yaml = await readSketchYaml(folder, files);
  const profile = isForeign ? undefined : profileFor(board.board, yaml);
  const generated = new Map(sketch.generated);
  const sources = [...sketch.code.keys(), ...generated.keys()];
  const plan = { ...board, input: sketch.main, sources };
  const { contents, isRecoded } = await readForCompiler(folder, sketch.code.keys(), files);
  // arduino-cli would load a default profile that is for another package of boards, and download that.
  const hasOtherProfile = isForeign || (yaml.hasDefaultProfile && !profile);
  if (sketch.isRegular && !hasOtherProfile && !isRecoded && generated.size === 0)
    return { ...plan, arduino: { profile: profile?.name, namesPort: yaml.namesPort } };
  // The copy has the name and the encoding that the tools demand, and only the profile that is wanted.
  if (profile) generated.set('sketch.yaml', yamlForCopy(profile, folder));
  for (const [name, text] of generated) contents.set(name, new TextEncoder().encode(text));
  return { ...plan, arduino: { profile: profile?.name }, copy: { name: stemOf(sketch.main), contents } };
}

/** A board like the Uno but for its clock. The delays of a build for 16 MHz would be wrong on it. */
function boardWithClock({ mcu, clockHz }: ChipSettings): NamedBoard | undefined {
  const { fqbn } = BOARDS.find((board) => board.mcu === 'atmega328p' && board.clockHz === clockHz) ?? {};
  return !mcu && fqbn && fqbn !== fallbackBoard(undefined).board
    ? { fqbn, by: 'the option clock' }
    : undefined;
}

export async function planPlatformio(
  folder: string,
  given: ChipSettings,
  folders: Folders,
  files: Files,
): Promise<BuildPlan> {
  const input = 'platformio.ini';
  const text = await readPlatformioIni(folder, files, folders);
  const environments = environmentsOf(text);
  const runnable = environments.filter(({ isSimulated }) => isSimulated);
  const ofWokwi = (await wokwiBuilds(folder, files)).map((path) => baseName(folderOf(path)));
  const chosen =
    runnable.find(({ mcu }) => mcu && mcu === (mcuNamed(given.mcu) ?? stm32Named(given.mcu))) ??
    runnable.find(({ name }) => ofWokwi.includes(name)) ??
    runnable.at(0);
  if (chosen) return { input, board: chosen.name, described: `the environment ${chosen.name}` };
  const arduino = environments.find(({ option }) => option('framework')?.includes('arduino'));
  if (!arduino) {
    const boards = environments.map(({ name, option }) => option('board') ?? option('platform') ?? name);
    throw new InputError(
      `${boards.length > 0 ? `This project is for ${boards.join(', ')}, and only AVR and STM32 processors are simulated. ` : ''}Add an environment with platform = atmelavr or ststm32.`,
      { file: joinPath(folder, input) },
    );
  }
  const meantFor = { fqbn: arduino.option('board') ?? arduino.name, by: input };
  const standIn = (needsMega?: string) => ({
    ...fallbackBoard(needsMega, meantFor),
    board: needsMega ? 'megaatmega2560' : 'uno',
  });
  const sources = (
    await Promise.all([sourceFolderOf(text), 'include'].map((inner) => sourcesBelow(folder, inner, folders)))
  ).flat();
  const code = await Promise.all(sources.map((name) => readCode(joinPath(folder, name), files)));
  const carried = (key: string, value?: string) =>
    value ? [`${key} = ${value.replaceAll('\n', '\n  ')}`] : [];
  const ini = [
    '[platformio]',
    ...carried('src_dir', sourceFolderOf(text)),
    ...['[env]', 'platform = atmelavr', 'framework = arduino'],
    ...['lib_deps', 'lib_extra_dirs', 'build_flags'].flatMap((key) => carried(key, arduino.option(key))),
    ...['uno', 'megaatmega2560'].flatMap((board) => [`[env:${board}]`, `board = ${board}`]),
  ];
  const contents = new Map([[input, new TextEncoder().encode(`${ini.join('\n')}\n`)]]);
  return { ...standIn(megaInCode(code)), onMega: standIn, input, copy: { name: 'settings', contents } };
}
