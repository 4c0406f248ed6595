import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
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
});

test("to the glyph editor, with its grid and the glyph's lines in view on a laptop", async () => {
  const size = vscode.page.viewportSize();
  await vscode.page.setViewportSize({ width: 1366, height: 768 });
  await follow('Draw a custom character', "Draw on the example's heart");
  const editor = await vscode.webview('lcd-glyph-editor');
  await editor.locator('[data-slot="0"][data-x="1"][data-y="1"].lit').waitFor();
  await vscode.page.locator('.view-line', { hasText: '.###.' }).waitFor();
  const lastDot = editor.locator('[data-slot="0"][data-x="4"][data-y="7"]');
  await eventually(async () =>
    expect(await lastDot.evaluate((dot) => dot.getBoundingClientRect().bottom - innerHeight)).toBeLessThan(0),
  );
  await vscode.screenshot('walkthrough-glyph');
  await vscode.page.setViewportSize(size);
});

test('where F5 runs the script, as it does in the text', async () => {
  const editor = await vscode.webview('lcd-glyph-editor');
  await editor.getByText("in the file's order").click();
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(lineIn('hello-20x4.lcd', 'print "Привет'));
  await vscode.debug.stop();
});

test('and to paused firmware that answers its keys', async () => {
  await follow('Debug a sketch or firmware', 'Debug the thermostat');
  await vscode.debug.waitUntilStoppedAt(lineIn('thermostat/thermostat.c', 'show();'));
  await vscode.press('F10');
  await vscode.debug.waitUntilStoppedAt(lineIn('thermostat/thermostat.c', 'int step'));
  await panel.shows('Target 21 C');
  await vscode.screenshot('firmware', vscode.page.locator('.part.editor'));
  await vscode.press('F5');
  await panel.hasStatus('Running');
  await (await panel.frame()).getByRole('button', { name: 'Up', exact: true }).click();
  await panel.shows('Target 22 C');
  await vscode.debug.stop();
});

test.each([
  ['Debug the STM32 voltmeter', 'voltmeter/voltmeter.c', 'lcd_print("Voltmeter");'],
  ['Debug the Python timer', 'kitchen-timer/main.py', 'lcd.write(0, title)'],
])('"%s" leads to a pause in its source', async (link, file, text) => {
  await follow('Use an STM32 or MicroPython', link);
  await vscode.debug.waitUntilStoppedAt(lineIn(file, text));
  await vscode.debug.stop();
});

test('the manual opens inside the editor', async () => {
  await vscode.runCommand('LCD: Open the manual');
  await vscode.pick('Debugging');
  await vscode.webview('h2#going-back');
});
