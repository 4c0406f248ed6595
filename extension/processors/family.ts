// What a row of the table of processors is given, and what it gives back.
import type { Board } from '../board/board';
import type { Pinout } from '../board/mcu';
import type { Wiring } from '../board/wiring';
import type { Fact } from '../common/fact';
import type { Setup } from '../common/setup';
import type { ProcessorCheck, FirmwareContext } from '../machine/checks/context';
import type { Cpu } from '../machine/cpu';
import type { Architecture, RefuseUnsupported } from '../machine/formats/architecture';
import type { DebugInfo, FirmwareImage } from '../machine/image';

export interface ProcessorFamily extends Architecture {
  /** Works out the chip and its clock. Throws an `InputError` if the family cannot run the firmware. */
  chooseTarget(evidence: ChipEvidence, refuseUnsupported: RefuseUnsupported): Promise<Target>;
  /** Matches the values of the option mcu that choose this family, where its HEX files look like another's. */
  chipNames?: RegExp;
  /** The extension of the file in which a build leaves the EEPROM, beside a HEX file. */
  eepromExtension?: string;
  /** Reads lines and variables for a firmware that has no DWARF, from the files that its compiler left beside it. */
  readDebugInfo?(
    readBeside: (extension: string) => Promise<Uint8Array | undefined>,
    image: FirmwareImage,
  ): Promise<DebugInfo | undefined>;
}

/** What is known of the chip before the firmware runs. */
export interface ChipEvidence {
  /** The firmware's path, for messages. */
  file: string;
  image: FirmwareImage;
  /** The user's options. */
  given: { mcu?: string; clockHz?: number; crystalHz?: number; asFirstRelease?: boolean };
  project: {
    mcu?: Fact<string>;
    clockHz?: Fact<number>;
    crystalHz?: Fact<number>;
    pinLabels?: ReadonlyMap<string, string>;
  };
  /** The macros and constants of the source, such as `F_CPU`. */
  constants: ReadonlyMap<string, string | readonly string[]>;
}

/** One chip with one firmware, which can be started any number of times. */
export interface Target {
  name: string;
  pinout: Pinout;
  /** Powers up a new chip on the board. */
  start(board: Board): Cpu;
  /** The chip and its clock, with their reasons. They are asked for after a trial run, since a program may set its clock. */
  facts(): Pick<Setup, 'mcu' | 'clock' | 'crystal'>;
  /** The clock that the program declares, if it is run at a clock that was given. */
  builtFor?: Fact<number>;
  /** Possible wirings, from declarations that only this family can read. */
  wirings?: Partial<Wiring>[];
  /** Makes the family's own checks for the chip that was started last. */
  checks?: (context: FirmwareContext) => ProcessorCheck[];
  /** Whether the chip that was started last has hung, in a way that a finding explains. */
  isStuck?: () => boolean;
}
