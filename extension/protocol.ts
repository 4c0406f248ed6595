// The messages between the extension host and the display panel. Everything here survives JSON.
import type { InputChange, PartView } from './board/parts/controls';
import type { Wiring } from './board/wiring';
import type { Rule, Severity } from './checks/rules';
import type { JsonChange } from './common/json-change';
import type { Setup } from './common/setup';
import type { Controller } from './display/controller';
import type { Module } from './display/module';
import type { Access } from './display/pins';
import type { SlotChange } from './protocol-glyphs';

export type { Control, InputChange, PartView } from './board/parts/controls';
export type { Wiring } from './board/wiring';

/** `idle` shows a module with no run on it, `preview` a script at the cursor's line, and `ended` a run's last screen. */
export type RunStatus = 'idle' | 'preview' | 'running' | 'paused' | 'ended';

export interface ControllerState extends Controller<number[]> {
  /** Places in `ddram` and `cgram` whose bytes differ from the previous stop. */
  changedDdram: number[];
  changedCgram: number[];
}

/** A byte of DDRAM or CGRAM. */
export interface MemoryPlace {
  controller: number;
  memory: 'ddram' | 'cgram';
  address: number;
}

export interface ViewFinding {
  /** The key names the finding in `goToFinding`. */
  key: string;
  rule: Rule;
  severity: Severity;
  message: string;
  /** The place is written as `demo.lcd:12`, or is empty. */
  place: string;
  timeNs: number;
  count: number;
  /** The first few of the findings that follow from this one. */
  consequences: ViewFinding[];
  consequenceCount: number;
}

export type SetupOption = 'module' | 'rom' | 'mcu' | 'clock' | 'crystal' | 'pins' | 'i2c' | 'adapter';

/** Options picked in the panel, which override a program's others. An empty one takes that of launch.json away. */
export type Choices = Partial<Record<SetupOption | 'rests', string>>;

export interface SetupView {
  facts: Setup;
  /** Null where there is no board. */
  wiring: Wiring | null;
}

/** The part of a run that can be gone back to. Positions grow with the run, but not evenly with time. */
export interface Timeline {
  first: number;
  position: number;
  last: number;
  firstNs: number;
  lastNs: number;
  /** The transfers made up to the present. Later ones are the future. */
  transfers: number;
  /** Changes whenever the list of transfers does, from one run to the next too. */
  busVersion: string;
}

export interface BusRow {
  /** Transfers are numbered from the start of the run. */
  index: number;
  timeNs: number;
  controller: number;
  access: Access;
  /** Null for half a byte. */
  value: number | null;
  text: string;
  dropped: boolean;
  place: string;
}

/** A stretch of the filtered list. `total`, `start` and `present` count rows of that list. */
export interface BusPage {
  filter: string;
  total: number;
  start: number;
  /** The row of the latest transfer so far, or -1. */
  present: number;
  rows: BusRow[];
  /** False while the filter is still working through a long history; asking again takes it further. */
  complete: boolean;
}

export interface Waveform {
  index: number;
  controller: number;
  /** The fall of E that completed the transfer. */
  timeNs: number;
  /** Pin levels before the first edge and after each, packed as in display/pins.ts. In a read, DB is what the module drives. */
  before: number;
  edges: { timeNs: number; pins: number }[];
  /** The busy period that the transfer met, which may have ended long before, and the one that it started. */
  busy: { fromNs: number; untilNs: number; of: 'previous' | 'this' }[];
  faults: { rule: Rule; message: string; fromNs: number; untilNs: number }[];
}

/** `ready` is loaded but not started, `paused` is by the user or their breakpoint, and `past` is behind the latest moment. */
export type RunPhase = 'ready' | 'running' | 'paused' | 'fault' | 'past' | 'ended';

/** The run goes on while a saved text is `building`. It waits while that is `replaying`, and for a restart. */
export type Load = 'building' | 'replaying' | 'restarting';

/** The state of a run in more detail than its status. */
export interface PhaseView {
  phase: RunPhase | Load;
  /** How far a replay has come. */
  percent: number;
  /** Why the last build did not take over, or empty. */
  problem: string;
}

export interface ViewState {
  status: RunStatus;
  /** The name of the file being run; empty when idle. */
  program: string;
  module: Module;
  controllers: ControllerState[];
  /** The pin levels, packed as in display/pins.ts. */
  pins: number;
  timeNs: number;
  /** The first hundred that are no consequence of another. */
  findings: ViewFinding[];
  findingCount: number;
  /** Null when idle. */
  timeline: Timeline | null;
  /** The data breakpoints that were set from the panel. */
  watched: MemoryPlace[];
  /** A remark on what is shown, such as `after line 12`; often empty. */
  note: string;
  /** Only a run in a debug session has a phase. */
  live?: PhaseView;
  inputs: PartView[];
  /** Null when idle. */
  setup: SetupView | null;
  chosen: Choices;
}

/** The user's choices in the panel. The host keeps them, so that they outlive the panel. */
export interface Preferences {
  /** VDD-V0, or null for the module's figure at room temperature. */
  contrastV: number | null;
  /** Whether dots take the crystal's 150 ms to turn. */
  smear: boolean;
  /** The module that is shown while nothing runs, or null for the default one. */
  module: string | null;
}

/** The whole state, or what has changed since the frame before. The view answers each with `drawn`. */
export type StateUpdate =
  | { type: 'state'; serial: number; state: ViewState }
  | { type: 'stateChange'; serial: number; change: JsonChange };

export type PictureAction = 'png' | 'svg' | 'copy';

export type HostMessage =
  | StateUpdate
  | { type: 'copyPicture'; png: number[] }
  | { type: 'preferences'; preferences: Preferences }
  /** The answer to `choose`. The problem is empty if the choices were taken. */
  | { type: 'chosen'; problem: string }
  | { type: 'busPage'; page: BusPage }
  /** Null when the transfer is gone, or was typed in the Debug Console. */
  | { type: 'waveform'; index: number; waveform: Waveform | null };

export type ViewMessage =
  /** The view speaks first, and gets the preferences and the whole state. It asks again if it misses a frame. */
  | { type: 'ready' }
  | { type: 'drawn'; serial: number }
  | { type: 'picture'; action: PictureAction }
  | { type: 'pictureCopied'; copied: boolean }
  | { type: 'setPreferences'; preferences: Preferences }
  /** Replaces all the choices for the program that is shown, and starts it again. */
  | { type: 'choose'; choices: Choices }
  /** Draws on CGRAM while paused. Sent for every dot, so that the glass follows at once. */
  | { type: 'drawCgram'; controller: number; changes: SlotChange[] }
  | { type: 'exportCgram'; controller: number; slots: number[] }
  /** Writes these slots into the program's source. */
  | { type: 'saveCgram'; controller: number; slots: number[] }
  /** Moves in time. While the slider is held it is not `settled`, and the editor does not follow. */
  | { type: 'seek'; timeNs: number; settled: boolean }
  /** These requests go to a moment, and show its line. */
  | { type: 'goToWrite'; place: MemoryPlace }
  | { type: 'goToTransfer'; index: number }
  | { type: 'goToFinding'; key: string }
  | { type: 'explain'; rule: Rule }
  | { type: 'explainBlank' }
  /** Starts the program from power-on, in place of a replay. */
  | { type: 'restart' }
  | { type: 'setInput'; change: InputChange }
  /** A null `start` asks for the page around the present. */
  | { type: 'getBusPage'; filter: string; start: number | null; count: number }
  | { type: 'getWaveform'; index: number };
