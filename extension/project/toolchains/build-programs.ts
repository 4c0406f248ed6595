// The programs that Makefile projects, CMake projects and lone C files are built with.
import type { Computer } from '../computer';
import { findProgram } from '../find-program';

const ARDUINO_DATA = ['$HOME/.arduino15', '$HOME/Library/Arduino15', '$LOCALAPPDATA/Arduino15'];
const ARDUINO_1 = [
  '$ProgramFiles(x86)/Arduino',
  '$ProgramFiles/Arduino',
  '/Applications/Arduino.app/Contents/Java',
  '/opt/arduino*',
];
const inPlatformio = (folder: string) =>
  ['$PLATFORMIO_CORE_DIR', '$HOME/.platformio'].map((core) => `${core}/packages/${folder}`);

/** The places to look for each program when it is not on the path. */
export const BUILD_PROGRAMS = {
  'avr-gcc': [
    ...ARDUINO_DATA.map((data) => `${data}/packages/arduino/tools/avr-gcc/*/bin`),
    ...ARDUINO_1.map((ide) => `${ide}/hardware/tools/avr/bin`),
    ...inPlatformio('toolchain-atmelavr/bin'),
  ],
  'arm-none-eabi-gcc': inPlatformio('toolchain-gccarmnoneeabi/bin'),
  make: [],
  cmake: ['$ProgramFiles/CMake/bin', '/Applications/CMake.app/Contents/bin'],
  ninja: [],
} satisfies Record<string, string[]>;

export const COMPILERS = ['avr-gcc', 'arm-none-eabi-gcc'] as const;

export async function findBuildProgram(name: keyof typeof BUILD_PROGRAMS, computer: Computer) {
  const file = await findProgram(name, computer, BUILD_PROGRAMS[name]);
  return file ?? (name === 'make' ? findProgram('mingw32-make', computer) : undefined);
}

/** gcc warns of `i <= 999999` on a 16-bit int only with this, which -Wall does not include. */
export const RANGE_WARNING = ['-Wtype-limits', '-Wno-error=type-limits'];
export const LINES = '-gdwarf-4';
/** The messages of make and gcc are read in this language. */
export const ENGLISH = { LANGUAGE: 'en', LC_MESSAGES: 'C' };
