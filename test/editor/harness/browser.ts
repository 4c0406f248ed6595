import { launchChromium } from '../../../scripts/lib/chromium.mjs';
import { workbenchUrl } from '../../../scripts/lib/code-server.mjs';

export async function openBrowserWindow(address: string, workspace: string) {
  const browser = await launchChromium();
  const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
  await page.goto(workbenchUrl(address, workspace));
  const close = async () => {
    // Leaving the page ends its extension host. A dropped connection would keep it running for hours.
    page.on('dialog', (dialog) => dialog.accept());
    await page.goto('about:blank').finally(() => browser.close());
  };
  return { page, close };
}
