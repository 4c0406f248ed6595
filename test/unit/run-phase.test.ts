import { expect, test } from 'vitest';
import { nextState, READY } from '../../extension/session/run-state';
import { phaseView } from '../../extension/views/run-phase';

test('the panel shows a failed build until a later build has succeeded', () => {
  const failed = nextState(READY, { type: 'notLoaded', problem: 'a.ino did not build.' });
  const problemWhile = (load) => phaseView(nextState(failed, { type: 'loading', load })).problem;
  expect([problemWhile('building'), problemWhile('replaying')]).toEqual(['a.ino did not build.', '']);
});
