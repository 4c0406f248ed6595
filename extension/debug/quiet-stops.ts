import type { Connection } from './connection';

/**
 * VS Code leaves the cursor alone at a stop that has `preserveFocusHint`, but then marks the wrong lines. It goes on
 * marking the frame that it had focused, and does not mark the new one. News of the thread puts both right.
 */
export class QuietStops {
  private awaitsStackTrace = false;

  constructor(
    private readonly client: Pick<Connection, 'notify'>,
    private readonly threadId: number,
  ) {}

  /** A frame loses the focus when its thread exits, as the old build's has. */
  beforeStop(): void {
    this.announceThread('exited');
    this.announceThread('started');
    this.awaitsStackTrace = true;
  }

  /** The marks are drawn again when the threads are read again, and by now the new frame is known. */
  afterStackTrace(): void {
    if (this.awaitsStackTrace) this.announceThread('started');
    this.awaitsStackTrace = false;
  }

  private announceThread(reason: 'started' | 'exited'): void {
    this.client.notify('thread', { reason, threadId: this.threadId });
  }
}
