import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const hello = readFileSync('examples/hello-20x4.lcd', 'utf8');
const lineOf = (text) => hello.split('\n').findIndex((line) => line.startsWith(text)) + 1;

// From the datasheets' ROM tables.
const PE = '##### #...# #...# #...# #...# #...# #...# .....';
const T = '##### ..#.. ..#.. ..#.. ..#.. ..#.. ..#.. .....';
const BLANK = Array(8).fill('.....').join(' ');

const vscode = useVSCode({
  files: {
    'hello.lcd': hello,
    'big.lcd': 'module WH4004A-YGH-CT\ninit\nprint "Upper"\nat 39, 3\nprint "T"\nhome\n',
    'marquee.lcd': readFileSync('examples/marquee-40x2.lcd'),
    'typo.lcd': 'init\n',
  },
});
const panel = panelOf(vscode);

test('F5 and F10 on a 20x4 move the glass, DDRAM and Variables', async () => {
  const line = lineOf('print "Привет');
  await vscode.openFile('hello.lcd');
  await vscode.waitForActivation();
  await vscode.debug.toggleBreakpoint(line);
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(line);
  await eventually(async () => expect(await panel.dots(0, 0)).toBe(BLANK));

  await vscode.press('F10');
  await vscode.debug.waitUntilStoppedAt(line + 1);
  await eventually(async () => {
    expect(await panel.dots(0, 0)).toBe(PE);
    expect(await panel.dots(13, 0)).toBe('..... .#.#. ##### ##### .###. ..#.. ..... .....');
    expect(await panel.marked('ac')).toEqual(['0:14']);
    expect(await panel.marked('changed')).toHaveLength(12);
  });
  await eventually(async () => expect((await vscode.debug.variables('Display')).AC).toMatch(/^0x0E/));

  for (const next of [2, 3, 4, 5]) {
    await vscode.press('F10');
    await vscode.debug.waitUntilStoppedAt(next < 5 ? line + next : lineOf('expect'));
  }
  await panel.shows('48 %');
  await eventually(async () => expect((await vscode.debug.variables('Display')).AC).toMatch(/^0x00/));
  await vscode.page.locator('.debug-variables').hover();
  for (let notch = 0; notch < 4; notch++) await vscode.page.mouse.wheel(0, -100);
  await vscode.page.mouse.move(0, 0);
  await vscode.screenshot('debugging');
});

test('pointing at the glass lights the twin in DDRAM', async () => {
  await (await panel.cell(0, 2)).hover();
  await eventually(async () => expect(await panel.marked('twin')).toEqual(['0:20']));
});

test('the console changes the glass, and the last screen outlives the run and the panel', async () => {
  expect(await vscode.debug.evaluate('ddram[0]')).toBe("0xA8 'П'");
  await vscode.debug.evaluate("ddram[0] = 'T'");
  await eventually(async () => expect(await panel.dots(0, 0)).toBe(T));
  await vscode.press('F5');
  await panel.hasStatus('Ended');
  await vscode.runCommand('View: Close All Editors');
  await vscode.runCommand('LCD: Show display');
  await panel.shows('Hello, world!');
  await vscode.runCommand('View: Close All Editors');
});

test('a 40x4 shows both controllers', async () => {
  await vscode.openFile('big.lcd');
  await vscode.debug.toggleBreakpoint(5);
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(5);
  await vscode.press('F10');
  await vscode.debug.waitUntilStoppedAt(6);
  await eventually(async () => {
    expect(await panel.dots(39, 3)).toBe(T);
    expect(await panel.marked('ac')).toEqual(['0:5', '1:0']);
    expect(await panel.marked('changed')).toEqual(['1:103']);
  });
  await eventually(async () =>
    expect((await vscode.debug.variables('Controller 2 (E2)', 'DDRAM'))['0x67']).toBe("0x54 'T'"),
  );
  for (const theme of ['light', 'high contrast', 'dark']) {
    await vscode.setTheme(theme);
    await vscode.screenshot(`40x4-${theme}`);
  }
  await vscode.debug.stop();
});

test('an endless marquee moves, can be paused, and restarts on a picked module', async () => {
  await vscode.openFile('marquee.lcd');
  await vscode.press('F5');
  await panel.shows('Row 1: lines move');
  await vscode.press('F6');
  await panel.hasStatus('Paused');
  await panel.choose('module', 'WH2004L-YYB-CP');
  await panel.shows('WH2004L-YYB-CP');
  await panel.hasStatus('Running');
  await vscode.debug.stop();
});

test('a mistake is underlined as it is typed', async () => {
  await vscode.openFile('typo.lcd');
  await vscode.goToLine(2);
  await vscode.page.keyboard.insertText('prnt "x"');
  // The marquee's last run, on four rows, has left notes of its own.
  await eventually(async () =>
    expect((await vscode.problems()).filter(({ code }) => code !== 'row-overflow')).toMatchObject([
      { line: 2, message: "'prnt' is not a statement. Did you mean 'print'?" },
    ]),
  );
});
