import { folderOf, joinPath } from '../../common/paths';
import { arduinoFolders } from '../arduino-folders';
import { existing } from '../computer';
import { linePreferences, nearbyLibraries, type Toolchain } from './toolchain';

const IDE_FOLDERS = [
  '$LOCALAPPDATA/Programs/Arduino IDE/resources',
  '$LOCALAPPDATA/Programs/arduino-ide/resources',
  '$ProgramFiles/Arduino IDE/resources',
  '/Applications/Arduino IDE.app/Contents/Resources',
  '$HOME/Applications/Arduino IDE.app/Contents/Resources',
  '/opt/arduino-ide*/resources',
  '$HOME/arduino-ide*/resources',
];
/** Since Arduino IDE 2.2, and before it. */
const IN_THE_IDE = ['app/lib/backend/resources', 'app/node_modules/arduino-ide-extension/build'];

const NO_BOARD = /platform not installed|Invalid FQBN: (?:board \S+ not found|missing p)/;

/** `--libraries` takes a list in CSV, so a comma would split a folder's name. */
const csvField = (path: string) => (/[,"]/.test(path) ? `"${path.replaceAll('"', '""')}"` : path);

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
    const { ide, cli } = await arduinoFolders(computer, files);
    const isInIde = IN_THE_IDE.some((inner) => file.replaceAll('\\', '/').includes(inner));
    const hasBoards = (await computer.list(joinPath(cli.data, 'packages'))).some(
      (name) => name !== 'builtin',
    );
    // One that was installed by itself keeps its own settings, if they lead to any board.
    const own = ide.settings && (isInIde || !hasBoards) ? ide : cli;
    const builtin = (await existing([own.builtinLibraries, ide.builtinLibraries], computer)).at(0);
    const sketchbooks = ide.settings && ide.sketchbook !== own.sketchbook ? [ide.sketchbook] : [];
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
        // Even a compile fails when the port of sketch.yaml is absent. One that is given with no protocol may be.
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
    noBoard: {
      output: NO_BOARD,
      cure: () =>
        'Check the platforms of that profile. One with a version is downloaded at the first build, which needs the network.',
    },
    install: ({ arduino }) =>
      `a line "- ${arduino} (VERSION)" under libraries in the profile ${profile}. Its first build needs the network.`,
    search: () => `add that to the libraries of the profile ${profile}, since a profile uses no others.`,
  }),
  noBoard: {
    output: NO_BOARD,
    cure: (platform) => `Install it in the Boards Manager, or with: arduino-cli core install ${platform}`,
  },
  install: ({ arduino }) => `arduino-cli lib install "${arduino}" (or in the Arduino IDE's Library Manager)`,
  search: (header) => `find that with: arduino-cli lib search provides:${header}`,
};
