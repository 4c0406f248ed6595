import { describe, expect, test } from 'vitest';
import { TimeSlicer } from '../../../extension/common/time-slicer';
import { runInConsole } from '../../../extension/session/console';
import { drawOnSlot } from '../../../extension/session/hand-edits';
import { replay } from '../../../extension/session/replay';
import { reportOf } from '../../../extension/views/report';
import { buildSketch } from '../../support/avr';
import { HELLO_PINS, openFile, sketchOf } from '../../support/firmware';
import { FLAT_OUT, open, wholeState } from '../../support/run';

const runTo = (session, seconds) =>
  session.run(session.goal('continue'), { ...FLAT_OUT, untilNs: seconds * 1e9 });

async function reload(from, opening, to = {}) {
  const fresh = await opening;
  const before = wholeState(from);
  const { timeNs } = from.display.state;
  await replay(fresh, { timeNs, inputs: from.inputs, from, ...to }, new TimeSlicer());
  expect(wholeState(from)).toEqual(before);
  return fresh;
}

describe('idle stretches', () => {
  const idle = sketchOf('idle');
  const openIdle = (defines = '') =>
    openFile(buildSketch(idle.folder, { defines }), { pins: HELLO_PINS, module: '16x2' });

  /** Presses the key at those seconds, and reloads at the last. */
  async function reloadAfter(presses, endSeconds, { defines, line } = {}) {
    const old = await openIdle();
    for (const seconds of presses)
      for (const pressed of [true, false]) {
        runTo(old, seconds + (pressed ? 0 : 0.15));
        old.input({ name: 'D7', pressed });
      }
    runTo(old, endSeconds);
    const fresh = await reload(old, openIdle(defines), {
      line: line && { file: idle.path, line: idle.lineOf(line) },
    });
    return {
      rows: reportOf(fresh).rows.map((row) => row.trim()),
      seconds: Math.round(fresh.display.state.timeNs / 1e9),
      isNoted: fresh.logged.some((text) => text.includes('the replay left out')),
    };
  }

  test('are shortened before and after a press, and a note says so', async () => {
    const { rows, seconds, isNoted } = await reloadAfter([8], 16, { line: 'delay(100)' });
    expect([rows, seconds <= 7, isNoted]).toEqual([['Page 1', ''], true, true]);
  });

  test('are kept where a later screen shows the time', async () => {
    expect(await reloadAfter([1, 12.2], 13)).toEqual({ rows: ['Page 2', '12'], seconds: 13, isNoted: false });
  });

  test('are kept where the edit has put a clock on the glass', async () => {
    const reloaded = await reloadAfter([], 9.4, { defines: '-DCLOCK' });
    expect(reloaded).toEqual({ rows: ['Page 0', '9'], seconds: 9, isNoted: false });
  });

  test('keep a time-out that changed the glass', async () => {
    expect((await reloadAfter([0.3, 0.6, 0.9], 25)).rows).toEqual(['Page 0', '']);
  });

  test('keep a time-out that only changed what the next press did', async () => {
    expect((await reloadAfter([0.3, 0.6, 0.9, 1.2, 22], 23)).rows).toEqual(['Page 4', '']);
  });
});

describe('changes made by hand', () => {
  const scriptWith = (dots, first = '') =>
    open(`glyph dash {\n${dots}\n}\ninit\n${first}\nprint dash\nrepeat { wait 10ms }`);
  const topRows = (session) => [...session.display.state.controllers[0].cgram.subarray(0, 2)];

  async function drawnOn() {
    const session = await scriptWith('#####');
    runTo(session, 0.5);
    for (const second of [1, 3]) drawOnSlot(session, 0, 0, [31, second]);
    return session;
  }

  test('a drawing outlasts one reload after another', async () => {
    const once = await reload(await drawnOn(), scriptWith('#####', 'print "a"'));
    const twice = await reload(once, scriptWith('#####', 'print "b"'));
    expect([topRows(once), topRows(twice)]).toEqual([
      [31, 3],
      [31, 3],
    ]);
    expect(twice.logged).toEqual([expect.stringContaining('CGRAM slot 0 was kept')]);
  });

  test('a drawing outlasts a build that fails before its glyphs', async () => {
    const failed = await reload(await drawnOn(), scriptWith('#####', 'at 0, 9'));
    expect(topRows(await reload(failed, scriptWith('#####'), { timeNs: 0.5e9 }))).toEqual([31, 3]);
  });

  test('a glyph that the source has changed replaces the drawing, with a note', async () => {
    const fresh = await reload(await drawnOn(), scriptWith('#...#'));
    expect(topRows(fresh)).toEqual([17, 0]);
    expect(fresh.logged).toEqual([expect.stringContaining('replaces your drawing')]);
  });

  test('a change in the Debug Console is named', async () => {
    const old = await scriptWith('#####');
    runTo(old, 0.5);
    runInConsole(old, 'ddram[3] = 65');
    const fresh = await reload(old, scriptWith('#####'));
    expect(fresh.logged).toEqual([
      expect.stringContaining("1 change that you made by hand: 'ddram[3] = 65'"),
    ]);
  });
});
