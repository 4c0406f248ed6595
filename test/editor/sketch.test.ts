import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sketchOf } from '../support/firmware';
import { needs } from '../support/needs';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

needs('arduino-builder');

const { path, lineOf } = sketchOf('hello');
const HELLO = readFileSync(path, 'utf8');
const vscode = useVSCode({ files: { 'hello/hello.ino': HELLO.replace('showReading(1)', 'showRedding(1)') } });
const panel = panelOf(vscode);
const line = lineOf('showReading(1)');

test('F5 on a sketch with a mistake puts it in Problems', async () => {
  cpSync('test/firmware/libraries', vscode.workspace.path('libraries'), { recursive: true });
  await vscode.page.setViewportSize({ width: 1366, height: 768 });
  await vscode.openFile('hello/hello.ino');
  await vscode.waitForActivation();
  await vscode.press('F5');
  await vscode.page.getByText('hello.ino did not build').first().waitFor({ timeout: 60_000 });
  await vscode.screenshot('build-error');
  expect(await vscode.page.locator('.monaco-dialog-box').count()).toBe(0);
  await vscode.page.locator('.markers-panel').waitFor();
  await eventually(async () =>
    expect(await vscode.problems()).toMatchObject([
      { severity: 'error', line, message: expect.stringContaining('showRedding') },
    ]),
  );
});

test('once mended, it is built, stops at a breakpoint, and Problems is empty', async () => {
  vscode.workspace.write('hello/hello.ino', HELLO);
  await vscode.openFile('hello/hello.ino');
  await vscode.debug.toggleBreakpoint(line);
  await vscode.press('F5');
  await vscode.page.locator('.debug-toolbar .codicon-debug-continue').waitFor({ timeout: 90_000 });
  await vscode.debug.waitUntilStoppedAt(line);
  await panel.shows('Hello, AVR');
  await vscode.screenshot('sketch');
  // A file that is opened from the panel does not cover it.
  await panel.openTab('Bus');
  await vscode.openFile('hello/hello.ino');
  await panel.shows('Hello, AVR');
  expect(await vscode.problems()).toEqual([]);
  expect(readdirSync(vscode.workspace.path('hello'))).toEqual(['hello.ino']);
  await vscode.debug.stop();
});

test("the run button takes this sketch's saved options, and not those of another with its name", async () => {
  const saved = (program, module) => ({ type: 'hd44780', request: 'launch', name: module, program, module });
  const configurations = [saved('other/hello/hello.ino', '40x2'), saved('${workspaceFolder}/hello', '20x4')];
  vscode.workspace.write('.vscode/launch.json', JSON.stringify({ version: '0.2.0', configurations }));
  await vscode.page
    .locator('.start-debug-action-item')
    .getByText('40x2')
    .first()
    .waitFor({ state: 'attached' });
  await vscode.openFile('hello/hello.ino');
  await vscode.runCommand('LCD: Debug on simulated LCD');
  await vscode.page.locator('.debug-toolbar .codicon-debug-continue').waitFor({ timeout: 60_000 });
  await (await panel.frame()).getByText('20x4', { exact: true }).first().waitFor();
  await vscode.debug.stop();
});
