import { expect, test } from 'vitest';
import { readCase } from '../../../support/cases';
import { runFile } from '../../../support/firmware';

const FOLDER = 'test/firmware/wiring-search';
const PORT_A = 'd0=PA0,d1=PA1,d2=PA2,d3=PA3,d4=PA4,d5=PA5,d6=PA6,d7=PA7';
const FOUR_LINES = 'rs=PA4,rw=PA5,e=PA6,d4=PA0,d5=PA1,d6=PA2,d7=PA3';

async function expectToWork(name, options) {
  const { program, rows } = readCase(FOLDER, name);
  const result = await runFile(program, { until: '200ms', ...options });
  expect(rows.map(([row]) => [row, result.rows[row].trimEnd()])).toEqual(rows);
  // The set-up of the driver on four lines does depend on a cold start.
  expect(
    result.findings.filter(({ severity, rule }) => severity !== 'info' && rule !== 'warm-reset'),
  ).toEqual([]);
  return result.session.facts.setup;
}

test.each([
  ['busy-flag-first.c', `rs=PB0,rw=PB1,e=PB2,${PORT_A}`],
  ['busy-flag-first-pulled-up.c', `rs=PB0,rw=PB1,e=PB2,${PORT_A}`],
  ['busy-flag-four-bits.c', FOUR_LINES],
  ['both-halves-at-once.c', `rs=PB0,rw=PB1,e=PB2,e2=PB3,${PORT_A}`],
])('the wiring of %s is found, and is no mismatch when it is given', async (name, pins) => {
  expect((await expectToWork(name, {})).wiring.value).toBe(pins);
  await expectToWork(name, { pins });
});

test('both controllers of a given 40x4 are set up by one strobe', async () => {
  await expectToWork('both-halves-at-once.c', { module: '40x4' });
});

test('a driver that polls a module with R/W on ground loses strobes all through its set-up, and is told why', async () => {
  const { program } = readCase(FOLDER, 'busy-flag-four-bits.c');
  const { findings } = await runFile(program, { until: '100ms', pins: FOUR_LINES.replace('rw=PA5,', '') });
  expect(findings).toContainEqual(
    expect.objectContaining({ rule: 'wiring-mismatch', message: expect.stringContaining('R/W on PA5') }),
  );
});
