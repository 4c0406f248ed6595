// Where the Arduino tools keep boards and libraries. The rules are those of arduino-cli's
// internal/cli/configuration and internal/cli/daemon, and of the IDE's config-service-impl.ts.
import { type Files, readText } from '../common/files';
import { joinPath } from '../common/paths';
import { type Computer, existing, expand } from './computer';
import { fieldsOf, parseYaml, textOf } from './yaml';

export interface ArduinoFolders {
  /** The arduino-cli.yaml that was read, if there is one. */
  settings?: string;
  /** Holds `packages`, with the boards and their compilers. */
  data: string;
  /** Holds the user's `libraries` and `hardware`. */
  sketchbook: string;
  /** Where Arduino IDE 2 puts LiquidCrystal, Servo and the like. */
  builtinLibraries: string;
}

/**
 * The folders of Arduino IDE 2, and those of an arduino-cli that is used by itself. They are the same until
 * the settings of one are changed. A folder is named whether or not it exists.
 */
export async function arduinoFolders(
  computer: Computer,
  files: Files,
): Promise<{ ide: ArduinoFolders; cli: ArduinoFolders }> {
  const { environment, platform } = computer;
  const home = (platform === 'win32' ? environment.USERPROFILE : undefined) ?? environment.HOME ?? '/';
  const inHome = (path: string) => joinPath(home, path);
  const usual = { data: inHome('.arduino15'), sketchbook: inHome('Arduino') };
  if (platform === 'darwin')
    Object.assign(usual, { data: inHome('Library/Arduino15'), sketchbook: inHome('Documents/Arduino') });
  if (platform === 'win32') {
    // OneDrive often takes over the Documents folder.
    const moved = await existing(expand(['$OneDrive/Documents/Arduino'], environment), computer);
    usual.data = joinPath(environment.LOCALAPPDATA ?? inHome('AppData/Local'), 'Arduino15');
    usual.sketchbook = moved.at(0) ?? inHome('Documents/Arduino');
  }
  const givenData = environment.ARDUINO_DATA_DIR ?? environment.ARDUINO_DIRECTORIES_DATA;
  const givenSketchbook = environment.ARDUINO_SKETCHBOOK_DIR ?? environment.ARDUINO_DIRECTORIES_USER;

  async function foldersBy(path: string): Promise<ArduinoFolders> {
    // A damaged file is arduino-cli's to report, and must not stop a tool that never reads it.
    const directories = await readText(files, path)
      .then((text) => fieldsOf(fieldsOf(parseYaml(text, path)).directories))
      .catch(() => undefined);
    const data = givenData ?? textOf(directories?.data) ?? usual.data;
    return {
      ...(directories && { settings: path }),
      data,
      sketchbook: givenSketchbook ?? textOf(directories?.user) ?? usual.sketchbook,
      builtinLibraries:
        environment.ARDUINO_DIRECTORIES_BUILTIN_LIBRARIES ??
        textOf(fieldsOf(directories?.builtin).libraries) ??
        joinPath(data, 'libraries'),
    };
  }

  return {
    ide: await foldersBy(inHome('.arduinoIDE/arduino-cli.yaml')),
    cli: await foldersBy(
      environment.ARDUINO_CONFIG_FILE ?? joinPath(givenData ?? usual.data, 'arduino-cli.yaml'),
    ),
  };
}
