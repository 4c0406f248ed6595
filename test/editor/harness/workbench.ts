import { basename } from 'node:path';
import type { Frame, Locator, Page } from 'playwright-core';
import { expect } from 'vitest';
import { inRoot } from '../../../scripts/lib/project.mjs';
import { readActivationMs, SHOW_RUNNING_EXTENSIONS } from '../../../scripts/lib/running-extensions.mjs';
import { eventually } from './wait';
import type { Workspace } from './workspace';

export const THEMES = {
  dark: { name: 'Default Dark Modern', label: 'Dark Modern', className: 'vs-dark' },
  light: { name: 'Default Light Modern', label: 'Light Modern', className: 'vs' },
  'high contrast': { name: 'Default High Contrast', label: 'Dark High Contrast', className: 'hc-black' },
};

export type Theme = keyof typeof THEMES;

/** The VS Code window, driven as a person would: by keys and clicks. */
export class Workbench {
  page: Page;
  workspace: Workspace;

  /** The text editor of the active group. */
  get editor() {
    return this.page.locator('.editor-group-container.active .editor-instance > .monaco-editor');
  }

  private get quickInput() {
    return this.page.locator('.quick-input-widget input[type="text"]');
  }

  async waitUntilLoaded(theme: Theme) {
    await this.page.locator('.explorer-folders-view').waitFor({ timeout: 120_000 });
    await this.waitForTheme(theme);
  }

  /** Waits until the extension has activated. Something must trigger that first, such as opening a script. */
  async waitForActivation() {
    await this.runCommand(SHOW_RUNNING_EXTENSIONS);
    await readActivationMs(this.page);
    await this.runCommand('View: Close Editor');
    await this.page.locator('.runtime-extensions-editor').waitFor({ state: 'hidden' });
  }

  press(keys: string) {
    return this.page.keyboard.press(keys);
  }

  /** Runs the command with exactly this title in the palette, category included. */
  async runCommand(title: string) {
    await this.chooseFromPalette(`>${title}`, this.quickPickLabel(title));
  }

  /** Chooses from a quick pick that a command has opened. */
  async pick(label: string) {
    await this.quickInput.fill(label);
    await this.quickPickLabel(label).click();
  }

  /** Gives a path to the dialog for saving that a command has opened. */
  async answer(path: string) {
    // The dialog overwrites its box once it has listed its folder, and then selects the name before the extension.
    const hasSelectedName = ({ selectionStart, selectionEnd, value }: HTMLInputElement) =>
      selectionStart < selectionEnd && value[selectionEnd] === '.';
    await eventually(async () =>
      expect(await this.quickInput.evaluate(hasSelectedName), 'the dialog is ready').toBe(true),
    );
    await this.quickInput.fill(path);
    await this.quickInput.press('Enter');
  }

  async openFile(name: string) {
    await this.chooseFromPalette(this.workspace.path(name), this.quickPickLabel(basename(name)));
    await this.page
      .locator(`.editor-group-container.active .tab.active[data-resource-name="${basename(name)}"]`)
      .waitFor();
  }

  async goToLine(line: number, column = 1) {
    const offer = this.page.locator('.quick-input-list').getByText(`Go to line ${line}`);
    await this.chooseFromPalette(`:${line}:${column}`, offer);
    await this.page.locator('.statusbar').getByText(`Ln ${line}, Col `).waitFor();
  }

  /** Opens a popup, and again if need be: one closes when the focus moves or the editor redraws. */
  async bringUp(popup: Locator, open: () => Promise<void>) {
    await eventually(async () => {
      if (!(await popup.isVisible())) await open();
      await popup.waitFor({ timeout: 5000 });
    });
  }

  /** Applies the first quick fix at the cursor, which must have this title. */
  async applyQuickFix(title: string) {
    await this.bringUp(this.page.locator('.action-widget').getByText(title), () => this.press('Control+.'));
    await this.press('Enter');
  }

  /** The rows of the Problems view. */
  async problems() {
    const view = this.page.locator('.markers-panel');
    if (!(await view.isVisible())) await this.runCommand('Problems: Focus on Problems View');
    await view.waitFor();
    return view.locator('.monaco-list-row:has(.marker-message-line)').evaluateAll((rows: HTMLElement[]) =>
      rows
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((row) => ({
          severity: /codicon-(error|warning|info)/.exec(row.innerHTML)?.[1],
          message: Array.from(row.querySelectorAll('.marker-message'), (part) => part.textContent).join('\n'),
          code: row.querySelector('.marker-code, .code-link')?.textContent,
          line: Number(/\d+/.exec(row.querySelector('.marker-line')?.textContent ?? '')),
        })),
    );
  }

  /** The frame of the webview that shows `marker`, a CSS selector that also sees into shadow roots. */
  webview(marker: string): Promise<Frame> {
    return eventually(async () => {
      for (const frame of this.page.frames().filter((frame) => frame.parentFrame())) {
        // A webview loads in a pending frame, and swaps it in when it is ready.
        const isActive = (await (await frame.frameElement()).getAttribute('id')) === 'active-frame';
        if (isActive && (await frame.locator(marker).count()) > 0) return frame;
      }
      throw new Error(`No webview shows ${marker}`);
    });
  }

  async setTheme(theme: Theme) {
    await this.runCommand('Preferences: Color Theme');
    await this.page.getByPlaceholder('Select Color Theme').waitFor();
    await this.pick(THEMES[theme].label);
    await this.waitForTheme(theme);
  }

  /** Saves the window, or one part of it, as .cache/screenshots/NAME.png and returns that path. */
  async screenshot(name: string, part: Locator | Page = this.page): Promise<string> {
    const path = inRoot('.cache/screenshots', `${name.replace(/[^\p{L}\d]+/gu, '-').slice(0, 80)}.png`);
    await part.screenshot({ path });
    return path;
  }

  private waitForTheme(theme: Theme) {
    return this.page
      .locator(`.monaco-workbench.${THEMES[theme].className}[class*="theme-defaults"]`)
      .waitFor();
  }

  private quickPickLabel(label: string) {
    const whole = new RegExp(`^\\s*${label.replace(/[^\w\s]/g, '\\$&')}\\s*$`);
    return this.page.locator('.quick-input-list .label-name', { hasText: whole }).first();
  }

  /** Tries again, since the palette closes when focus moves and lists only what exists as it opens. */
  private async chooseFromPalette(text: string, offer: Locator) {
    const briefly = { timeout: 3000 };
    await eventually(async () => {
      if (await this.quickInput.isVisible()) await this.press('Escape');
      await this.press('F1');
      await this.quickInput.fill(text, briefly);
      await offer.waitFor(briefly).catch(() => expect.fail(`The palette offers nothing for '${text}'`));
      await this.clickOffer(offer);
    });
  }

  /** On a busy computer a click may arrive and still time out. That is no failure, or the command would run twice. */
  private async clickOffer(offer: Locator) {
    const list = this.page.locator('.quick-input-list').first();
    await list.evaluate((element) => {
      element.removeAttribute('data-clicked');
      element.addEventListener('click', () => element.setAttribute('data-clicked', ''), {
        capture: true,
        once: true,
      });
    });
    await offer.click({ timeout: 10_000 }).catch(async (error) => {
      if ((await list.getAttribute('data-clicked')) === null) throw error;
    });
  }
}
