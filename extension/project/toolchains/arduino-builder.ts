import { readText } from '../../common/files';
import { folderOf, joinPath } from '../../common/paths';
import { arduinoFolders } from '../arduino-folders';
import { existing, expand } from '../computer';
import { linePreferences, nearbyLibraries, type Toolchain } from './toolchain';

const DATA_FOLDERS = ['$HOME/.arduino15', '$HOME/Library/Arduino15', '$LOCALAPPDATA/Arduino15'];
const SKETCHBOOKS = ['$HOME/Arduino', '$HOME/Documents/Arduino', '$HOME/sketchbook'];
/** Debian's compiler lacks a macro that Debian's core uses. */
const DEBIAN_FLAGS = ' -DDECIMAL_DIG=__DECIMAL_DIG__';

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
    const { environment } = computer;
    const beside = (...paths: string[]) => paths.map((path) => joinPath(folderOf(file), path));
    const inside = (folders: string[], name: string) => folders.map((each) => joinPath(each, name));
    const each = async (flag: string, paths: string[]) =>
      (await existing(paths, computer)).flatMap((path) => [flag, path]);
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
      file,
      args: [
        ...['-compile', '-fqbn', board, '-build-path', output, '-core-api-version', '10819'],
        ...(await each('-hardware', [...own.hardware, ...packages, ...inside(sketchbooks, 'hardware')])),
        ...(await each('-tools', [...own.tools, ...packages])),
        ...(await each('-built-in-libraries', [ide.builtinLibraries, ...own.libraries])),
        ...(await each('-libraries', [...inside(sketchbooks, 'libraries'), ...nearbyLibraries(folder)])),
        ...linePreferences(job, isIde ? '' : DEBIAN_FLAGS).flatMap((preference) => ['-prefs', preference]),
        input,
      ],
    };
  },
  withProfile: (profile) => ({
    name: `arduino-builder (without the profile ${profile} of sketch.yaml, which needs arduino-cli)`,
  }),
  noBoard: {
    output: /(?:Board|Platform|Package) .* is unknown|: Unknown package|'hardware' is mandatory/,
    cure: (platform) =>
      `Install it in the Boards Manager${platform === 'arduino:avr' ? ', or on Debian with: apt install arduino-core-avr' : '.'}`,
  },
  install: ({ arduino }) =>
    `arduino --install-library "${arduino}" (or unpack it in your sketchbook's folder "libraries")`,
  search: () => `install that in the Library Manager, or unpack it in your sketchbook's folder "libraries".`,
};
