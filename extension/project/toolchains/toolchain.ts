import type { Files } from '../../common/files';
import { joinPath } from '../../common/paths';
import type { Remedy } from '../../protocol-doctor';
import type { Command, Computer } from '../computer';
import type { Installer } from '../libraries';
import type { Project } from '../projects';
import { RANGE_WARNING } from './build-programs';

/** The options that only the Arduino tools take. */
export interface SketchOptions {
  /** The profile of sketch.yaml to build with. */
  profile?: string;
  /** Set when sketch.yaml names the port that a real board is on. */
  namesPort?: boolean;
  /** More arguments for the compiler. */
  flags?: string[];
}

/** One call of a toolchain. */
export interface Job extends SketchOptions {
  /** The sketch's main file, or a platformio.ini. */
  input: string;
  folder: string;
  /** A fully qualified board name, or a PlatformIO environment. */
  board: string;
  /** An existing folder of our own. */
  output: string;
}

/** How to get what a toolchain lacks, in commands that work on this computer. */
export interface Advice extends Installer {
  /** Tells how to install a package such as `arduino:avr`. `index` is the address of another maker's list of packages. */
  board?(platform: string, index?: string): Remedy;
}

export interface Toolchain {
  name: string;
  builds: Project['tool'];
  /** The name of the toolchain's program, without `.exe`. */
  program: string;
  /** The places to look for the program when it is not on the path. A `*` stands for any version. */
  places: readonly string[];
  command(file: string, job: Job, computer: Computer, files: Files): Promise<Command>;
  /** Where the ELF file lands, if not in the job's output folder itself. */
  resultFolder?(job: Job): string;
  /** Gives the name and the advice that apply when the sketch has a profile. */
  withProfile?(profile: string): Partial<Toolchain>;
  /** Matches its output when it lacks the board's package. */
  noBoard?: RegExp;
  advice(file: string, computer: Computer, files: Files): Promise<Advice>;
  /** Lists the folders in which the toolchain looks for board packages and libraries. Not all of them exist. */
  folders?(
    file: string,
    computer: Computer,
    files: Files,
  ): Promise<{ hardware: string[]; libraries: string[] }>;
}

/** The Boards Manager knows only Arduino's own packages, until it is given the address of another maker's. */
export const otherMakersBoard = (platform: string): Remedy | undefined =>
  platform.startsWith('arduino:')
    ? undefined
    : {
        words: `Add its maker's address to the additional Boards Manager URLs in Arduino's settings, and then install ${platform} there.`,
      };

/** Libraries that came with a sketch, inside its folder or beside it. */
export const nearbyLibraries = (folder: string) =>
  ['libraries', '../libraries'].map((path) => joinPath(folder, path));

/** Both tools split a recipe at spaces, except inside a word that starts and ends with a quote. */
const quoted = (flag: string) => (flag.includes('"') ? ` '${flag}'` : ` "${flag}"`);

/** Unless they are given a level of warnings, both tools take the flags of the level `none`, which are -w. */
const WARNINGS = ['', '.none'].map(
  (level) => `compiler.warning_flags${level}=-Wall ${RANGE_WARNING.join(' ')}`,
);

/** The preferences for lines and warnings. Under link-time optimisation, the link needs the flag for lines too. */
export const linePreferences = ({ flags = [] }: SketchOptions, moreForCpp = '') =>
  ['c', 'cpp', 'S', 'c.elf']
    .map(
      (step) =>
        `compiler.${step}.extra_flags=${step === 'S' ? '' : '-gdwarf-4'}${step === 'cpp' ? moreForCpp : ''}${step === 'c.elf' ? '' : flags.map(quoted).join('')}`,
    )
    .concat(WARNINGS);
