import { expect, test } from 'vitest';
import { needs } from '../support/needs';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

needs('avr-gcc');

const lines = (...each) => `${each.join('\n')}\n`;
const screen = (title, count) => ['at 0, 0', `print "${title} ${count}"`, 'wait 1s'];
const menu = (title, last = 'Bye') =>
  lines('init', ...[1, 2, 3].flatMap((count) => screen(title, count)), 'clear', `print "${last}"`, 'wait 1s');
const menuTest = (title) =>
  lines(
    'program "menu.lcd"',
    ...[1, 2, 3].map((count) => `wait until row 0 "${title} ${count}" within ${count === 1 ? 500 : 1200}ms`),
    'wait 1.5s',
    'expect row 0 "Bye"',
  );
const program = (name) =>
  lines('#include <avr/io.h>', 'int main(void) {', `  DDRB = ${name};`, '  for (;;) {}', '}');

const vscode = useVSCode({
  files: {
    'menu.lcd': menu('Page'),
    'menu.test.lcd': menuTest('Page'),
    'first.lcd': lines('init', 'print "abc"', 'repeat { wait 1s }'),
    'second.lcd': lines('init', 'print "xyz"', 'print "!"', 'repeat { wait 1s }'),
    'typo.lcd': lines('init', 'prnt "prnt"'),
    'far.lcd': lines('init', 'at 0, 4'),
    'python/main.py': lines('import machine', 'print(nothing)'),
    'blink/main.c': program('oops'),
    'blink/blink.test.lcd': lines(
      'program "main.c" mcu=atmega328p pins="rs=8,e=9,d4=4,d5=5,d6=6,d7=7"',
      'wait 1ms',
    ),
  },
  settings: { 'testing.automaticallyOpenTestResults': 'neverOpen' },
});
const panel = panelOf(vscode);
const listed = (problems) => eventually(async () => expect(await vscode.problems()).toMatchObject(problems));
const saying = (text) => expect.stringContaining(text);
const hasState = (state) =>
  vscode.page.locator(`.glyph-margin-widgets .codicon-testing-${state}-icon`).waitFor();

async function run(name, command = 'LCD: Debug on simulated LCD') {
  await vscode.openFile(name);
  await vscode.runCommand(command);
}

async function replaceLine(line, text) {
  await vscode.goToLine(line);
  await vscode.press('Shift+End');
  await vscode.page.keyboard.insertText(text);
  await vscode.press('Control+S');
}

test('"Did you mean" has a quick fix', async () => {
  await vscode.page.setViewportSize({ width: 1366, height: 768 });
  await vscode.openFile('typo.lcd');
  await listed([{ line: 2, message: saying("Did you mean 'print'?") }]);
  await vscode.openFile('typo.lcd');
  await vscode.goToLine(2);
  await vscode.applyQuickFix("Change to 'print'");
  await listed([]);
  await vscode.press('Control+S');
  await eventually(async () => expect(vscode.workspace.read('typo.lcd')).toContain('print "prnt"'));
});

test.each([
  ['far.lcd', 'row', 'at 0, 1'],
  ['python/main.py', 'NameError', 'print(1)'],
])('the failing line of %s is listed until it is mended', async (name, words, mended) => {
  await run(name);
  await vscode.debug.waitUntilStoppedAt(2);
  await vscode.debug.stop();
  await listed([{ line: 2, severity: 'error', message: saying(words) }]);
  await vscode.openFile(name);
  await replaceLine(2, mended);
  await listed([]);
});

test('a failure goes when its file turns out to have been mended elsewhere', async () => {
  vscode.workspace.write('closed.lcd', lines('init', 'at 0, 4'));
  vscode.workspace.write('outer.lcd', lines('include "closed.lcd"'));
  await run('outer.lcd', 'LCD: Run on simulated LCD');
  await panel.hasStatus('Ended');
  await listed([{ line: 2 }]);
  vscode.workspace.write('closed.lcd', lines('init', 'at 0, 1'));
  await vscode.openFile('closed.lcd');
  await listed([]);
});

test('a green run takes back the failure of a debugged test', async () => {
  vscode.workspace.write('menu.lcd', menu('Side'));
  await run('menu.test.lcd');
  await vscode.debug.waitUntilStoppedAt(2);
  await vscode.debug.stop();
  await listed([{ line: 2, code: saying('expect-failed') }]);
  vscode.workspace.write('menu.lcd', menu('Page'));
  await run('menu.test.lcd', 'Test: Run Tests in Current File');
  await hasState('passed');
  await listed([]);
});

