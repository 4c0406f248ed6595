import { baseName } from '../common/paths';
import type { Listener } from '../session/output';
import { findingsOf, formatFinding } from '../views/report';
import type { Debuggee } from './debuggee';

/** More than this between two frames would only swamp the editor. */
const MAX_LINES_AT_ONCE = 1000;

/** Prints the program's log, and each finding once, in the Debug Console. */
export class ConsoleOutput {
  private lines: { text: string; category: string }[] = [];
  private skipped = 0;
  private readonly findingsShown = new Set<string>();

  constructor(private readonly adapter: Debuggee) {}

  readonly log: Listener = (text, kind) => {
    if (this.lines.length < MAX_LINES_AT_ONCE)
      this.lines.push({ text, category: kind === 'log' ? 'stdout' : 'console' });
    else this.skipped++;
  };

  error(text: string): void {
    this.flush();
    this.adapter.notify('output', { category: 'stderr', output: `${text}\n` });
  }

  flush(): void {
    const { adapter, lines } = this;
    if (this.skipped)
      lines.push({ text: `… and ${this.skipped} more lines, too fast to show`, category: 'console' });
    for (const { text, category } of lines) adapter.notify('output', { category, output: `${text}\n` });
    this.lines = [];
    this.skipped = 0;
    const findings = findingsOf(adapter.session);
    for (const finding of findings) {
      const { rule, file, line, timeNs, severity, causedBy } = finding;
      const key = [rule, file, line, timeNs].join();
      if (this.findingsShown.has(key)) continue;
      this.findingsShown.add(key);
      const place = line === null ? {} : adapter.locate({ file, line });
      if (causedBy === undefined) {
        const output = `${formatFinding({ ...finding, file: baseName(file) })}\n`;
        adapter.notify('output', { category: severity === 'error' ? 'stderr' : 'console', output, ...place });
        continue;
      }
      // Consequences arrive one by one, so each rule is named once for its cause.
      const cause = findings[causedBy];
      const consequence = [cause.rule, cause.timeNs, rule].join();
      if (this.findingsShown.has(consequence)) continue;
      this.findingsShown.add(consequence);
      const output = `  The cause of that ${cause.rule} also brings ${rule === cause.rule ? 'another' : rule}.\n`;
      adapter.notify('output', { category: 'console', output, ...place });
    }
  }

  reset(): void {
    this.findingsShown.clear();
  }
}
