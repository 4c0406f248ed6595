import { inRoot, readJson } from './project.mjs';

export const SHOW_RUNNING_EXTENSIONS = 'Developer: Show Running Extensions';

/** Waits until that command's list has the extension as activated, and gives the milliseconds that it took. */
export async function readActivationMs(page) {
  const { displayName } = readJson(inRoot('package.json'));
  const size = page.viewportSize();
  // The list draws only the rows in view, and the quickest extensions come last.
  await page.setViewportSize({ ...size, height: 2400 });
  const figure = await page
    .locator('.runtime-extensions-editor .monaco-list-row', { hasText: displayName })
    .getByText(/Activation: \d+ms/)
    .textContent({ timeout: 60_000 });
  await page.setViewportSize(size);
  return Number(/\d+/.exec(figure));
}
