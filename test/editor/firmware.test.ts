import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildSketch } from '../support/avr';
import { sketchOf } from '../support/firmware';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const vscode = useVSCode();
const panel = panelOf(vscode);
const { path, lineOf } = sketchOf('faulty');

test('a sketch stops on lcd.print, steps over it, shows the text, and steps back', async () => {
  vscode.workspace.write('faulty/faulty.ino', readFileSync(path));
  vscode.workspace.write(
    'faulty/build/faulty.ino.elf',
    readFileSync(buildSketch(vscode.workspace.path('faulty'))),
  );
  const line = lineOf('digitalRead(7)');
  await vscode.openFile('faulty/faulty.ino');
  await vscode.debug.toggleBreakpoint(line);
  await vscode.openFile('faulty/build/faulty.ino.elf');
  await vscode.runCommand('LCD: Debug on simulated LCD');
  await vscode.debug.waitUntilStoppedAt(line);
  await vscode.press('F10');
  await vscode.debug.waitUntilStoppedAt(line + 1);
  await panel.shows('Row 1: up');
  await vscode.page.locator('.debug-toolbar .codicon-debug-step-back').click();
  await vscode.debug.waitUntilStoppedAt(line);
  await eventually(async () => expect(await panel.dots(0, 1)).not.toContain('#'));
});

test('a launch.json with the wiring is offered', async () => {
  await vscode.runCommand('Notifications: Show Notifications');
  await vscode.page.getByRole('button', { name: 'Save in launch.json' }).click();
  await eventually(async () => {
    const [configuration] = JSON.parse(vscode.workspace.read('.vscode/launch.json')).configurations;
    expect(configuration).toMatchObject({
      type: 'hd44780',
      program: '${workspaceFolder}/faulty/build/faulty.ino.elf',
      pins: expect.stringContaining('rs='),
    });
  });
  // It opens a moment after it is written, and would then cover the next stop.
  await vscode.page.locator('.tab.active[data-resource-name="launch.json"]').waitFor();
  await vscode.press('Escape');
});

test('the next transfer can be stepped to', async () => {
  await vscode.runCommand('LCD: Step to next LCD transfer');
  await panel.shows(/Row 1: u$/);
});

test("the panel's buttons work the firmware while it runs", async () => {
  await vscode.debug.toggleBreakpoint(lineOf('digitalRead(7)'));
  await vscode.press('F5');
  await panel.shows('Row 1: up  5');
  const inputs = (await panel.frame()).locator('lcd-parts');
  await inputs.getByRole('button', { name: 'D7', exact: true }).click({ modifiers: ['Shift'] });
  await inputs.getByRole('spinbutton', { name: 'A0 volts' }).fill('1.7');
  await vscode.press('Enter');
  await panel.shows('Row 1: down3');
});

test("one click changes where a button's pin rests, and another takes that back", async () => {
  const resting = (await panel.frame()).locator('lcd-resting button');
  await resting.filter({ hasText: 'rests high · program' }).click();
  await panel.shows('Row 1: down5');
  await vscode.screenshot('resting-level');
  await resting.filter({ hasText: 'rests low · your choice' }).click();
  await panel.shows('Row 1: up  5');
  await vscode.debug.stop();
});
