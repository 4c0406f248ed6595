// What `lcdsim doctor` reports, and the messages between the extension host and the page that shows it.

/** The last line of a message about something that may be missing. The editor shows a button in its place. */
export const SEE_DOCTOR =
  '\nTo see what is installed, run "lcdsim doctor", or "LCD: Check my set-up" in VS Code.';

/** How to get something. With a command, the words lead up to it. */
export interface Remedy {
  words: string;
  command?: string;
}

/** A kind of program, and whether it can be run on this computer. */
export interface Ability {
  id: string;
  name: string;
  ready: boolean;
  /** What it is built with, or what is missing. */
  detail: string;
  remedy?: Remedy;
}

export interface FoundTool {
  name: string;
  file: string;
  version?: string;
  /** Why it cannot be used, though its file is there. */
  problem?: string;
}

export interface BoardPackage {
  /** Such as `arduino:avr`, or `atmelavr` in PlatformIO. */
  name: string;
  version?: string;
  folder: string;
}

export interface LibraryFolder {
  folder: string;
  libraries: string[];
}

export interface DoctorReport {
  /** As Node names it. */
  platform: string;
  /** Why nothing may be built here, whatever is installed. */
  obstacle?: string;
  abilities: Ability[];
  tools: FoundTool[];
  boardPackages: BoardPackage[];
  libraryFolders: LibraryFolder[];
}

export type DoctorHostMessage = { type: 'report'; report: DoctorReport };

export type DoctorViewMessage = { type: 'check' } | { type: 'copyCommand'; command: string };
