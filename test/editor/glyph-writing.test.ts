import { beforeAll, expect, test } from 'vitest';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';
import { panelOf } from './panel';

const SKETCH = `#include <LiquidCrystal.h>
LiquidCrystal screen(12, 11, 5, 4, 3, 2);

void setup()
{
  screen.begin(16, 2);
}
`;

const vscode = useVSCode({
  files: {
    'sketch/sketch.ino': SKETCH,
    'own.py': 'def setup(lcd):\n    lcd.clear()\n',
    'price.lcd': 'module 16x2\ninit\nprint "5"\nrepeat {\n  wait 1s\n}\n',
    'dash.lcd': 'glyph dash {\n  #####\n}\ninit\nprint "6", dash\nwait 1000s\n',
    'drawn.lcd': 'glyph dash {\n  #####\n}\ninit\nprint dash\nhome\n',
  },
});
const panel = panelOf(vscode);
beforeAll(() => vscode.page.setViewportSize({ width: 1366, height: 768 }));

const dot = async (page, x, y, slot = 0) =>
  (await vscode.webview(page)).locator(
    `lcd-glyph-editor [data-slot="${slot}"][data-x="${x}"][data-y="${y}"]`,
  );
const hasText = (name, pattern) =>
  eventually(async () => expect(vscode.workspace.read(name)).toMatch(pattern));
const groups = () =>
  vscode.page.locator('.editor-group-container').evaluateAll((all) =>
    all.map((group) =>
      // Newer versions put a file's extension in an element of its own.
      [...group.querySelectorAll('.tab')]
        .map((tab) =>
          Array.from(tab.querySelectorAll('.label-name, .label-suffix'), (part) => part.textContent).join(''),
        )
        .join(),
    ),
  );

async function newGlyph(name, line, column, ...choices) {
  await vscode.runCommand('View: Close All Editors');
  await vscode.openFile(name);
  await vscode.goToLine(line, column);
  await vscode.runCommand('LCD: New glyph');
  await vscode.pick('euro');
  for (const choice of choices) {
    await vscode.page.getByPlaceholder('Lines to add').waitFor();
    await vscode.pick(choice);
  }
  await (await dot('lcd-glyph-page', 0, 0)).waitFor();
  await vscode.runCommand('File: Save All Files');
}

test("between a function's head and its brace, New glyph declares above it and uploads after begin", async () => {
  await newGlyph('sketch/sketch.ino', 4, 13, 'Show it');
  await hasText(
    'sketch/sketch.ino',
    /};\n\nvoid setup\(\)\n{\n.*begin.*\n {2}screen.createChar\(0, euro\);\n.*setCursor.*\n.*write.*\n}/,
  );
});

test('with a driver that is not known, it only declares, and says why', async () => {
  await newGlyph('own.py', 1, 16);
  await hasText('own.py', /^euro = [^]*\]\)\n\ndef setup\(lcd\):\n {4}lcd.clear\(\)\n$/);
  await vscode.page.locator('.notification-list-item', { hasText: 'No upload was written' }).waitFor();
  await vscode.runCommand('Notifications: Clear All Notifications');
});

test('after New glyph, F5 and Edit glyph, the running glass is in view and follows a stroke', async () => {
  await newGlyph('price.lcd', 3, 10, 'Show it');
  await vscode.runCommand('View: Focus First Editor Group');
  await vscode.press('F5');
  await panel.shows('5⓪');
  await vscode.page.locator('.codelens-decoration a', { hasText: 'Edit glyph' }).click();
  await eventually(async () => expect(await groups()).toEqual(['price.lcd,price.lcd', 'LCD']));
  await (await dot('lcd-glyph-page', 0, 7)).click();
  await eventually(async () => expect(await panel.dots(1, 0)).toMatch(/ #\.\.\.\.$/));
  await vscode.screenshot('glyph-beside-glass-dark');
  await vscode.debug.stop();
});

test('F5 in the glyph editor leaves two columns, with the editor and the glass', async () => {
  await vscode.runCommand('View: Close All Editors');
  await vscode.openFile('dash.lcd');
  await vscode.runCommand('LCD: Edit glyph');
  await (await dot('lcd-glyph-page', 0, 0)).focus();
  await vscode.press('F5');
  await panel.shows('6⓪');
  await eventually(async () => expect(await groups()).toEqual(['dash.lcd,dash.lcd', 'LCD']));
  await (await dot('lcd-glyph-page', 0, 0)).waitFor();
  await vscode.setTheme('light');
  await vscode.screenshot('glyph-beside-glass-light');
  await vscode.debug.stop();
});

test('a drawing in CGRAM goes to its declaration, or becomes a new glyph, in one click', async () => {
  const drawAndSave = async (slot) => {
    const frame = await panel.frame();
    await frame.locator(`lcd-cgram [data-slot="${slot}"]`).first().click();
    const drawn = await dot('lcd-panel', 1, 1, slot);
    await drawn.click();
    await frame.locator(`lcd-cgram [data-slot="${slot}"][aria-label*=" 0x08 "]`).waitFor();
    await vscode.screenshot('glyph-save-to-source');
    await frame.getByRole('button', { name: 'Save to source' }).click();
  };
  await vscode.runCommand('View: Close All Editors');
  await vscode.openFile('drawn.lcd');
  await vscode.debug.toggleBreakpoint(6);
  await vscode.press('F5');
  await vscode.debug.waitUntilStoppedAt(6);
  await panel.openTab('CGRAM');
  await drawAndSave(0);
  await hasText('drawn.lcd', /^glyph dash {\n {2}#####\n {2}\.#\.\.\.\n}\ninit/);
  await vscode.page.locator('.debug-call-stack .stack-frame', { hasText: '7:1' }).waitFor();
  await drawAndSave(3);
  await hasText('drawn.lcd', /glyph glyph3 {\n {2}\.{5}\n {2}\.#\.\.\.\n[^]*init\nload glyph3 into 3\n/);
  await vscode.debug.stop();
});
