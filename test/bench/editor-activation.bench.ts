// VS Code's own figure for activating the packaged extension, in a window that starts with a script open.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { launchChromium } from '../../scripts/lib/chromium.mjs';
import { CODE_SERVER_VERSIONS } from '../../scripts/lib/code-server-install.mjs';
import { startCodeServer, workbenchUrl } from '../../scripts/lib/code-server.mjs';
import { inRoot, makeTempFolder, readJson } from '../../scripts/lib/project.mjs';
import { packageExtension } from '../../scripts/lib/vsix.mjs';
import { median, show } from './measure';

const TARGET_MS = 50;
const WINDOWS = 7;
const COMMAND = 'Developer: Show Running Extensions';
const { displayName } = readJson(inRoot('package.json'));

/** Each window has an extension host of its own. */
async function activationMs(browser, url) {
  const page = await browser.newPage();
  await page.goto(url);
  await page.getByText('Edit glyph').first().waitFor({ timeout: 120_000 });
  await page.keyboard.press('F1');
  await page.locator('.quick-input-widget input[type="text"]').fill(`>${COMMAND}`);
  await page.locator('.quick-input-list').getByText(COMMAND).click();
  const figure = await page
    .locator('.runtime-extensions-editor .monaco-list-row', { hasText: displayName })
    .getByText(/Activation: \d+ms/)
    .textContent();
  await page.goto('about:blank');
  await page.close();
  return Number(/\d+/.exec(figure));
}

const folder = makeTempFolder('activation');
const workspace = join(folder, 'workspace');
const script = join(workspace, 'hello.lcd');
cpSync(inRoot('examples/hello-20x4.lcd'), script);
const vsix = await packageExtension(join(folder, 'extension.vsix'));
const browser = await launchChromium();
try {
  for (const version of CODE_SERVER_VERSIONS) {
    const { address, stop } = await startCodeServer({ vsix, folder: join(folder, version), version });
    const times = [];
    while (times.length < WINDOWS)
      times.push(await activationMs(browser, workbenchUrl(address, workspace, script)));
    await stop();
    show(
      `Activation in code-server ${version}`,
      `${median(times)} ms (${Math.min(...times)} to ${Math.max(...times)}), ${(median(times) / TARGET_MS).toFixed(2)} of the budget`,
      `under ${TARGET_MS} ms`,
    );
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
