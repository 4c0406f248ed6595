import { readFileSync } from 'node:fs';
import { describe, expect, inject, test } from 'vitest';
import { inRoot, readJson } from '../../scripts/lib/project.mjs';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const { publisher, name } = readJson(inRoot('package.json'));
const example = (file) => readFileSync(`examples/kitchen-timer/${file}`, 'utf8');
const line = example('main.py').split('\n').indexOf('    lcd.write(0, title)') + 1;
const files = {
  'timer/main.py': example('main.py'),
  'timer/lib/backpack_lcd.py': example('backpack_lcd.py'),
  'typo.py': 'import machine\nx = = 1\n',
  'plain.py': 'import os\nprint(os.name)\n',
};

const HOSTS = [['the desktop host', {}]];
// A desktop VS Code has no web worker to put the extension in.
if ('address' in inject('vscode'))
  HOSTS.push(['a web worker', { 'remote.extensionKind': { [`${publisher}.${name}`]: ['web'] } }]);

describe.each(HOSTS)('MicroPython in %s', (_, settings) => {
  const vscode = useVSCode({ settings, files });
  const panel = panelOf(vscode);
  const runButton = () => vscode.page.locator('.editor-actions [aria-label*="on simulated LCD"]');

  test("only a board's program has the run button", async () => {
    await vscode.openFile('timer/main.py');
    await runButton().first().waitFor();
    await vscode.openFile('plain.py');
    await eventually(async () => expect(await runButton().count()).toBe(0));
  });

  test('a syntax error is in Problems, and not in a dialog', async () => {
    await vscode.openFile('typo.py');
    await vscode.runCommand('LCD: Debug on simulated LCD');
    await vscode.page.locator('.statusbar').getByText('typo.py did not start').waitFor();
    await eventually(async () =>
      expect(await vscode.problems()).toMatchObject([{ line: 2, message: 'SyntaxError: invalid syntax' }]),
    );
    expect(await vscode.page.locator('.monaco-dialog-box').count()).toBe(0);
  });

  test('it starts from its driver, stops, steps back, and reads a local', async () => {
    await vscode.openFile('timer/main.py');
    await vscode.debug.toggleBreakpoint(line);
    await vscode.openFile('timer/lib/backpack_lcd.py');
    await vscode.runCommand('LCD: Debug on simulated LCD');
    await vscode.debug.waitUntilStoppedAt(line);
    // The other program is still wrong.
    await eventually(async () => expect(await vscode.problems()).toMatchObject([{ line: 2 }]));
    await vscode.press('F10');
    await vscode.debug.waitUntilStoppedAt(line + 1);
    await panel.shows(/Kitchen timer/);
    await vscode.page.locator('.debug-toolbar .codicon-debug-step-back').click();
    await vscode.debug.waitUntilStoppedAt(line);
    await eventually(async () => expect(await panel.dots(2, 0)).not.toContain('#'));
    expect(await vscode.debug.variables('Locals')).toMatchObject({ seconds: '180', minutes: '3' });
    expect(await vscode.debug.evaluate('[minutes] * 2')).toContain('[3, 3]');
  });

  test('saving reloads it', async () => {
    await vscode.openFile('timer/main.py');
    await vscode.press('F10');
    await vscode.debug.waitUntilStoppedAt(line + 1);
    await vscode.goToLine(line);
    await vscode.press('End');
    await vscode.page.keyboard.insertText('; lcd.write(1, "Saved")');
    await vscode.runCommand('File: Save All Files');
    await panel.shows('Row 1: Saved');
    await vscode.debug.stop();
  });
});
