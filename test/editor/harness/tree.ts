// VS Code's trees hold only the rows in view, in elements that are reused in any order.
import type { Locator } from 'playwright-core';

export function readRowsInView(tree: Locator) {
  return tree.locator('.monaco-list-row').evaluateAll((rows: HTMLElement[]) =>
    rows
      .map((row) => ({
        index: Number(row.dataset.index),
        level: Number(row.ariaLevel),
        label: row.ariaLabel ?? '',
        text: row.innerText.trim(),
        isCollapsed: row.ariaExpanded === 'false',
        isResult: row.querySelector('.evaluation-result') !== null,
      }))
      .sort((a, b) => a.index - b.index),
  );
}

export async function readAllRows(tree: Locator) {
  await tree.press('End');
  const count = ((await readRowsInView(tree)).at(-1)?.index ?? -1) + 1;
  await tree.press('Home');
  const rows = await readRowsInView(tree);
  for (let page = 0; page < count && rows.length < count; page++) {
    await tree.press('PageDown');
    for (const row of await readRowsInView(tree)) rows[row.index] = row;
  }
  return rows;
}

export async function expandRow(tree: Locator, index: number) {
  await tree.press('Home');
  for (let row = 0; row < index; row++) await tree.page().keyboard.press('ArrowDown');
  await tree.press('ArrowRight');
}
