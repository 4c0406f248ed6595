// Activation of the packaged extension in a real VS Code. VS Code starts its clock for all the extensions
// that an event wakes and then loads them in turn, so the time in this one's own code is taken too.
import { cpSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { launchChromium } from '../../scripts/lib/chromium.mjs';
import { CODE_SERVER_VERSIONS } from '../../scripts/lib/code-server-install.mjs';
import { startCodeServer, workbenchUrl } from '../../scripts/lib/code-server.mjs';
import { inRoot, makeTempFolder } from '../../scripts/lib/project.mjs';
import { readActivationMs, SHOW_RUNNING_EXTENSIONS } from '../../scripts/lib/running-extensions.mjs';
import { packageExtension } from '../../scripts/lib/vsix.mjs';
import { median, show } from './measure';

const TARGET_MS = 50;
const WINDOWS = 7;
const SETTLE_MS = 5000;

/** Each window has an extension host of its own. */
async function activationMs(page, openScript) {
  await openScript(page);
  await page.getByText('Edit glyph').first().waitFor({ timeout: 120_000 });
  await page.keyboard.press('F1');
  await page.locator('.quick-input-widget input[type="text"]').fill(`>${SHOW_RUNNING_EXTENSIONS}`);
  await page.locator('.quick-input-list').getByText(SHOW_RUNNING_EXTENSIONS).click();
  const ms = await readActivationMs(page);
  await page.goto('about:blank');
  await page.close();
  return ms;
}

/** Returns a function that takes the figure of the latest window. */
function timeOwnCode(extensions) {
  const installed = readdirSync(extensions).find((name) => name.includes('hd44780'));
  const inDist = (name) => join(extensions, installed, 'dist', name);
  renameSync(inDist('extension.js'), inDist('untimed.js'));
  cpSync(inRoot('test/bench/timed-entry.cjs'), inDist('extension.js'));
  return () => {
    const ms = Math.round(Number(readFileSync(inDist('own-ms'), 'utf8')));
    rmSync(inDist('own-ms'));
    return ms;
  };
}

const showTimes = (what, times) =>
  show(
    what,
    `${median(times)} ms (${Math.min(...times)} to ${Math.max(...times)}), ${(median(times) / TARGET_MS).toFixed(2)} of the budget`,
    `under ${TARGET_MS} ms`,
  );

const folder = makeTempFolder('activation');
const workspace = join(folder, 'workspace');
const script = join(workspace, 'hello.lcd');
cpSync(inRoot('examples/hello-20x4.lcd'), script);
const vsix = await packageExtension(join(folder, 'extension.vsix'));
const browser = await launchChromium();
const OPENINGS = {
  'on opening a script': (address) => async (page) => {
    await page.goto(workbenchUrl(address, workspace));
    const entry = page.locator('.explorer-folders-view').getByText(basename(script));
    await entry.waitFor({ timeout: 120_000 });
    await page.waitForTimeout(SETTLE_MS);
    await entry.click();
  },
  'as the window starts': (address) => (page) => page.goto(workbenchUrl(address, workspace, script)),
};
try {
  for (const version of CODE_SERVER_VERSIONS) {
    const { address, stop } = await startCodeServer({ vsix, folder: join(folder, version), version });
    const takeOwnMs = timeOwnCode(join(folder, version, 'extensions'));
    for (const [when, opening] of Object.entries(OPENINGS)) {
      const [reported, own] = [[], []];
      while (own.length < WINDOWS) {
        reported.push(await activationMs(await browser.newPage(), opening(address)));
        own.push(takeOwnMs());
      }
      console.log(`code-server ${version}, ${when}`);
      showTimes("  In the extension's own code", own);
      showTimes('  As VS Code reports it', reported);
    }
    await stop();
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
