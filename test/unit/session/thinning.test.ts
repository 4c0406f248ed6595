import fc from 'fast-check';
import { expect, test } from 'vitest';
import { atOnce } from '../../../extension/common/time-slicer';
import { runInConsole } from '../../../extension/session/console';
import { drawOnSlot } from '../../../extension/session/hand-edits';
import { momentOfWrite } from '../../../extension/session/moments';
import { reportOf } from '../../../extension/views/report';
import { buildSketch } from '../../support/avr';
import { HELLO_PINS, openFile, sketchOf } from '../../support/firmware';
import { holds } from '../../support/property';
import { openPython, WITH_LCD } from '../../support/python';
import { FLAT_OUT, open, wholeState } from '../../support/run';

const cap = { transfers: 40, checkpoints: 8 };
const withSmallCaps = async (opening) => (await opening).under({ cap });
const runFor = (session, ns) =>
  session.run(session.goal('continue'), { ...FLAT_OUT, untilNs: session.display.state.timeNs + ns });

const SCRIPT = 'init\nprint "Title"\nrepeat as i {\nat 0, 1\nprint i\nrepeat 900 { wait 100us }\n}';
const PYTHON = `${WITH_LCD}key = Pin(15, Pin.IN, Pin.PULL_UP)
presses = 0
while True:
  for n in range(3000): pass
  presses += 1 - key.value()
  lcd.write(0, str(presses))
  time.sleep_ms(60)`;

const PROGRAMS = [
  ['a script', () => open(SCRIPT), undefined, 4],
  [
    'firmware',
    () => openFile(buildSketch(sketchOf('menu').folder), { pins: HELLO_PINS, module: '16x2' }),
    'D7',
    3,
  ],
  ['Python', () => openPython(PYTHON, { until: '60s' }), 'GP15', 2],
];

test.each(PROGRAMS)(
  'after thinning, every moment of %s is as it first was',
  async (_, opening, key, runs) => {
    const act = fc.record({
      ms: fc.integer({ min: 20, max: 300 }),
      kind: fc.constantFrom('nothing', 'press', 'release', 'draw', 'edit'),
      order: fc.nat(),
    });
    const acts = fc.array(act, { minLength: 12, maxLength: 16 });
    const property = fc.asyncProperty(acts, async (each) => {
      const session = await withSmallCaps(opening());
      const moments = each.map(({ ms, kind, order }) => {
        runFor(session, ms * 1e6);
        if (kind === 'draw') drawOnSlot(session, 0, order % 8, [ms % 32]);
        else if (kind === 'edit')
          session.edit(() => (session.display.state.controllers[0].ddram[12] = ms % 256));
        else if (key && kind !== 'nothing') session.input({ name: key, pressed: kind === 'press' });
        return { order, state: wholeState(session) };
      });
      expect(session.history.hasDropped).toBe(true);
      const latest = new Map(moments.map((moment) => [moment.state.position, moment]));
      for (const { order, state } of [...latest.values()].sort((a, b) => a.order - b.order)) {
        if (order % 2) atOnce(session.approach(state.position));
        session.seek(state.position);
        expect(wholeState(session)).toEqual(state);
        expect(session.history.checkpointCount).toBeLessThanOrEqual(cap.checkpoints);
      }
    });
    await holds(property, runs);
  },
);

async function oldScript() {
  const session = await withSmallCaps(open(SCRIPT));
  runFor(session, 5e9);
  return session;
}

test('a cell knows its line and its moment once its transfer has left the list', async () => {
  const session = await oldScript();
  const { place, position } = momentOfWrite(session, { controller: 0, memory: 'ddram', address: 2 });
  expect([place.line, session.history.transfers.first > 20]).toEqual([2, true]);
  session.seek(position);
  expect(reportOf(session).rows[0].trim()).toBe('Tit');
});

test('approaching a moment works in slices, and leaves the present alone', async () => {
  const session = await oldScript();
  const present = wholeState(session);
  const thinned = session.history.checkpointAt(present.position / 2).position - 1;
  const presents = Array.from(session.approach(thinned), () => wholeState(session));
  expect(presents.length).toBeGreaterThan(2);
  for (const state of presents) expect(state).toEqual(present);
  const leftOver = thinned - session.history.checkpointAt(thinned).position;
  expect(leftOver).toBeLessThanOrEqual(2 * session.source.checkpointSpacing);
});

test('Reverse Continue finds a write that has left the list, giving way all along', async () => {
  const session = await oldScript();
  session.breakpoints.setFunctions([{ id: 1, name: 'clear' }]);
  const goal = session.goal('reverse');
  let [slices, stop] = [0, undefined];
  for (; !stop; slices++) stop = session.run(goal, { untilNs: Infinity, isOver: () => true });
  expect([stop.reason, session.source.frames()[0].place.line]).toEqual(['function breakpoint', 1]);
  expect(slices).toBeGreaterThan(session.history.frontier.position / session.source.checkpointSpacing / 2);
});

test('an edit from before the list of transfers starts the list anew', async () => {
  const session = await oldScript();
  session.seek({ timeNs: 1e9 });
  const { count } = session.history.transfers;
  runInConsole(session, 'data "X"');
  const { first, end } = session.history.transfers;
  expect([first, end, session.history.transfers.wordAt(first) & 0xff]).toEqual([count, count + 1, 0x58]);
});
