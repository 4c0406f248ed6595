import { expect, test } from 'vitest';
import { needs } from '../support/needs';
import { useVSCode } from './harness';
import { eventually } from './harness/wait';

needs('arduino-builder');

const vscode = useVSCode({
  files: {
    'keys/keys.ino': '#include <NoSuchLibrary.h>\nvoid setup() {}\nvoid loop() {}\n',
    'paste.txt': '',
  },
});

test('a missing library leads to the page, which lists the real tools', async () => {
  await vscode.page.setViewportSize({ width: 1366, height: 768 });
  await vscode.openFile('keys/keys.ino');
  await vscode.runCommand('LCD: Run on simulated LCD');
  await vscode.page.locator('.markers-panel').getByText('Check my set-up').waitFor({ timeout: 90_000 });
  await vscode.screenshot('missing-library');
  await vscode.goToLine(1);
  await vscode.applyQuickFix('Check my set-up');
  const page = await vscode.webview('lcd-doctor .abilities');
  expect(await page.locator('[data-id="arduino"].ready').innerText()).toContain('Built with arduino-');
  expect(await page.getByRole('list', { name: 'Tools' }).innerText()).toMatch(/avr-gcc \d+\.\d+/);
  expect(await page.getByRole('list', { name: 'Board packages' }).innerText()).toContain('arduino:avr');
  await vscode.screenshot('doctor-dark');
});

test('paths and commands stay text, and a command can be copied', async () => {
  await vscode.runCommand('View: Close All Editors');
  await vscode.setTheme('light');
  await vscode.runCommand('LCD: Check my set-up');
  const page = await vscode.webview('lcd-doctor .abilities');
  const file = '/home/<img src=x>/[a](command:b)/arduino-cli';
  const remedy = { words: 'Install it with', command: `'${file}' core install arduino:avr` };
  const report = {
    abilities: [
      { id: 'arduino', name: 'Arduino sketches', ready: false, detail: 'A package is missing.', remedy },
    ],
    tools: [{ name: 'arduino-cli', file }],
    boardPackages: [],
    libraryFolders: [],
  };
  await page.evaluate((data) => window.dispatchEvent(new MessageEvent('message', { data })), {
    type: 'report',
    report,
  });
  await page.getByText(file, { exact: true }).waitFor();
  expect(await page.locator('lcd-doctor :is(img, a)').count()).toBe(0);
  await page.getByRole('button', { name: 'Copy' }).click();
  await vscode.page.locator('.statusbar').getByText('Copied.').waitFor();
  await vscode.screenshot('doctor-light');
  await page.getByRole('button', { name: 'Check again' }).click();
  await page.locator('[data-id="arduino"].ready').waitFor();
  await vscode.openFile('paste.txt');
  await vscode.press('ControlOrMeta+v');
  await eventually(async () => expect(await vscode.editor.innerText()).toMatch(/core\sinstall\sarduino:avr/));
});
