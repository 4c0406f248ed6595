import { type Files, readText } from '../../common/files';
import { folderOf, joinPath } from '../../common/paths';
import { arduinoFolders } from '../arduino-folders';
import { type Computer, existing, expand } from '../computer';
import { findProgram } from '../find-program';
import { howToInstall, typedAs } from '../remedies';
import { linePreferences, nearbyLibraries, otherMakersBoard, type Toolchain } from './toolchain';

const DATA_FOLDERS = ['$HOME/.arduino15', '$HOME/Library/Arduino15', '$LOCALAPPDATA/Arduino15'];
const SKETCHBOOKS = ['$HOME/Arduino', '$HOME/Documents/Arduino', '$HOME/sketchbook'];
/** Debian's compiler lacks a macro that Debian's core uses. */
const DEBIAN_FLAGS = ' -DDECIMAL_DIG=__DECIMAL_DIG__';

async function foldersOf(file: string, computer: Computer, files: Files) {
  const { environment } = computer;
  const beside = (...paths: string[]) => paths.map((path) => joinPath(folderOf(file), path));
  const inside = (folders: string[], name: string) => folders.map((each) => joinPath(each, name));
  // An Arduino IDE 2 that is an AppImage or a Flatpak hides its arduino-cli, but not its boards and libraries.
  const { ide, cli } = await arduinoFolders(computer, files);
  const data = [ide.data, cli.data, ...expand(DATA_FOLDERS, environment)];
  const preferences = await Promise.all(
    inside(data, 'preferences.txt').map((path) => readText(files, path).catch(() => '')),
  );
  const chosen =
    environment.ARDUINO_DIRECTORIES_USER ?? /^sketchbook\.path=(.+)/m.exec(preferences.join('\n'))?.[1];
  const sketchbooks = [
    ...(chosen ? [chosen] : [ide.sketchbook, ...expand(SKETCHBOOKS, environment)]),
    ...[ide, cli].flatMap(({ settings, sketchbook }) => (settings ? sketchbook : [])),
  ];
  const isIde = (await existing(beside('tools-builder'), computer)).length > 0;
  // On Debian, /bin is another name for /usr/bin.
  const shared = (name: string) => beside(`../share/${name}`, `../usr/share/${name}`);
  const own = isIde
    ? {
        hardware: beside('hardware'),
        tools: beside('tools-builder', 'hardware/tools/avr'),
        libraries: beside('libraries'),
      }
    : {
        hardware: [...shared('arduino/hardware'), ...shared('arduino-builder')],
        tools: beside('.'),
        libraries: shared('arduino/libraries'),
      };
  const packages = inside(data, 'packages');
  return {
    hardware: [...own.hardware, ...packages, ...inside(sketchbooks, 'hardware')],
    tools: [...own.tools, ...packages],
    builtIn: [ide.builtinLibraries, ...own.libraries],
    libraries: inside(sketchbooks, 'libraries'),
    isIde,
  };
}

export const arduinoBuilder: Toolchain = {
  name: 'arduino-builder',
  builds: 'arduino',
  program: 'arduino-builder',
  places: [
    '$ProgramFiles(x86)/Arduino',
    '$ProgramFiles/Arduino',
    '/Applications/Arduino.app/Contents/Java',
    '/opt/arduino*',
    '$HOME/arduino-1*',
  ],
  async command(file, job, computer, files) {
    const { input, folder, board, output } = job;
    const { hardware, tools, builtIn, libraries, isIde } = await foldersOf(file, computer, files);
    const each = async (flag: string, paths: string[]) =>
      (await existing(paths, computer)).flatMap((path) => [flag, path]);
    return {
      file,
      args: [
        ...['-compile', '-fqbn', board, '-build-path', output, '-core-api-version', '10819'],
        ...(await each('-hardware', hardware)),
        ...(await each('-tools', tools)),
        ...(await each('-built-in-libraries', builtIn)),
        ...(await each('-libraries', [...libraries, ...nearbyLibraries(folder)])),
        ...linePreferences(job, isIde ? '' : DEBIAN_FLAGS).flatMap((preference) => ['-prefs', preference]),
        input,
      ],
    };
  },
  withProfile: (profile) => ({
    name: `arduino-builder (without the profile ${profile} of sketch.yaml, which needs arduino-cli)`,
  }),
  noBoard: /(?:Board|Platform|Package) .* is unknown|: Unknown package|'hardware' is mandatory/,
  async folders(file, computer, files) {
    const { hardware, builtIn, libraries } = await foldersOf(file, computer, files);
    return { hardware, libraries: [...libraries, ...builtIn] };
  },
  async advice(file, computer, files) {
    const { libraries, isIde } = await foldersOf(file, computer, files);
    const folder = (await existing(libraries, computer)).at(0) ?? libraries[0];
    // arduino-builder installs nothing itself, and Debian's comes without the IDE that does.
    const ide = await findProgram('arduino', computer, [folderOf(file)]);
    const typed = ide && (await typedAs(ide, computer));
    const avrBoards = await howToInstall('arduino:avr', computer);
    const inManager = "in the Arduino IDE's Library Manager";
    const byHand =
      isIde || ide
        ? `${inManager}, or unpack it in ${folder}`
        : `from https://docs.arduino.cc/libraries by unpacking it in ${folder}`;
    return {
      board: (platform) =>
        otherMakersBoard(platform) ??
        (platform === 'arduino:avr' && !isIde
          ? avrBoards
          : { words: "Install it in the Arduino IDE's Boards Manager." }),
      install: ({ arduino }) =>
        typed
          ? {
              words: `Install the library "${arduino}" ${inManager}, or with`,
              command: `${typed} --install-library "${arduino}"`,
            }
          : { words: `Install the library "${arduino}" ${byHand}` },
      search: () => `install that ${byHand}`,
    };
  },
};
