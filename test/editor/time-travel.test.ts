import { expect, test } from 'vitest';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const LOST = `module 20x4
init
print "Hello"
at 0, 1
print "world"
pace manual
wait 100us
home
wait 1ms
data "T"
wait 3ms
`;

const vscode = useVSCode({
  files: { 'lost.lcd': LOST, 'typed.lcd': 'module 16x2\ninit\nprint "one"\nprint " two"\ncmd 0x28\n' },
});
const panel = panelOf(vscode);

test('a lost byte stops the run, and is named in Problems and the panel', async () => {
  await vscode.openFile('lost.lcd');
  await vscode.waitForActivation();
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(10);
  await vscode.page.locator('.exception-widget', { hasText: "'T' arrived 0.52 ms too early" }).waitFor();
  await panel.openTab('Findings, 1 error');
  await (await panel.frame()).locator('.findings', { hasText: 'Home on line 8 takes 1.52 ms' }).waitFor();
  await eventually(async () =>
    expect(await vscode.problems()).toMatchObject([
      { line: 10, severity: 'error', code: expect.stringContaining('write-while-busy') },
    ]),
  );
  await vscode.runCommand('View: Toggle Panel Visibility');
});

test('the bus view shows the waveform of the lost byte', async () => {
  await panel.openTab('Bus');
  const frame = await panel.frame();
  await frame.locator('lcd-bus .dropped').click();
  await frame.locator('lcd-waveform .fault').waitFor();
  await vscode.screenshot('finding');
  await frame.locator('lcd-bus input').fill('line:5');
  await eventually(async () => expect(await frame.locator('lcd-bus [role="option"]').count()).toBe(5));
  await panel.openTab('Findings');
});

test('Step Back takes the finding away again', async () => {
  const stepBack = vscode.page.locator('.debug-toolbar .codicon-debug-step-back');
  await stepBack.click();
  await (await panel.frame()).locator('.findings').waitFor({ state: 'detached' });
  await stepBack.click();
  await vscode.debug.waitUntilStoppedAt(9);
  await panel.openTab('DDRAM');
});

test('clicking a cell goes to the line and the moment that wrote it', async () => {
  await (await panel.cell(2, 0)).click();
  await vscode.debug.waitUntilStoppedAt(3);
  await panel.shows(/Row 0: Hel$/);
});

test("a cell's menu sets a data breakpoint", async () => {
  await vscode.bringUp(vscode.page.getByRole('menuitem', { name: 'Break on write' }), async () =>
    (await panel.cell(3, 1)).click({ button: 'right' }),
  );
  await vscode.page.getByRole('menuitem', { name: 'Break on write' }).hover();
  await vscode.press('Enter');
  await eventually(async () => expect(await panel.marked('watched')).toEqual(['0:67']));
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(5);
  await panel.shows('Row 1: worl');
});

test('the slider scrubs to the start', async () => {
  const slider = (await panel.frame()).locator('lcd-timeline input');
  await slider.press('Home');
  await panel.shows('Row 0: ████');
  await slider.press('Enter');
  await vscode.debug.waitUntilStoppedAt(2);
  await vscode.debug.stop();
});

test('a quick fix adds the wait', async () => {
  await vscode.openFile('lost.lcd');
  await vscode.goToLine(12);
  await vscode.page.keyboard.insertText(' ');
  await vscode.goToLine(10);
  await vscode.editor.locator('.squiggly-error').waitFor();
  await vscode.applyQuickFix("Add 'wait 2.2ms' at line 8");
  await vscode.editor.locator('.squiggly-error').waitFor({ state: 'detached' });
  await vscode.runCommand('File: Save All Files');
  await eventually(async () => expect(vscode.workspace.read('lost.lcd')).toContain('home\nwait 2.2ms\n'));
});

test('with no session, the glass follows the cursor, and raw bytes are explained', async () => {
  await vscode.runCommand('View: Focus First Editor Group');
  await vscode.openFile('typed.lcd');
  await vscode.goToLine(2);
  await vscode.press('ArrowDown');
  await panel.hasStatus('Preview');
  await panel.shows(/one$/);
  await vscode.press('ArrowDown');
  await panel.shows('one two');
  await vscode.editor.getByText(/Function\sSet:\s4-bit/).waitFor();
  await vscode.goToLine(5, 6);
  await vscode.bringUp(vscode.page.locator('.monaco-hover', { hasText: 'N = 1: 2 lines' }), () =>
    vscode.runCommand('Show or Focus Hover'),
  );
  await vscode.screenshot('hover');
});
