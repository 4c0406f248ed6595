import { expect, test } from 'vitest';
import { spellRestingChoices, withChoices } from '../../../extension/common/resting-choices';

test("resting levels from the panel are added to a launch's parts", () => {
  const rests = spellRestingChoices(new Map(Object.entries({ D2: 'high', PB3: 'low' })));
  expect(withChoices({ module: '16x2', parts: ['ds1307'] }, { module: '20x4', rests })).toEqual({
    module: '20x4',
    parts: ['ds1307', 'button pin=D2 rests=high name=D2', 'button pin=PB3 rests=low name=PB3'],
  });
});

test('a launch with no choices stays as it is', () => {
  expect(withChoices({ program: 'a.ino' }, {})).toStrictEqual({ program: 'a.ino' });
});
