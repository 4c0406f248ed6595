import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { downloadAndUnzipVSCode, resolveCliPathFromVSCodeExecutablePath } from '@vscode/test-electron';
import { _electron } from 'playwright-core';
import { run } from '../../../scripts/lib/commands.mjs';
import { inRoot } from '../../../scripts/lib/project.mjs';
import { hasScreen } from '../../../scripts/lib/test-tools.mjs';

export interface Desktop {
  executable: string;
  userData: string;
  profileFlags: string[];
  environment?: Record<string, string>;
}

const SILENCE_LIMIT_MS = 5000;

/** The executable of a desktop VS Code, or nothing where one cannot be fetched or shown. */
export async function downloadDesktop(codeServerVersion: string) {
  if (!hasScreen() || process.env.LCD_CODE_SERVER) return undefined;
  const cachePath = inRoot('.cache/vscode');
  mkdirSync(cachePath, { recursive: true });
  try {
    // code-server 4.x.y holds VS Code 1.x.y.
    const version = codeServerVersion.replace(/^4/, '1');
    return await downloadAndUnzipVSCode({ version, cachePath, timeout: SILENCE_LIMIT_MS });
  } catch (error) {
    console.log(`Using code-server, since the desktop VS Code did not download: ${error}`);
    return undefined;
  }
}

export function installIntoDesktop(executable: string, vsix: string, folder: string): Desktop {
  const userData = join(folder, 'user-data');
  const profileFlags = [`--user-data-dir=${userData}`, `--extensions-dir=${join(folder, 'extensions')}`];
  run(resolveCliPathFromVSCodeExecutablePath(executable), [...profileFlags, '--install-extension', vsix]);
  return { executable, userData, profileFlags };
}

export async function openDesktopWindow(
  { executable, profileFlags, environment }: Desktop,
  workspace: string,
) {
  const application = await _electron.launch({
    executablePath: executable,
    args: [...profileFlags, '--no-sandbox', '--disable-updates', '--disable-workspace-trust', workspace],
    // Inherited from a VS Code terminal, this would start Electron as plain Node.
    env: { ...process.env, ...environment, ELECTRON_RUN_AS_NODE: undefined },
  });
  return { page: await application.firstWindow(), close: () => application.close() };
}
