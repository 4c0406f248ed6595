/** `log` is what the program says; `note` is what the debugger says about the run. */
export type Listener = (text: string, kind: 'log' | 'note') => void;

/** A run's text output. A replay says nothing, since it has all been said once. */
export class Output {
  readonly notes = new Set<string>();
  private silent = false;

  constructor(private readonly listener: Listener) {}

  readonly log = (text: string): void => {
    if (!this.silent) this.listener(text, 'log');
  };

  /** Prints a note, unless it has been printed before. */
  note(text: string): void {
    if (this.silent || this.notes.has(text)) return;
    this.notes.add(text);
    this.listener(text, 'note');
  }

  muted<T>(replay: () => T): T {
    const { silent } = this;
    this.silent = true;
    try {
      return replay();
    } finally {
      this.silent = silent;
    }
  }
}
