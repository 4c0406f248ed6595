// The list of what one `npm test` skipped. It is a file, since vitest's workers add to it.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { howToGet } from './test-tools.mjs';

export function noteSkipped(tool, what) {
  if (process.env.LCD_SKIPPED) appendFileSync(process.env.LCD_SKIPPED, `${JSON.stringify([tool, what])}\n`);
}

/** A paragraph for each missing tool. */
export function describeSkipped(file) {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n') : [];
  const entries = [...new Set(lines)].sort().map((line) => JSON.parse(line));
  return [...new Set(entries.map(([tool]) => tool))].map((tool) =>
    [
      `Skipped, since ${tool} is missing. ${howToGet(tool)}`,
      ...entries.filter(([each]) => each === tool).map(([, what]) => `  ${what}`),
    ].join('\n'),
  );
}
