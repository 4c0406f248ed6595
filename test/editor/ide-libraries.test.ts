import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { sketchOf } from '../support/firmware';
import { needs } from '../support/needs';
import { useVSCode } from './harness';
import { panelOf } from './panel';

needs('arduino-builder');

const { path, lineOf } = sketchOf('hello');
const vscode = useVSCode({ files: { 'hello/hello.ino': readFileSync(path, 'utf8') } });
const panel = panelOf(vscode);

test('F5 runs a sketch whose library lies only where Arduino IDE 2 keeps LiquidCrystal', async () => {
  const libraries = join(inject('arduinoData'), 'libraries');
  cpSync('test/firmware/libraries/TestLcd', join(libraries, 'TestLcd'), { recursive: true });
  onTestFinished(() => rmSync(libraries, { recursive: true }));
  const line = lineOf('showReading(1)');
  await vscode.openFile('hello/hello.ino');
  await vscode.waitForActivation();
  await vscode.debug.toggleBreakpoint(line);
  await vscode.press('F5');
  await vscode.page.locator('.debug-toolbar .codicon-debug-continue').waitFor({ timeout: 90_000 });
  await vscode.debug.waitUntilStoppedAt(line);
  await panel.shows('Hello, AVR');
  expect(await vscode.problems()).toEqual([]);
  await vscode.debug.stop();
});
