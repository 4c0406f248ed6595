import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { needs } from '../support/needs';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

needs('make', 'avr-gcc');
const copied = (folder, names) => names.map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]);
const files = Object.fromEntries([
  ...copied('test/firmware/counter', ['main.c', 'count.c', 'count.h', 'Makefile']),
  ...copied('examples/thermostat', ['lcd.c', 'lcd.h']),
]);
const launch = { type: 'hd44780', request: 'launch', name: 'Counter', program: '${workspaceFolder}/main.c' };
const vscode = useVSCode({
  files: {
    ...files,
    Makefile: `all: flash\n${files.Makefile.replace(' -Werror', '')}`,
    '.vscode/launch.json': JSON.stringify({ version: '0.2.0', configurations: [launch] }),
  },
});
const line = files['main.c'].split('\n').findIndex((text) => text.includes('lcd_goto')) + 1;
const panel = panelOf(vscode);

test('F5 asks before a default target that programs, builds on save, and keeps the warning in Problems', async () => {
  await vscode.openFile('main.c');
  await vscode.waitForActivation();
  await vscode.debug.toggleBreakpoint(line);
  await vscode.press('F5');
  await vscode.page.getByText('Build only counter.elf').click({ timeout: 60_000 });
  await vscode.debug.waitUntilStoppedAt(line);
  await panel.shows('Counting');
  await vscode.openFile('main.c');
  await vscode.press('Control+End');
  await vscode.page.keyboard.insertText('#warning saved\n');
  await vscode.press('Control+S');
  await eventually(async () =>
    expect(await vscode.problems()).toMatchObject([
      { severity: 'warning', line: 6, message: expect.stringContaining('always true') },
      { severity: 'warning', message: expect.stringContaining('saved') },
    ]),
  );
  await vscode.screenshot('makefile');
  await vscode.debug.stop();
});
