import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run } from '../support/run';

test.each(readdirSync('../shared/faults'))('%s raises the finding in its header', async (name) => {
  const script = readFileSync(`../shared/faults/${name}`, 'utf8');
  expect((await run(script)).rules).toContain(/finding: (\S+)/.exec(script)[1]);
});
