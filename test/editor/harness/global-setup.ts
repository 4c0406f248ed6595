// Packages the extension and installs it into one VS Code for the whole run.
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { TestProject } from 'vitest/node';
import { startCodeServer } from '../../../scripts/lib/code-server.mjs';
import { makeTempFolder } from '../../../scripts/lib/project.mjs';
import { packageExtension } from '../../../scripts/lib/vsix.mjs';
import type { Served } from './browser';
import { type Desktop, downloadDesktop, installIntoDesktop } from './desktop';

declare module 'vitest' {
  interface ProvidedContext {
    codeServerVersion: string;
    /** The editor's Arduino15, in place of the one in the user's home. */
    arduinoData: string;
    vscode: Desktop | Served;
  }
}

export default async function setUp(project: TestProject) {
  const version = project.config.provide.codeServerVersion;
  const folder = makeTempFolder('editor');
  process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const vsix = resolve(process.env.LCD_VSIX || (await packageExtension(join(folder, 'extension.vsix'))));
  const arduinoData = join(folder, 'Arduino15');
  const environment = { ARDUINO_DIRECTORIES_DATA: arduinoData };
  project.provide('arduinoData', arduinoData);

  const executable = await downloadDesktop(version);
  if (executable) {
    project.provide('vscode', { ...installIntoDesktop(executable, vsix, folder), environment });
    return;
  }
  const { address, userData, stop } = await startCodeServer({ vsix, folder, version, environment });
  project.provide('vscode', { address, userData, browserProfile: join(folder, 'browser') });
  return stop;
}
