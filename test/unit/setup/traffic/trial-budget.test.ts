import { expect, test } from 'vitest';
import { TrialBudget } from '../../../../extension/setup/traffic/trial-budget';

function movesAllowed(timeNs, limits, isPortPin = true) {
  const board = { timeNs, pinout: { lines: [0] }, attach() {}, isPortPin: () => isPortPin };
  const budget = new TrialBudget(board, limits);
  let moves = 0;
  for (; !budget.isSpent; moves++) budget.update([0]);
  return moves;
}

test('a trial may do less work once it is past the end of the run', () => {
  expect(movesAllowed(2, { untilNs: 1 })).toBeLessThan(movesAllowed(0, { untilNs: 1 }));
});

test('a busy processor ends a trial at the end of the run, and not before', () => {
  const limits = { untilNs: 1, hasWorkedLong: () => true };
  expect([movesAllowed(0, limits), movesAllowed(2, limits)]).toEqual([movesAllowed(0, {}), 0]);
});

test("a timer's pulses use the budget up more slowly than the program's own", () => {
  expect(movesAllowed(0, {}, false)).toBeGreaterThan(movesAllowed(0, {}));
});
