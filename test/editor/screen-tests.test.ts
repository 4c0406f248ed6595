import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lineIn, SOURCE } from '../support/screen-test';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const vscode = useVSCode({
  files: { 'notes.txt': '' },
  settings: { 'testing.automaticallyOpenTestResults': 'neverOpen' },
});
const panel = panelOf(vscode);
const TEST = 'greenhouse/greenhouse.test.lcd';
const row = () => vscode.page.locator('.test-explorer .monaco-list-row', { hasText: 'greenhouse' }).last();
const lineOf = (text) => lineIn(vscode.workspace.path(TEST), text);

async function start(action) {
  await vscode.runCommand('Testing: Focus on Test Explorer View');
  await row().hover();
  await row().getByRole('button', { name: action, exact: true }).click();
}

const hasState = (state) => row().locator(`.codicon-testing-${state}-icon`).waitFor({ timeout: 60_000 });

/** Inputs that are closer together in simulated time are saved as one movement. */
async function aSecondPasses() {
  const seconds = async () => {
    const [amount, unit] = (await (await panel.frame()).locator('.run .time').textContent()).split(/\s/);
    return unit === 's' ? Number(amount) : Number(amount) / 1000;
  };
  const start = await seconds();
  await eventually(async () => expect(await seconds()).toBeGreaterThan(start + 1));
}

test('clicks in the panel are saved as a test', async () => {
  const { workspace, page } = vscode;
  for (const name of ['greenhouse', 'thermostat'])
    cpSync(`examples/${name}`, workspace.path(name), {
      recursive: true,
      filter: (path) => !path.endsWith('.lcd'),
    });
  await page.setViewportSize({ width: 1366, height: 768 });
  await vscode.openFile('greenhouse/greenhouse.elf');
  await vscode.runCommand('LCD: Debug on simulated LCD');
  await panel.shows('Climate');
  const frame = await panel.frame();
  await frame.getByRole('button', { name: 'Turn clockwise' }).click();
  await panel.shows('Fan above');
  await aSecondPasses();
  await frame.getByRole('button', { name: 'Push' }).click();
  await panel.shows(/\[28/);
  await aSecondPasses();
  await vscode.runCommand('LCD: Save run as…');
  await vscode.pick('Test');
  await vscode.answer(workspace.path(TEST));
  await eventually(async () =>
    expect(workspace.read(TEST)).toMatch(/turn encoder 1\n[^]*press encoder\n[^]*"\[28°C\]"/),
  );
  await vscode.debug.stop();
  await vscode.runCommand('Notifications: Clear All Notifications');
});

test('which passes in the Testing view and the gutter', async () => {
  await start('Run Test');
  await hasState('passed');
  await vscode.page.locator('.glyph-margin-widgets .codicon-testing-passed-icon').waitFor();
  await vscode.screenshot('test-passed');
});

test('a broken program fails it, with the two screens side by side', async () => {
  const { workspace, page } = vscode;
  const source = 'greenhouse/greenhouse.c';
  workspace.write(source, workspace.read(source).replace('editing ? "["', 'editing ? "<"'));
  const sources = [source, 'thermostat/lcd.c'].map((name) => workspace.path(name));
  const flags = ['-mmcu=atmega328p', '-DF_CPU=16000000UL', '-std=gnu11', '-Og', '-gdwarf-4'];
  execFileSync('avr-gcc', [...flags, ...sources, '-o', workspace.path('greenhouse/greenhouse.elf')]);
  await vscode.runCommand('View: Close Editors in Other Groups');
  await vscode.openFile(TEST);
  await start('Run Test');
  await hasState('failed');
  const diff = page.locator('.test-output-peek .monaco-diff-editor');
  await vscode.bringUp(diff, () => vscode.runCommand('Test: Peek Output'));
  await diff.locator('.editor.original .view-line', { hasText: '[28°C]' }).waitFor();
  await diff.locator('.editor.modified .view-lines .view-line', { hasText: '<28°C]' }).waitFor();
  await vscode.screenshot('test-failed');
  await page.locator('.test-output-peek .codicon-close').first().click();
});

test('Debug Test stops in the test, in the program and at the failure, and goes back', async () => {
  const inProgram = lineIn(SOURCE, 'if (editing) {');
  await vscode.openFile('greenhouse/greenhouse.c');
  await vscode.debug.toggleBreakpoint(inProgram);
  await vscode.openFile(TEST);
  await vscode.debug.toggleBreakpoint(lineOf('turn encoder 1'));
  await start('Debug Test');
  await vscode.debug.waitUntilStoppedAt(lineOf('turn encoder 1'));
  await panel.shows('Climate');
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(inProgram);
  await vscode.screenshot('test-debugged');
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(lineOf('[28°C]'));
  await vscode.page.locator('.debug-toolbar .codicon-debug-reverse-continue').click();
  await vscode.debug.waitUntilStoppedAt(inProgram);
  await vscode.debug.stop();
});

test('accepting the new screen rewrites the test, which passes again', async () => {
  await vscode.runCommand('View: Close All Editors');
  await vscode.openFile(TEST);
  await start('Run Test');
  await vscode.page.locator('.codelens-decoration').getByText('Accept new screen').click();
  await eventually(async () => expect(vscode.workspace.read(TEST)).toContain('row 1 "<28°C]"'));
  await vscode.runCommand('Testing: Focus on Test Explorer View');
  await hasState('passed');
});

test('the controls that the run has shown are completed', async () => {
  await vscode.goToLine(2);
  await vscode.page.keyboard.type('set dht22.');
  const offer = vscode.page.locator('.suggest-widget').getByText('humidity').first();
  await vscode.bringUp(offer, () => vscode.press('Control+Space'));
  await vscode.press('Escape');
  await vscode.runCommand('File: Revert File');
});

test("the walkthrough's example is a test that pauses and passes", async () => {
  await vscode.runCommand('Welcome: Open Walkthrough...');
  await vscode.pick('Get started with the LCD Debugger');
  await vscode.page.locator('.getting-started-step', { hasText: 'Test the screens' }).click();
  await vscode.page.getByRole('button', { name: 'Debug the menu test', exact: true }).click();
  await vscode.debug.waitUntilStoppedAt(lineIn('examples/greenhouse/menu.test.lcd', 'turn encoder 1'));
  await vscode.press('F10');
  await panel.shows('Fan above');
  await vscode.debug.stop();
  await vscode.runCommand('Test: Run Tests in Current File');
  await vscode.page.locator('.glyph-margin-widgets .codicon-testing-passed-icon').waitFor();
});
