import { readFileSync } from 'node:fs';
import { test } from 'vitest';
import { useVSCode } from './harness';
import { panelOf } from './panel';

const vscode = useVSCode();
const panel = panelOf(vscode);
const lineIn = (example, text) =>
  readFileSync(`examples/${example}`, 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(text)) + 1;

async function follow(step, link) {
  await vscode.runCommand('View: Close All Editors');
  await vscode.runCommand('Welcome: Open Walkthrough...');
  await vscode.pick('Get started with the LCD Debugger');
  await vscode.page.locator('.getting-started-step', { hasText: step }).click();
  await vscode.screenshot('walkthrough');
  await vscode.page.getByRole('button', { name: link, exact: true }).click();
}

test('the walkthrough leads from nothing to a paused script', async () => {
  await follow('Pause a script', 'Pause the example');
  await vscode.debug.waitUntilStoppedAt(lineIn('hello-20x4.lcd', 'print "Привет'));
  await vscode.press('F10');
  await panel.shows('Привет, мир!');
  await vscode.debug.stop();
});

test('to the glyph editor', async () => {
  await follow('Draw a custom character', "Draw on the example's heart");
  await (
    await vscode.webview('lcd-glyph-editor')
  )
    .locator('[data-slot="0"][data-x="1"][data-y="1"].lit')
    .waitFor();
});

test('and to paused firmware that answers its keys', async () => {
  await follow('Debug AVR firmware', 'Debug the thermostat');
  const line = lineIn('thermostat/thermostat.c', 'lcd_print("Target');
  await vscode.debug.waitUntilStoppedAt(line);
  await vscode.press('F10');
  await vscode.debug.waitUntilStoppedAt(line + 1);
  await panel.shows('Row 1: Target');
  await vscode.runCommand('View: Toggle Panel Visibility');
  await vscode.screenshot('firmware', vscode.page.locator('.part.editor'));
  await vscode.debug.toggleBreakpoint(line);
  await vscode.press('F5');
  await panel.shows('Target 21 C');
  await (await panel.frame()).getByRole('button', { name: 'Up', exact: true }).click();
  await panel.shows('Target 22 C');
  await vscode.debug.stop();
});
