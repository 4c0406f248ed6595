// The extension as on vscode.dev: in a web worker, with no Node, and with files that are URIs and not paths.
import { readFileSync } from 'node:fs';
import { describe, expect, inject, test } from 'vitest';
import { inRoot, readJson } from '../../scripts/lib/project.mjs';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const { publisher, name } = readJson(inRoot('package.json'));
const id = `${publisher}.${name}`;

// A desktop VS Code has no web worker to put the extension in.
describe.runIf('address' in inject('vscode'))('in a web worker', () => {
  const vscode = useVSCode({
    settings: { 'remote.extensionKind': { [id]: ['web'] } },
    files: {
      'мой проект/main.lcd': 'include "общее #1 100%.lcd"\ninit\nprint "One"\ngreet()\nhome\n',
      'мой проект/общее #1 100%.lcd': 'proc greet() {\n  print " two"\n}\n',
      'face.ino': 'byte smile[8] = {B00000, B10001, B00000, B00000, B10001, B01110, B00000, B00000};\n',
    },
  });
  const panel = panelOf(vscode);

  test('it is a worker of the page that activates the extension', async () => {
    await vscode.openFile('мой проект/main.lcd');
    await vscode.waitForActivation();
    // An extension host marks each activation on its own timeline.
    const hasMark = async (worker) =>
      expect(
        await worker.evaluate(() => performance.getEntriesByType('mark').map(({ name }) => name)),
      ).toContain(`code/extHost/didActivateExtension/${id}`);
    // The page's other workers come and go, and may close while they are asked.
    await eventually(() => Promise.any(vscode.page.workers().map(hasMark)));
  });

  test('F5 stops at a breakpoint, and the glass follows F10', async () => {
    await vscode.debug.toggleBreakpoint(3);
    await vscode.press('F5');
    await vscode.debug.waitUntilStoppedAt(3);
    await vscode.press('F10');
    await vscode.debug.waitUntilStoppedAt(4);
    await panel.shows('Row 0: One');
  });

  test('a breakpoint holds in an included file whose name needs escapes', async () => {
    await vscode.openFile('мой проект/общее #1 100%.lcd');
    await vscode.debug.toggleBreakpoint(2);
    await vscode.press('F5');
    await vscode.debug.waitUntilStoppedAt(2);
    await vscode.press('F10');
    await panel.shows('Row 0: One two');
    await vscode.debug.waitUntilStoppedAt(5);
    await vscode.page.locator('.debug-toolbar').waitFor();
    await vscode.debug.stop();
  });

  test('launch.json finds its program through ${file}', async () => {
    const configuration = {
      type: 'hd44780',
      request: 'launch',
      name: 'Saved',
      program: '${file}',
      stopOnEntry: true,
    };
    vscode.workspace.write('.vscode/launch.json', JSON.stringify({ configurations: [configuration] }));
    await vscode.page.locator('.start-debug-action-item').getByText('Saved').waitFor({ state: 'attached' });
    await vscode.openFile('мой проект/main.lcd');
    await vscode.press('F5');
    await vscode.debug.waitUntilStoppedAt(1);
    await vscode.debug.stop();
  });

  test('the bundled firmware stops in its C source', async () => {
    const source = readFileSync('examples/thermostat/thermostat.c', 'utf8').split('\n');
    const lineOf = (part) => source.findIndex((text) => text.includes(part)) + 1;
    await vscode.runCommand('View: Close All Editors');
    await vscode.runCommand('Welcome: Open Walkthrough...');
    await vscode.pick('Get started with the LCD Debugger');
    await vscode.page.locator('.getting-started-step', { hasText: 'Debug a sketch or firmware' }).click();
    await vscode.page.getByRole('button', { name: 'Debug the thermostat', exact: true }).click();
    await vscode.debug.waitUntilStoppedAt(lineOf('show();'));
    await vscode.press('F10');
    await vscode.debug.waitUntilStoppedAt(lineOf('int step'));
    await panel.shows('Row 1: Target');
    await vscode.debug.stop();
  });

  test('the glyph lens opens the editor, and a click changes the source', async () => {
    await vscode.runCommand('View: Close All Editors');
    await vscode.openFile('face.ino');
    await vscode.page.locator('.codelens-decoration a', { hasText: 'Edit glyph' }).click();
    const editor = await vscode.webview('lcd-glyph-editor');
    await editor.locator('lcd-glyph-editor [data-slot="0"][data-x="2"][data-y="1"]').click();
    await eventually(async () => {
      await vscode.runCommand('File: Save All Files');
      expect(vscode.workspace.read('face.ino')).toContain('{B00000, B10101,');
    });
  });
});
