import { findOnPath } from './commands.mjs';

export const findChromium = () =>
  process.env.LCD_CHROMIUM || findOnPath('chromium', 'chromium-browser', 'google-chrome');

/** A headless Chromium that reaches loopback only, so that no test depends on the network. */
export function chromiumOptions() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('Chromium is not on PATH. Install it, or name it in LCD_CHROMIUM.');
  return {
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  };
}

export async function launchChromium() {
  const { chromium } = await import('playwright-core');
  return chromium.launch(chromiumOptions());
}
