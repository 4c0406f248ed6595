import type { Files } from '../common/files';
import type { Player } from '../session/player';
import type { Session } from '../session/session';
import type { Loader } from '../setup/loader';

export type LaunchArguments = Record<string, unknown>;

/** The services that the editor or the command line gives the debug adapter. */
export interface AdapterHost {
  files: Files;
  /** Adds the user's settings to a launch or a restart. */
  configure?(launch: LaunchArguments): LaunchArguments;
  /** Runs the loading of a program, which may take a while and may have a question for the user. */
  load?(program: string, work: (loader: Loader) => Promise<Session>, reloading: boolean): Promise<Session>;
  /** Returns true if it tells the user why a start failed, which the client then need not. */
  announce?(error: unknown): boolean;
  /** A run has been loaded, and is about to start. `reloaded` is for one that takes over from an older build. */
  loaded?(player: Player, reloaded: boolean): void;
}
