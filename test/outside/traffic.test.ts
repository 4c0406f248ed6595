import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run } from '../support/run';

const expected = JSON.parse(readFileSync('../shared/captures/expected.json', 'utf8'));

test.each(readdirSync('../shared/traffic'))('%s ends on the recorded screen, with no error', async (name) => {
  const { codes, findings } = await run(readFileSync(`../shared/traffic/${name}`));
  expect(codes).toEqual(expected[name.replace('.lcd', '')].codes);
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
});
