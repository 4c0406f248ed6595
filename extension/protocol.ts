// The messages between the extension host and the display panel. Everything here survives JSON.
import type { Controller } from './display/controller';
import type { Module } from './display/module';
import type { SlotChange } from './protocol-glyphs';

/** `idle` shows a module with no run on it; `ended` keeps a run's last screen. */
export type RunStatus = 'idle' | 'running' | 'paused' | 'ended';

export interface ControllerState extends Controller<number[]> {
  /** Places in `ddram` and `cgram` whose bytes differ from the previous stop. */
  changedDdram: number[];
  changedCgram: number[];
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
}

/** What the user has set in the panel. The host keeps it, so that it outlives the panel. */
export interface Preferences {
  /** The module that overrides a program's own, or null to follow the program. */
  module: string | null;
  /** VDD-V0, or null for the module's figure at room temperature. */
  contrastV: number | null;
  /** Whether dots take the crystal's 150 ms to turn. */
  smear: boolean;
}

export type HostMessage =
  { type: 'state'; state: ViewState } | { type: 'preferences'; preferences: Preferences };

export type ViewMessage =
  /** The view speaks first, and gets the preferences and the whole state. */
  | { type: 'ready' }
  | { type: 'setPreferences'; preferences: Preferences }
  /** Draws on CGRAM while paused. Sent for every dot, so that the glass follows at once. */
  | { type: 'drawCgram'; controller: number; changes: SlotChange[] }
  | { type: 'exportCgram'; controller: number; slots: number[] };
