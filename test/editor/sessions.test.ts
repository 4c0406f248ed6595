import { test } from 'vitest';
import { useVSCode } from './harness';
import { panelOf } from './panel';

const script = (letter) =>
  `init\nprint "${letter}1"\nprint "${letter}2"\nprint "${letter}3"\nrepeat { wait 1s }\n`;

const vscode = useVSCode({
  files: { 'a.lcd': script('A'), 'b.lcd': script('B'), 'edited.lcd': script('C') },
  settings: { 'hd44780.live': false },
});
const panel = panelOf(vscode);

async function pauseAt(name, line) {
  await vscode.openFile(name);
  await vscode.debug.toggleBreakpoint(line);
  await vscode.runCommand('LCD: Debug on simulated LCD');
}

test('with Live off, a step after an edit says that the run has the old text, and offers a restart', async () => {
  await pauseAt('edited.lcd', 3);
  await vscode.debug.waitUntilStoppedAt(3);
  await vscode.goToLine(2, 8);
  await vscode.page.keyboard.insertText('new ');
  await vscode.press('F10');
  await panel.shows('Row 0: C1C2');
  const toast = vscode.page.locator('.notification-toast', { hasText: 'edited.lcd has changed' });
  await toast.getByRole('button', { name: 'Restart' }).click();
  await panel.shows('Row 0: new C1');
  await vscode.debug.stop();
});

test('with two sessions, the panel shows the one that is stepped', async () => {
  await pauseAt('a.lcd', 3);
  await vscode.debug.waitUntilStoppedAt(3);
  await panel.shows('A1');
  await pauseAt('b.lcd', 3);
  await panel.shows('B1');
  // VS Code leaves its focus on the session that paused first.
  await vscode.press('F10');
  await panel.shows('A1A2');
  await vscode.page.locator('.activitybar [aria-label*="2 active sessions"]:visible').first().waitFor();
});
