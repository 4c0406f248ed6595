// How long the panel takes to repaint a 40x4 in Chromium when every cell has changed.
import { existsSync } from 'node:fs';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';

const TARGET_MS = 4;
const SYSTEM_CHROMIUM = '/usr/bin/chromium';

interface Result {
  width: number;
  height: number;
  panelMs: number;
  naiveMs: number;
}

async function main(): Promise<void> {
  const { outputFiles } = await build({
    entryPoints: ['webview/bench/repaint.ts'],
    bundle: true,
    format: 'iife',
    globalName: 'bench',
    write: false,
  });
  const browser = await chromium.launch({
    executablePath: existsSync(SYSTEM_CHROMIUM) ? SYSTEM_CHROMIUM : undefined,
  });
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    // Three pixels a dot fill a panel 1,000 pixels wide; six fill the same panel on a high-density screen.
    for (const dotPitchPx of [3, 6]) {
      const { width, height, panelMs, naiveMs } = await page.evaluate<Result>(`bench.measure(${dotPitchPx})`);
      console.log(
        `40x4 repaint at ${width}x${height} px: median ${panelMs.toFixed(2)} ms (target under ${TARGET_MS} ms), ` +
          `${(panelMs / naiveMs).toFixed(2)} of the ${naiveMs.toFixed(2)} ms that a rectangle for each dot takes`,
      );
    }
  } finally {
    await browser.close();
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
