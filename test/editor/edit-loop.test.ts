// Make a mistake, mend it and look, with autosave on.
import { existsSync, readFileSync } from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const FOREVER = 'repeat { wait 1s }\n';
const example = (file) => readFileSync(`examples/${file}`, 'utf8');
const COUNTER = `from machine import I2C, Pin
from time import sleep_ms
from backpack_lcd import Lcd
lcd = Lcd(I2C(0, sda=Pin(0), scl=Pin(1)), 0x27, columns=16, rows=2)
key = Pin(15, Pin.IN, Pin.PULL_UP)
lcd.write(1, "Ready\\n")
count = 0
while True:
    lcd.write(0, "Count %d" % count)
    while key.value(): sleep_ms(20)
    while not key.value(): sleep_ms(20)
    count += 1
`;

const vscode = useVSCode({
  settings: { 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 200, 'editor.quickSuggestions': false },
  files: {
    'typing.lcd': `init\n\nat 0, 1\nprint "Below"\n${FOREVER}`,
    'place.lcd': `init\nat 0, 40\nprint "Mended"\n${FOREVER}`,
    'hasty.lcd': `init\nwait 5ms\npace manual\nclear\n\nprint "W"\npace auto\nprint "aited"\n${FOREVER}`,
    'counter/main.py': COUNTER,
    'counter/backpack_lcd.py': example('kitchen-timer/backpack_lcd.py'),
    'outer.lcd': `init\ninclude "inner.lcd"\n${FOREVER}`,
    // VS Code takes a while to open this, and Stop comes meanwhile.
    'inner.lcd': `print "Inner"\n${`//${' long'.repeat(200)}\n`.repeat(900)}`,
    'long.lcd': `init\nprint "Long"\n${FOREVER}`,
    'broken.lcd': 'prnt "x"\n',
    ...Object.fromEntries(
      ['thermostat.c', 'lcd.c', 'lcd.h'].map((name) => [`slow/${name}`, example(`thermostat/${name}`)]),
    ),
    // The build has read the text by the time that it waits to be let go.
    'slow/Makefile':
      'main.elf: thermostat.c lcd.c\n' +
      '\tavr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -Os -g thermostat.c lcd.c -o main.elf\n' +
      '\ttouch ../built; while [ ! -e ../go ]; do sleep 0.1; done\n',
  },
});
const panel = panelOf(vscode);
const toolbar = () => vscode.page.locator('.debug-toolbar');
const redBox = () => vscode.page.locator('.exception-widget');
const type = (text) => vscode.page.keyboard.insertText(text);

async function start(file, breakpoint) {
  await vscode.runCommand('View: Focus First Editor Group');
  await vscode.openFile(file);
  if (breakpoint) await vscode.debug.toggleBreakpoint(breakpoint);
  await vscode.runCommand('LCD: Debug on simulated LCD');
}

async function goTo(line, column) {
  await vscode.runCommand('View: Focus First Editor Group');
  await vscode.goToLine(line, column);
}

beforeEach(() => vscode.debug.stop());

test('text goes where the user is typing, while the paused line moves and while a line fails', async () => {
  await vscode.page.setViewportSize({ width: 1366, height: 768 });
  await start('typing.lcd', 5);
  await vscode.debug.waitUntilStoppedAt(5);
  await goTo(2);
  await type('print "One"\n');
  await panel.shows('One');
  const topFrame = vscode.page.locator('.debug-call-stack .stack-frame', { hasText: '6:1' });
  const pausedHint = vscode.editor.locator('.view-line [class*="TextEditorDecorationType"]');
  await topFrame.waitFor();
  await pausedHint.waitFor({ state: 'attached' });
  await vscode.page.locator('.statusbar').getByText('Ln 3, Col 1').waitFor();
  await topFrame.click();
  await vscode.debug.waitUntilStoppedAt(6);
  await pausedHint.waitFor({ state: 'detached' });
  expect(await vscode.debug.variables('Display')).toHaveProperty('DDRAM', expect.stringContaining('One'));

  await goTo(3);
  await type('at 9, 9');
  await (await panel.frame()).getByText('at a fault').waitFor();
  await vscode.editor.locator('.debug-top-stack-frame-line').waitFor();
  await vscode.screenshot('edit-loop-fault');
  await vscode.press('Backspace');
  await type('0\nprint "Two"');
  await panel.shows(/One +Two/);
  await panel.hasStatus('Paused');
  expect(vscode.workspace.read('typing.lcd')).toBe(
    `init\nprint "One"\nat 9, 0\nprint "Two"\nat 0, 1\nprint "Below"\n${FOREVER}`,
  );
  await vscode.screenshot('edit-loop-mended');
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(7);
});

