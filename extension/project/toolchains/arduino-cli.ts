import type { Files } from '../../common/files';
import { folderOf, joinPath } from '../../common/paths';
import { arduinoFolders } from '../arduino-folders';
import { type Computer, existing } from '../computer';
import { quoted, typedAs } from '../remedies';
import { linePreferences, nearbyLibraries, otherMakersBoard, type Toolchain } from './toolchain';

const IDE_FOLDERS = [
  '$LOCALAPPDATA/Programs/Arduino IDE/resources',
  '$LOCALAPPDATA/Programs/arduino-ide/resources',
  '$ProgramFiles/Arduino IDE/resources',
  '/Applications/Arduino IDE.app/Contents/Resources',
  '$HOME/Applications/Arduino IDE.app/Contents/Resources',
  '/opt/arduino-ide*/resources',
  '$HOME/arduino-ide*/resources',
];
/** The folder of arduino-cli inside the Arduino IDE since version 2.2, and before that. */
const IN_THE_IDE = ['app/lib/backend/resources', 'app/node_modules/arduino-ide-extension/build'];

const NO_BOARD = /platform not installed|Invalid FQBN: (?:board \S+ not found|missing p)/;

/** `--libraries` takes a list in CSV, so a comma would split a folder's name. */
const csvField = (path: string) => (/[,"]/.test(path) ? `"${path.replaceAll('"', '""')}"` : path);

async function foldersOf(file: string, computer: Computer, files: Files) {
  const { ide, cli } = await arduinoFolders(computer, files);
  const isInIde = IN_THE_IDE.some((inner) => file.replaceAll('\\', '/').includes(inner));
  const hasBoards = (await computer.list(joinPath(cli.data, 'packages'))).some((name) => name !== 'builtin');
  // An arduino-cli that was installed without the IDE keeps its own settings, if they lead to any board.
  const own = ide.settings && (isInIde || !hasBoards) ? ide : cli;
  const builtin = (await existing([own.builtinLibraries, ide.builtinLibraries], computer)).at(0);
  const sketchbooks = ide.settings && ide.sketchbook !== own.sketchbook ? [ide.sketchbook] : [];
  return { own, builtin, sketchbooks, hasIde: ide.settings !== undefined, usesIdeSettings: own === ide };
}

export const arduinoCli: Toolchain = {
  name: 'arduino-cli',
  builds: 'arduino',
  program: 'arduino-cli',
  places: [
    '$HOME/bin',
    '$HOME/.local/bin',
    ...IDE_FOLDERS.flatMap((ide) => IN_THE_IDE.map((inner) => `${ide}/${inner}`)),
  ],
  async command(file, job, computer, files) {
    const { input, folder, board, output, profile, namesPort } = job;
    const { own, builtin, sketchbooks } = await foldersOf(file, computer, files);
    const libraries = await existing(
      [...nearbyLibraries(folder), ...sketchbooks.map((each) => joinPath(each, 'libraries'))],
      computer,
    );
    return {
      file,
      args: [
        ...['compile', '--fqbn', board, '--build-path', output],
        ...(own.settings ? ['--config-file', own.settings] : []),
        // arduino-cli refuses --libraries beside --profile.
        ...(profile ? ['--profile', profile] : libraries.flatMap((path) => ['--libraries', csvField(path)])),
        // Even a compile fails when the port of sketch.yaml is absent, but a port that is given with no protocol
        // need not exist.
        ...(namesPort ? ['--port', 'none'] : []),
        ...linePreferences(job).flatMap((preference) => ['--build-property', preference]),
        folderOf(input),
      ],
      environment: {
        ARDUINO_SKETCH_ALWAYS_EXPORT_BINARIES: 'false',
        ARDUINO_LOCALE: 'en',
        // arduino-cli adds this folder by itself only when it runs as the IDE's daemon.
        ...(builtin && { ARDUINO_DIRECTORIES_BUILTIN_LIBRARIES: builtin }),
      },
    };
  },
  withProfile: (profile) => ({
    name: `arduino-cli (with the profile ${profile} of sketch.yaml)`,
    advice: () =>
      Promise.resolve({
        board: () => ({
          words:
            'Check the platforms of that profile. One with a version is downloaded at the first build, which needs the network.',
        }),
        install: ({ arduino }) => ({
          words: `Add a line "- ${arduino} (VERSION)" under libraries in the profile ${profile}. Its first build needs the network.`,
        }),
        search: () => `add that to the libraries of the profile ${profile}, since a profile uses no others.`,
      }),
  }),
  noBoard: NO_BOARD,
  async folders(file, computer, files) {
    const { own, builtin, sketchbooks } = await foldersOf(file, computer, files);
    const inSketchbooks = [own.sketchbook, ...sketchbooks].map((each) => joinPath(each, 'libraries'));
    return {
      hardware: [joinPath(own.data, 'packages'), joinPath(own.sketchbook, 'hardware')],
      libraries: [...inSketchbooks, ...(builtin ? [builtin] : [])],
    };
  },
  async advice(file, computer, files) {
    const { own, hasIde, usesIdeSettings } = await foldersOf(file, computer, files);
    // Without the IDE's settings, a library could land in another sketchbook than the one that is built with.
    const settings =
      usesIdeSettings && own.settings ? ` --config-file ${quoted(own.settings, computer)}` : '';
    const cli = `${await typedAs(file, computer)}${settings}`;
    const inIde = (manager: string) => (hasIde ? ` in the Arduino IDE's ${manager} Manager, or` : '');
    return {
      board: (platform, index) =>
        (index ? undefined : otherMakersBoard(platform)) ?? {
          words: `Install it${inIde('Boards')} with`,
          command: `${cli} core install ${platform.replace(/[^\w:.-]/g, '')}${index ? ` --additional-urls ${index}` : ''}`,
        },
      install: ({ arduino }) => ({
        words: `Install the library "${arduino}"${inIde('Library')} with`,
        command: `${cli} lib install "${arduino}"`,
      }),
      search: (header) => `find that with: ${cli} lib search provides:${header}`,
    };
  },
};
