import { joinPath } from '../../common/paths';
import { findProgram } from '../find-program';
import { typedAs } from '../remedies';
import type { Job, Toolchain } from './toolchain';

/** The usual name, by which the build's environment is known when it is opened. */
const BUILDS = '.pio/build';

/**
 * Builds are kept apart from the user's own, or each would make the other start afresh. PlatformIO reads a `$` in
 * a path as a variable, and its compilers for Windows may fail on letters outside ASCII. Under such a home the
 * build goes into the project's .pio, which the compilers are given as a relative path.
 */
const buildsOf = ({ folder, output }: Job) =>
  joinPath(/[^ -~]|\$/.test(output) ? joinPath(folder, '.pio/lcdsim') : output, BUILDS);

export const platformio: Toolchain = {
  name: 'PlatformIO',
  builds: 'platformio',
  program: 'platformio',
  places: ['$PLATFORMIO_CORE_DIR', '$HOME/.platformio', 'C:/.platformio'].flatMap((core) => [
    `${core}/penv/bin`,
    `${core}/penv/Scripts`,
  ]),
  command: (file, job) =>
    Promise.resolve({
      file,
      // The target of PlatformIO's own debugger. Only a debug build has -g on the link, which LTO needs.
      args: [
        'run',
        '--project-dir',
        job.folder,
        '--project-conf',
        job.input,
        '--environment',
        job.board,
        '--target',
        '__debug',
      ],
      environment: {
        PLATFORMIO_BUILD_DIR: buildsOf(job),
        PLATFORMIO_BUILD_SRC_FLAGS: '-Wtype-limits -Wno-error=type-limits',
      },
    }),
  resultFolder: (job) => joinPath(buildsOf(job), job.board),
  async advice(file, computer) {
    // PlatformIO's extension puts pio on the PATH of its own terminals only.
    const pio = await typedAs((await findProgram('pio', computer)) ?? file, computer);
    return {
      install: ({ arduino, platformio }) => ({
        words: `Install the library "${arduino}" by running this in the project's folder`,
        command: `${pio} pkg install --library "${platformio}"`,
      }),
      search: (header) => `find that with: ${pio} pkg search "header:${header}"`,
    };
  },
};