test.each([
  ['a failing line', 'place.lcd', [2, 7], 'Delete', '', 'Mended'],
  ['a lost byte', 'hasty.lcd', [5, 1], 'End', 'wait 3ms', 'Waited'],
])('the run goes on once %s is mended', async (_, file, place, key, text, screen) => {
  await start(file);
  await redBox().waitFor();
  await goTo(...place);
  await vscode.press(key);
  if (text) await type(text);
  await panel.shows(screen);
  await panel.hasStatus('Running');
  await redBox().waitFor({ state: 'detached' });
  await toolbar().locator('.codicon-debug-pause').waitFor();
});

test("a save after a click on a finding's link returns to the present, with every press", async () => {
  await start('counter/main.py');
  await panel.shows('Count 0');
  const frame = await panel.frame();
  for (const count of [1, 2]) {
    await frame.locator('lcd-keys button').first().click();
    await panel.shows(`Count ${count}`);
  }
  await panel.openTab(/Findings/);
  await frame.getByTitle('Go to this line and moment').first().click();
  await frame.getByText('in the past').waitFor();
  await goTo(6, 20);
  for (let letter = 0; letter < 2; letter++) await vscode.press('Shift+ArrowRight');
  await type('!');
  await panel.shows(/Count 2.*Ready!/);
  await panel.hasStatus('Running');
});

test('a save during the first build is built', async () => {
  await start('slow/thermostat.c');
  await eventually(async () => expect(existsSync(vscode.workspace.path('built'))).toBe(true));
  const lines = example('thermostat/thermostat.c').split('\n');
  const row = lines.findIndex((line) => line.includes('"Target '));
  await goTo(row + 1, lines[row].indexOf('"Target ') + 2);
  await type('My ');
  await eventually(async () => expect(vscode.workspace.read('slow/thermostat.c')).toContain('"My Target'));
  vscode.workspace.write('go', '');
  await panel.shows('My Target');
});

test('a long replay is shown as one, and can be left for a fresh start', async () => {
  await start('long.lcd');
  await panel.shows('Long');
  // Each simulated second now takes a thousand million turns.
  await goTo(3, 16);
  await type('n');
  await panel.hasStatus('Replaying');
  const frame = await panel.frame();
  await frame.getByRole('progressbar', { name: 'Replay' }).waitFor();
  await vscode.screenshot('edit-loop-replaying');
  await frame.getByRole('button', { name: 'Start afresh' }).click();
  await panel.hasStatus('Running');
});

test('after Stop in the midst of Step Into and a failed start, the next run has its toolbar', async () => {
  await start('outer.lcd', 2);
  await vscode.debug.waitUntilStoppedAt(2);
  await vscode.page.evaluate(() => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector('.tab[data-resource-name="inner.lcd"]')) return;
      observer.disconnect();
      document.querySelector('.debug-toolbar .codicon-debug-stop').click();
    });
    observer.observe(document.body, { subtree: true, childList: true, attributes: true });
  });
  await vscode.press('F11');
  await toolbar().waitFor({ state: 'hidden' });
  await vscode.editor.getByText('"Inner"').waitFor();

  await start('broken.lcd');
  await vscode.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Cancel' }).click();
  await start('outer.lcd');
  await panel.hasStatus('Paused');
  await toolbar().locator('.codicon-debug-stop').click();
  await panel.hasStatus('Ended');
});
