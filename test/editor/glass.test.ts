import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { DRIVER } from '../support/python';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const PROGRAM = `import time
from machine import ADC, I2C, Pin
from backpack_lcd import Lcd

BTN_NEXT = 14
lcd = Lcd(I2C(0, sda=Pin(0), scl=Pin(1)), 0x27, 16, 2)
key = Pin(BTN_NEXT, Pin.IN, Pin.PULL_UP)
volume = ADC(26)
text = "Page"
lcd.write(0, text)
while True:
    volume.read_u16()
    if not key.value():
        text += "+"
        lcd.write(0, text)
        while not key.value():
            time.sleep_ms(10)
    time.sleep_ms(10)
`;
const LAUNCH = { type: 'hd44780', request: 'launch', name: 'Pages', program: 'main.py', speed: 1 };

const vscode = useVSCode({
  files: {
    'main.py': PROGRAM,
    'backpack_lcd.py': DRIVER,
    'long.lcd':
      'module 8x1\ninit\nrepeat 600 {\nat 0, 0\nprint "a"\nwait 100ms\nat 0, 0\nprint "b"\nwait 100ms\n}\n',
    '.vscode/launch.json': JSON.stringify({ version: '0.2.0', configurations: [LAUNCH] }),
  },
  settings: { 'hd44780.speed': 0 },
});
const panel = panelOf(vscode);
const inPanel = async (role, name) => (await panel.frame()).getByRole(role, { name, exact: true });
const statusSays = (text) => vscode.page.locator('.statusbar').getByText(text).waitFor();

async function saveAs(name) {
  await vscode.answer(vscode.workspace.path(name));
  await statusSays(`Saved ${name}`);
  return readFileSync(vscode.workspace.path(name));
}

test('the idle panel names the colours of a module, and keeps the one that is chosen', async () => {
  await vscode.page.setViewportSize({ width: 1366, height: 768 });
  await vscode.openFile('main.py');
  await vscode.runCommand('LCD: Show display');
  await (await panel.frame()).locator('select').selectOption({ label: 'WH2004A-TMI · 20×4, white on blue' });
  await panel.shows(/^WH2004A-TMI /);
  await vscode.screenshot('glass-idle');
  await vscode.page.locator('.tab[aria-label^="LCD"]').click({ button: 'middle' });
  await vscode.page.locator('.tab[aria-label^="LCD"]').waitFor({ state: 'detached' });
  await vscode.runCommand('LCD: Show display');
  await panel.shows(/^WH2004A-TMI /);
});

test("controls bear the program's names, and work on after the webview is reloaded", async () => {
  await vscode.runCommand('Debug: Start Debugging');
  await panel.shows(/Page$/);
  await (await inPanel('group', 'volume GP26')).waitFor();
  await (await inPanel('button', 'BTN_NEXT GP14')).click();
  await panel.shows(/Page\+$/);
  const old = await panel.frame();
  await vscode.runCommand('Developer: Reload Webviews');
  await eventually(async () => expect(old.isDetached()).toBe(true));
  await (await inPanel('button', 'BTN_NEXT GP14')).click();
  await panel.shows(/Page\+\+$/);
});

test('the set-up sheet offers modules by size and colour', async () => {
  await (await panel.fact('module')).click();
  const offer = await inPanel('button', 'WH1602B-TMI-ET 16×2, white on blue');
  await offer.waitFor();
  await vscode.screenshot('glass-modules');
  await offer.click();
  await panel.shows(/^WH1602B-TMI-ET .*Page/);
  for (const theme of ['light', 'high contrast', 'dark']) {
    await vscode.setTheme(theme);
    await vscode.screenshot(`glass-${theme}`);
  }
});

test('the glass is saved from the keyboard, with the contrast that is shown', async () => {
  await (await inPanel('slider', 'Contrast')).press('Home');
  await (await inPanel('button', 'Save as SVG')).press('Enter');
  const svg = String(await saveAs('faded.svg'));
  expect(svg).toContain('>Page');
  expect(svg).toMatch(/id="lit"[^>]* opacity="0"/);
  await (await panel.frame()).getByRole('button', { name: 'Reset the contrast' }).click();
});

test('the context menu copies the same picture that Save run as writes', async () => {
  await vscode.runCommand('LCD: Save run as…');
  await vscode.pick('PNG');
  const { width, height } = decode(await saveAs('glass.png'));
  await (await panel.cell(1, 0)).click({ button: 'right' });
  const item = vscode.page.getByRole('menuitem', { name: 'Copy picture' });
  await item.hover();
  await vscode.screenshot('glass-menu');
  await vscode.press('Enter');
  await statusSays('Copied the picture');
  const copied = await vscode.page.evaluate(async () => {
    const [entry] = await navigator.clipboard.read();
    const picture = await createImageBitmap(await entry.getType('image/png'));
    return [picture.width, picture.height];
  });
  expect(copied).toEqual([width, height]);
  await vscode.debug.stop();
});

test('a GIF that lacks the end of the run says so', async () => {
  await vscode.runCommand('View: Focus First Editor Group');
  await vscode.openFile('long.lcd');
  await vscode.runCommand('LCD: Run on simulated LCD');
  await panel.shows(/^8x1 .*b$/);
  await panel.hasStatus('Ended');
  await vscode.runCommand('LCD: Save run as…');
  await vscode.pick('GIF');
  await vscode.answer(vscode.workspace.path('long.gif'));
  await vscode.page
    .locator('.notification-toast')
    .getByText(/not the whole run\. A GIF holds 1000 frames/)
    .waitFor({ timeout: 90_000 });
});
