// What is known of a program before it runs, for recognising what it expects on the board.
import type { Provenance } from './fact';

/** A part as the user would write it: `dht22 data=2`. */
export interface WantedPart {
  text: string;
  from: Provenance;
}

/** An object that the source declares, or a call that it makes, with constants replaced by their values. */
export interface SourceCall {
  /** The class of an object (`Encoder`), or the function or method (`begin`). */
  callee: string;
  /** The object that is declared or called on. */
  object?: string;
  /** Numbers in decimal, and all else as it is written: `2`, `A0`, `DHT22`. Python has `rows=2`, and `Pin(4)` is `4`. */
  args: string[];
}

/** A name that the program gives to a pin. */
export interface PinName {
  name: string;
  /** As the source spells it: `7`, `A0` or `PD2`. */
  pin: string;
  /** The name is used for an analogue input, whose numbers may differ from the digital pins'. */
  analog?: boolean;
}

export interface Evidence {
  /** Python's classes are the user's own files, so their names do not tell what their arguments mean. */
  isPython?: boolean;
  /** The program's functions and variables, with readable names: `DHT::read`. */
  symbols: readonly string[];
  /** The user's source without its comments, or nothing where it was not found. */
  source: string;
  /** The source's macros, enumerators and initialised globals. An array's elements, also of several rows, are a list. */
  constants: ReadonlyMap<string, string | readonly string[]>;
  calls: readonly SourceCall[];
  /** These are labels only, and must never decide anything about a run. */
  pinNames?: readonly PinName[];
}

export const NO_EVIDENCE: Evidence = { symbols: [], source: '', constants: new Map(), calls: [] };
