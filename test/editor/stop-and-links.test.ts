import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { makeTempFolder } from '../../scripts/lib/project.mjs';
import { isAlive } from '../support/scripted-build';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const outside = makeTempFolder('link');
const link = join(outside, 'project');
afterAll(() => rmSync(outside, { recursive: true }));

const launch = { type: 'hd44780', request: 'launch', name: 'Linked', program: join(link, 'main.lcd') };
const vscode = useVSCode({
  files: {
    '.vscode/launch.json': JSON.stringify({ version: '0.2.0', configurations: [launch] }),
    'main.lcd': 'init\nprint "One"\nwait 1ms\n',
    'slow/main.c': '#include <avr/io.h>\nint main(void) {}\n',
    'slow/Makefile':
      'main.elf: main.c\n\tsleep 100 & echo $$! > pid; wait\n\tavr-gcc -mmcu=atmega328p main.c -o main.elf\n',
  },
});
const panel = panelOf(vscode);

async function startSlowBuild() {
  const record = vscode.workspace.path('slow/pid');
  rmSync(record, { force: true });
  await vscode.openFile('slow/main.c');
  await vscode.runCommand('LCD: Debug on simulated LCD');
  return eventually(async () => {
    const pid = existsSync(record) ? Number(readFileSync(record, 'utf8')) : 0;
    expect(pid && isAlive(pid)).toBe(true);
    return pid;
  });
}

test('Stop and Cancel each end a build', async () => {
  await vscode.openFile('main.lcd');
  await vscode.waitForActivation();
  const stopped = await startSlowBuild();
  // Until a launch has been answered, VS Code shows its toolbar only if the session was made within 20 ms.
  await vscode.press('Shift+F5');
  await expect.poll(() => isAlive(stopped)).toBe(false);
  await vscode.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  await vscode.page.locator('.notification-toast').getByText('Building').waitFor({ state: 'hidden' });
  expect(await vscode.page.getByText('Cancelled.').count()).toBe(0);

  const cancelled = await startSlowBuild();
  await vscode.page.locator('.notification-toast').getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(() => isAlive(cancelled)).toBe(false);
  await vscode.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  expect(await vscode.page.getByText('Cancelled.').count()).toBe(0);
});

test('a program that launch.json names through a link stops, and reloads, in the tab that is open', async () => {
  symlinkSync(vscode.workspace.folder, link, 'junction');
  await vscode.openFile('main.lcd');
  await vscode.debug.toggleBreakpoint(3);
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(3);
  await panel.shows('One');
  await vscode.goToLine(2, 11);
  await vscode.page.keyboard.insertText(' more');
  await vscode.press('Control+S');
  await panel.shows('One more');
  expect(await vscode.page.locator('.tab[data-resource-name="main.lcd"]').count()).toBe(1);
  await vscode.debug.stop();
});
