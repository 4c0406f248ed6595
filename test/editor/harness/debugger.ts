import { expect } from 'vitest';
import { expandRow, readAllRows, readRowsInView } from './tree';
import { eventually } from './wait';
import type { Workbench } from './workbench';

const nameAndValue = (label: string) => /^(?:Scope )?(.*?)(?:, value (.*))?$/s.exec(label)?.slice(1) ?? [];

/** The debugging side of the window: breakpoints, the Variables view and the Debug Console. */
export class Debugger {
  constructor(private readonly workbench: Workbench) {}

  private get page() {
    return this.workbench.page;
  }

  /** Sets or removes a breakpoint in the active editor. */
  async toggleBreakpoint(line: number) {
    await this.workbench.goToLine(line);
    const hasBreakpoint = async () =>
      (await this.linesMarked('[class*="codicon-debug-breakpoint"]')).includes(line);
    const before = await hasBreakpoint();
    await this.workbench.press('F9');
    await eventually(async () => expect(await hasBreakpoint(), `breakpoint on line ${line}`).toBe(!before));
  }

  async waitUntilStoppedAt(line: number) {
    await eventually(async () =>
      expect(await this.linesMarked('.codicon-debug-stackframe'), 'the line stopped at').toContain(line),
    );
  }

  /** Ends the debug session, if there is one. */
  async stop() {
    const toolbar = this.page.locator('.debug-toolbar');
    // The toolbar can be hidden for a moment while a session is on, which the badge of the debug view then shows.
    const badge = this.page.locator('.activitybar [aria-label*="active session"]:visible').first();
    const hasEnded = () =>
      badge.waitFor({ state: 'hidden', timeout: 3000 }).then(
        () => true,
        () => false,
      );
    for (let tries = 0; tries < 3; tries++) {
      if (await toolbar.isVisible()) await toolbar.locator('.codicon-debug-stop').click();
      await toolbar.waitFor({ state: 'hidden' });
      if (await hasEnded()) return;
    }
  }

  /** Expands a scope and then each named child in the Variables view, and returns the last one's children. */
  async variables(...path: [string, ...string[]]): Promise<Record<string, string>> {
    const view = this.page.locator('.debug-variables .monaco-list');
    if (!(await view.isVisible())) await this.workbench.runCommand('Run and Debug: Focus on Variables View');
    return eventually(async () => {
      let rows = await readAllRows(view);
      for (const [depth, name] of path.entries()) {
        const parent = rows.find((row) => row.level === depth + 1 && nameAndValue(row.label)[0] === name);
        if (!parent) throw new Error(`The Variables view shows no '${name}'`);
        if (parent.isCollapsed) await expandRow(view, parent.index);
        const next = rows.find((row) => row.index > parent.index && row.level <= parent.level);
        rows = rows.filter((row) => row.index > parent.index && row.index < (next?.index ?? Infinity));
        if (rows.length === 0) throw new Error(`'${name}' shows no children`);
      }
      return Object.fromEntries(
        rows.filter((row) => row.level === path.length + 1).map((row) => nameAndValue(row.label)),
      );
    });
  }

  /** Types a line into the Debug Console and returns the answer. */
  async evaluate(input: string) {
    await this.focusConsole();
    const lastIndex = (await this.consoleRows()).at(-1)?.index ?? -1;
    // Typing key by key would open suggestions, which take Enter for themselves.
    await this.page.keyboard.insertText(input);
    await this.workbench.press('Escape');
    await this.workbench.press('Enter');
    return eventually(async () => {
      const result = (await this.consoleRows()).find((row) => row.isResult && row.index > lastIndex);
      if (!result) throw new Error(`The Debug Console did not answer '${input}'`);
      return result.text;
    });
  }

  private async focusConsole() {
    await this.workbench.runCommand('Debug Console: Focus on Debug Console View');
    await this.page.locator('.repl-input-wrapper .monaco-editor.focused').waitFor();
  }

  private consoleRows() {
    return readRowsInView(this.page.locator('.repl .monaco-list'));
  }

  /** The lines with such an icon in the margin of an editor. Only its height ties an icon to a line. */
  private linesMarked(icon: string) {
    return this.page.locator(`.editor-instance .glyph-margin-widgets ${icon}`).evaluateAll((icons) =>
      icons.flatMap((element) => {
        const top = (part: Element) => part.getBoundingClientRect().top;
        return Array.from(element.closest('.margin')?.querySelectorAll('.line-numbers') ?? [])
          .filter((number) => Math.abs(top(number) - top(element)) < 2)
          .map((number) => Number(number.textContent));
      }),
    );
  }
}
