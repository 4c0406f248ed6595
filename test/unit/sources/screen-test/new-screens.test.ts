import { expect, test } from 'vitest';
import { differenceOf, findNewScreens } from '../../../../extension/sources/screen-test/new-screens';
import { memoryFiles } from '../../../support/run';

const PROGRAM =
  'init\nrepeat 3 as page {\n at 0, 0\n print "Side ", page\n at 0, 1\n print "n=", page\n wait 1s\n}';

async function changesOf(lines, others = {}) {
  const files = memoryFiles({
    '/a.lcd': PROGRAM,
    '/a.test.lcd': ['program "a.lcd"', ...lines].join('\r\n'),
    ...others,
  });
  const changes = await findNewScreens({ program: '/a.test.lcd' }, files, {});
  return changes.map(
    ({ at, old, text, stillFails }) => `${at.file}:${at.line} ${old} ${text}${stillFails ? ' fails' : ''}`,
  );
}

test('the rows behind each wait that runs out are found, in included files too', async () => {
  const lines = ['wait until row 0 "Page 0" within 500ms', 'expect row 1 "n=0"', 'include "more.lcd"'];
  const more = 'wait until row 0 "Page 1" within 1200ms\nexpect row 1 "m=1"';
  expect(await changesOf(lines, { '/more.lcd': more })).toEqual([
    '/a.test.lcd:2 "Page 0" "Side 0"',
    '/more.lcd:1 "Page 1" "Side 1"',
    '/more.lcd:2 "m=1" "n=1"',
  ]);
});

test('a line that meets several screens is marked, since no text mends it', async () => {
  expect(await changesOf(['wait 500ms', 'repeat 2 {', 'expect row 0 "Page"', 'wait 1s', '}'])).toEqual([
    '/a.test.lcd:4 "Page" "Side 0" fails',
  ]);
});

test('one changed label is one difference, whatever stands beside it', () => {
  const label = differenceOf({ old: '"Fan above    2/3"', text: '"Fan over     2/3"' });
  expect(differenceOf({ old: '"Fan above 28"', text: '"Fan over 28"' })).toBe(label);
  expect(differenceOf({ old: '"Fan above 28"', text: '"Fan over 29"' })).not.toBe(label);
});
