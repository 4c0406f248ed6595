import type { DebugProtocol } from '@vscode/debugprotocol';
import type { SourceLine } from '../checks/origins';
import type { Stop } from '../session/moves';
import type { Player } from '../session/player';
import type { Session } from '../session/session';
import type { Connection } from './connection';
import type { LinkedSources } from './linked-sources';

/** The part of the adapter that its request handlers use. */
export interface Debuggee extends Pick<Connection, 'notify' | 'firstLine' | 'fromClientPath'> {
  readonly player?: Player;
  /** Throws an `InputError` when no program is running. */
  readonly session: Session;
  readonly linkedSources: LinkedSources;
  readonly debugging: boolean;
  readonly lastStop?: Stop;
  /** Converts a place to the client's paths and numbering. */
  locate(place: SourceLine & { column?: number }): {
    source: DebugProtocol.Source;
    line: number;
    column: number;
  };
}
