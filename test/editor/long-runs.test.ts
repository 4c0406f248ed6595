import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../support/avr';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const DRAWN = 'glyph dash {\n  #####\n}\ninit\nprint dash, "old"\nhome\n';
// Nearly all of its steps lie in its first second.
const LONG = `init
print "Title"
repeat 5000 { wait 10us }
repeat 100 as i {
  at 0, 1
  print "Second ", i
  wait 1s
}
home
`;
// It stands still for longer than the checkpoints reach without thinning.
const STILL = `#include <util/delay.h>
#include "lcd.h"
int main(void) {
  lcd_init();
  lcd_print("Menu");
  _delay_ms(150000);
  lcd_print("!");
  for (;;) _delay_ms(100);
}
`;
const driver = (name) => readFileSync(`examples/thermostat/${name}`, 'utf8');

const vscode = useVSCode({
  files: {
    'drawn.lcd': DRAWN,
    'long.lcd': LONG,
    'still/still.c': STILL,
    'still/lcd.c': driver('lcd.c'),
    'still/lcd.h': driver('lcd.h'),
  },
  settings: { 'hd44780.speed': 0 },
});
const panel = panelOf(vscode);

test('a drawing made while paused outlasts a save', async () => {
  await vscode.page.setViewportSize({ width: 1366, height: 768 });
  await vscode.openFile('drawn.lcd');
  await vscode.waitForActivation();
  await vscode.debug.toggleBreakpoint(6);
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(6);
  await panel.openTab('CGRAM');
  const frame = await panel.frame();
  await frame.locator('lcd-cgram [data-slot="0"]').first().click();
  await frame.locator('lcd-live-editor [data-x="1"][data-y="2"]').click();
  const drawing = '##### ..... .#... ..... ..... ..... ..... .....';
  await eventually(async () => expect(await panel.dots(0, 0)).toBe(drawing));

  await vscode.runCommand('View: Focus First Editor Group');
  await vscode.goToLine(5, 14);
  await vscode.page.keyboard.insertText('b');
  await vscode.press('Control+s');
  await panel.shows('bold');
  await eventually(async () => expect(await panel.dots(0, 0)).toBe(drawing));
  await panel.openTab('DDRAM');
  await vscode.debug.stop();
});

test('the timeline is wide, and its middle is the middle of the run', async () => {
  await vscode.runCommand('View: Focus First Editor Group');
  await vscode.openFile('long.lcd');
  await vscode.debug.toggleBreakpoint(9);
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(9);
  const slider = (await panel.frame()).locator('lcd-timeline input');
  expect((await slider.boundingBox()).width).toBeGreaterThan(280);
  await slider.click();
  await panel.shows(/Second (49|50)/);
  await vscode.screenshot('timeline');
  for (let press = 0; press < 2; press++) await slider.press('PageUp');
  await panel.shows(/Second (59|60|61)/);
  await vscode.debug.stop();
});

test('a cell that was written at the start of a long run knows its line', async () => {
  const build = compile(['still/still.c', 'still/lcd.c'].map((name) => vscode.workspace.path(name)));
  vscode.workspace.write('still/still.elf', readFileSync(build));
  await vscode.runCommand('View: Focus First Editor Group');
  await vscode.openFile('still/still.elf');
  await vscode.runCommand('LCD: Debug on simulated LCD');
  await panel.shows('Row 0: Menu!');
  await (await panel.cell(2, 0)).click();
  await panel.shows(/Row 0: Men$/);
  await panel.hasStatus('Paused');
  await vscode.page.locator('.tab.active[data-resource-name$=".c"]').waitFor();
  await vscode.debug.stop();
});
