import { expect, test } from 'vitest';
import { Checks } from '../../../extension/checks/checks';
import { Origins } from '../../../extension/checks/origins';
import { saveFlat } from '../../../extension/common/snapshot';
import { findModule } from '../../../extension/display/catalogue';
import { Display } from '../../../extension/display/display';
import { BACKLIGHT, E1, RS } from '../../../extension/display/pins';
import { momentOfWrite } from '../../../extension/session/moments';
import { Output } from '../../../extension/session/output';
import { Session } from '../../../extension/session/session';
import { unpack } from '../../../extension/session/transfer-log';
import { reportOf } from '../../../extension/views/report';
import { move } from '../../support/run';

const FILE = 'main.c';
const instruction = (display, byte) => ({ display, pins: byte, afterNs: 50e6 });
const letter = (display, text, afterNs = 50e6) => ({ display, pins: RS | text.charCodeAt(0), afterNs });

/** A line for each transfer. The last comes 10 µs into the 37 µs that the second display needs for the one before. */
const LINES = [
  ...[0x38, 0x0c].flatMap((byte) => [instruction(0, byte), instruction(1, byte)]),
  letter(0, 'A'),
  letter(1, 'x'),
  letter(0, 'B'),
  letter(1, 'y'),
  letter(1, 'z', 10e3),
];

function openTwoDisplays() {
  const origins = new Origins();
  const displays = ['16x2', '20x4'].map((size) => {
    const display = new Display(findModule(size));
    return { display, checks: new Checks(display, [], origins) };
  });
  const state = { position: 0, timeNs: 0 };
  const source = {
    checkpointSpacing: 2,
    advancesPerMs: 1,
    boundary: 'line',
    get position() {
      return state.position;
    },
    get ended() {
      return state.position === LINES.length;
    },
    advance() {
      const { display: index, pins, afterNs } = LINES[state.position++];
      const { display } = displays[index];
      display.origin = origins.idOf(FILE, state.position);
      state.timeNs += afterNs;
      for (const enable of [0, E1, 0]) display.drive(BACKLIGHT | pins | enable, (state.timeNs += 1000));
    },
    save: () => saveFlat([state]),
    beginStep: () => () => true,
  };
  return new Session({ program: FILE, displays, source, output: new Output(() => undefined) });
}

const topRows = (session) => session.displays.map((display) => reportOf(session, display).rows[0].trimEnd());
const lostLines = (session) =>
  reportOf(session).findings.flatMap(({ rule, line }) => (rule === 'write-while-busy' ? line : []));

test('each display has its own glass, and the run has one time, one list of transfers and all the findings', () => {
  const session = openTwoDisplays();
  move(session, 'continue');
  expect(topRows(session)).toEqual(['AB', 'xy']);
  expect(session.displays.map((display) => reportOf(session, display).rows.length)).toEqual([2, 4]);
  expect(session.timeNs).toBe(8 * 50e6 + 10e3 + 9 * 3000);
  expect(lostLines(session)).toEqual([9]);
  const logged = LINES.map((_, index) => unpack(session.history.transfers.wordAt(index)).display);
  expect(logged).toEqual(LINES.map(({ display }) => display));
  const cell = { controller: 0, memory: 'ddram', address: 1 };
  expect([0, 1].map((display) => momentOfWrite(session, cell, display).place.line)).toEqual([7, 8]);
});

test('going back restores both displays and their findings', () => {
  const session = openTwoDisplays();
  move(session, 'continue');
  expect(session.history.checkpointCount).toBeGreaterThan(3);
  move(session, 'back');
  expect([topRows(session), lostLines(session)]).toEqual([['AB', 'xy'], []]);
  move(session, 'back');
  expect(topRows(session)).toEqual(['AB', 'x']);
  session.seek(5);
  expect(topRows(session)).toEqual(['A', '']);
  move(session, 'continue');
  expect([topRows(session), lostLines(session)]).toEqual([['AB', 'xy'], [9]]);
});

test('a watched cell and an error of the second display stop the run', () => {
  const session = openTwoDisplays();
  session.breakpoints.setData('client', [{ id: 1, dataId: 'ddram[1]', display: 1 }]);
  expect([move(session, 'continue').reason, session.source.position]).toEqual(['data breakpoint', 8]);
  session.breakpoints.stopOn = ['error'];
  expect(move(session, 'continue').finding.rule).toBe('write-while-busy');
});
