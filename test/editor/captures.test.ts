import { expect, test } from 'vitest';
import { writeSr, writeVcd } from '../support/capture-files';
import { run } from '../support/run';
import { disguise, FOUR_BIT, trafficOf } from '../support/traffic';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const traffic = await trafficOf(
  'module 16x2\nbus 4\ninit\nprint "From a board"\nat 0, 1\nprint "of any kind"',
  FOUR_BIT,
);
const signal = disguise(traffic, 4);
const vscode = useVSCode({ files: { 'мой board.vcd': writeVcd(signal), 'board.sr': writeSr(signal) } });
const panel = panelOf(vscode);

async function saveRunAs(form, name) {
  await vscode.runCommand('LCD: Save run as…');
  await vscode.pick(form);
  await vscode.answer(vscode.workspace.path(name));
}

test('a capture opens as a listing that can be stepped through, with breakpoints', async () => {
  await vscode.openFile('мой board.vcd');
  await vscode.runCommand('LCD: Debug on simulated LCD');
  await vscode.debug.waitUntilStoppedAt(1);
  await vscode.page
    .getByText(/Wiring found from the traffic: "pins": "rs=/)
    .first()
    .waitFor();
  await vscode.debug.toggleBreakpoint(14);
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(14);
  await panel.shows('Row 0: From');
  await vscode.screenshot('capture');
});

test('it can be saved as a script, and the run as a GIF or a VCD', async () => {
  await saveRunAs('Script', 'saved.lcd');
  await eventually(async () =>
    expect((await run(vscode.workspace.read('saved.lcd'))).rows).toEqual(traffic.report.rows),
  );
  await saveRunAs('GIF', 'saved.gif');
  await eventually(async () => expect(vscode.workspace.read('saved.gif').slice(0, 6)).toBe('GIF89a'));
  await saveRunAs('VCD', 'saved.vcd');
  await eventually(async () => expect(vscode.workspace.read('saved.vcd')).toContain('$enddefinitions'));
  await vscode.debug.stop();
});

test('a sigrok session, which has no text editor, runs too', async () => {
  await vscode.runCommand('View: Close All Editors');
  await vscode.openFile('board.sr');
  await vscode.runCommand('LCD: Run on simulated LCD');
  await panel.shows('Row 1: of any kind');
});