test('one Accept lists and mends every row that a label broke, in one undo step', async () => {
  const { page, workspace } = vscode;
  workspace.write('menu.lcd', menu('Side', 'Oops'));
  await vscode.runCommand('View: Close Editors in Other Groups');
  await vscode.runCommand('Test: Run Tests in Current File');
  await hasState('failed');
  await listed([{ line: 2 }]);
  const peek = page.locator('.test-output-peek');
  await vscode.bringUp(peek.locator('.monaco-diff-editor'), () => vscode.runCommand('Test: Peek Output'));
  await vscode.screenshot('accept-failure');
  expect(await peek.locator('.floating-click-widget:visible').count()).toBe(0);
  await page.locator('.codelens-decoration').getByText('Accept new screen').click();
  const rows = page.locator('.quick-input-list .monaco-list-row');
  await rows.filter({ hasText: 'a different change' }).waitFor();
  expect(await rows.count()).toBe(4);
  await vscode.screenshot('accept-list');
  await vscode.press('Enter');
  await eventually(async () => expect(workspace.read('menu.test.lcd')).toBe(menuTest('Side')));
  await listed([{ line: 6, message: saying('Oops') }]);
  await vscode.goToLine(1);
  await vscode.press('Control+Z');
  await vscode.press('Control+S');
  await eventually(async () => expect(workspace.read('menu.test.lcd')).toBe(menuTest('Page')));
});

test('"did not build" goes when a test has built the program', async () => {
  const failure = vscode.page.locator('.statusbar').getByText('main.c did not build');
  await run('blink/main.c');
  await failure.waitFor();
  await listed([{ line: 3, message: saying('oops') }]);
  await vscode.screenshot('did-not-build');
  vscode.workspace.write('blink/main.c', program('1'));
  await run('blink/blink.test.lcd', 'Test: Run Tests in Current File');
  await failure.waitFor({ state: 'hidden' });
  await eventually(async () => expect(JSON.stringify(await vscode.problems())).not.toContain('oops'));
  expect(await vscode.page.locator('.notification-toast', { hasText: 'not build' }).count()).toBe(0);
});

test('a break on write is in the Breakpoints list, and belongs to its program', async () => {
  const { page } = vscode;
  const row = page.locator('.debug-breakpoints .monaco-list-row', {
    hasText: /DDRAM\[0x01\] in .*first\.lcd/,
  });
  const marks = (cells) => eventually(async () => expect(await panel.marked('watched')).toEqual(cells));
  await page.setViewportSize({ width: 1366, height: 768 });
  await vscode.runCommand('View: Close All Editors');
  if (await page.locator('.part.panel').isVisible()) await vscode.runCommand('View: Toggle Panel Visibility');
  await run('first.lcd');
  await panel.shows('abc');
  await panel.openTab('DDRAM');
  await vscode.bringUp(page.getByRole('menuitem', { name: 'Break on write' }), async () =>
    (await panel.cell(1, 0)).click({ button: 'right' }),
  );
  await page.getByRole('menuitem', { name: 'Break on write' }).hover();
  await vscode.press('Enter');
  await marks(['0:1']);
  await vscode.runCommand('Run and Debug: Focus on Breakpoints View');
  await row.waitFor();
  await vscode.debug.stop();

  await run('second.lcd');
  await row.locator('.codicon-debug-breakpoint-function-unverified').waitFor();
  await panel.shows('xyz!');
  await panel.hasStatus('Running');
  await marks([]);
  await vscode.debug.stop();

  await run('first.lcd');
  await vscode.debug.waitUntilStoppedAt(2);
  await panel.shows(/Row 0: ab$/);
  await vscode.screenshot('break-on-write');
  await row.getByRole('checkbox').click();
  await marks([]);
  await page.locator('.debug-toolbar .codicon-debug-restart').click();
  await panel.shows('abc');
  await row.getByRole('checkbox').click();
  await marks(['0:1']);
  await row.hover();
  await row.getByRole('button', { name: 'Remove Breakpoint' }).click();
  await marks([]);
  await vscode.debug.stop();
});
