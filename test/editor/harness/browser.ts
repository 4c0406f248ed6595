import { type BrowserContext, chromium } from 'playwright-core';
import { chromiumOptions } from '../../../scripts/lib/chromium.mjs';
import { workbenchUrl } from '../../../scripts/lib/code-server.mjs';

export interface Served {
  address: string;
  userData: string;
  browserProfile: string;
}

/**
 * Runs in each frame. VS Code 1.100 puts a webview's id into the address of the service worker that all webviews share.
 * So a new webview replaces that worker, and a request to the old one hangs for 30 seconds. Later versions leave it out.
 */
function keepOneServiceWorker() {
  if (!location.pathname.endsWith('/webview/browser/pre/index.html')) return;
  const encode = encodeURI;
  window.encodeURI = (uri) => encode(uri.replace(/^(service-worker\.js\?.*)&id=[^&]*/, '$1'));
}

/** With a profile on disk, the workbench's code is fetched and compiled once for all windows. */
async function launch(profile: string) {
  const context = await chromium.launchPersistentContext(profile, {
    ...chromiumOptions(),
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await context.addInitScript(keepOneServiceWorker);
  return context;
}

/** The browser ends with the worker that runs the test files. */
let browser: Promise<BrowserContext> | undefined;

export async function openBrowserWindow({ address, browserProfile }: Served, workspace: string) {
  const context = await (browser ??= launch(browserProfile));
  const page = await context.newPage();
  // VS Code keeps its layout, theme and recent commands in the browser, and no file may inherit another's.
  const devTools = await context.newCDPSession(page);
  await devTools.send('Storage.clearDataForOrigin', {
    origin: address,
    storageTypes: 'indexeddb,local_storage',
  });
  await devTools.detach();
  await page.goto(workbenchUrl(address, workspace));
  const close = async () => {
    // Leaving the page ends its extension host. A dropped connection would keep it running for hours.
    page.on('dialog', (dialog) => dialog.accept());
    await page.goto('about:blank').finally(() => page.close());
  };
  return { page, close };
}
