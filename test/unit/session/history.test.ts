import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadProgram } from '../../../extension/script/program';
import { BusView } from '../../../extension/views/bus-view';
import { runInConsole } from '../../../extension/session/console';
import { HISTORY_CAP } from '../../../extension/session/history';
import { momentOfFinding, momentOfWrite } from '../../../extension/session/moments';
import { PREVIEW_STEPS, runPreview } from '../../../extension/sources/script/preview';
import { reportOf } from '../../../extension/views/report';
import { waveformOf } from '../../../extension/views/waveform';
import { holds } from '../../support/property';
import { move, open, run, wholeState } from '../../support/run';

const STATEMENTS = [
  'print "Ab", n',
  'n += 1',
  'clear',
  'nibble data 4',
  'pace manual',
  'pace auto',
  'wait 45us',
  'wait 3s',
  'select both',
  'at n % 40, n % 4',
  'shift display left',
  'cmd 0x41',
  'data "é", 3',
  'n = n + read data',
  'twice(n)',
  'expect n < 3',
  'repeat 700 { n = n + 1 }',
];

const scriptOf = (lines) =>
  `module 40x4\nbus 4\nlet n = 0\nproc twice(k) {\nrepeat 2 as i { print k + i }\n}\ninit\n${lines.join('\n')}`;
const anyScript = fc
  .array(fc.constantFrom(...STATEMENTS), { minLength: 3, maxLength: 25, size: 'max' })
  .map(scriptOf);
const anyWalk = fc.array(
  fc.constantFrom('over', 'over', 'over', 'in', 'out', 'transfer', 'back', 'back', 'reverse', 'continue'),
  { maxLength: 40, size: 'max' },
);

test('any walk forward and back equals a straight run to the same place', async () => {
  await holds(
    fc.asyncProperty(anyScript, anyWalk, async (script, walk) => {
      const walked = await open(script);
      walked.breakpoints.stopOn = ['error'];
      for (const step of walk) move(walked, step);
      const straight = await open(script);
      while (straight.source.position < walked.source.position) straight.source.advance();
      expect(wholeState(walked)).toEqual(wholeState(straight));
    }),
  );
});

test('Step Back undoes Step Over, stop for stop', async () => {
  await holds(
    fc.asyncProperty(anyScript, async (script) => {
      const session = await open(`${script}\nhome`.replace(/repeat 700.*/g, 'home'));
      const stops = [];
      do stops.push(wholeState(session));
      while (move(session, 'over').reason === 'step');
      session.seek(stops.at(-1).position);
      for (const expected of stops.toReversed().slice(1)) {
        move(session, 'back');
        expect(wholeState(session)).toEqual(expected);
      }
    }),
    25,
  );
});

describe('an edit', () => {
  const script = 'init\nprint "a"\nprint "b"\nprint "c"\nhome';

  test('in the past starts a new future', async () => {
    const session = await open(script);
    for (const step of ['over', 'over', 'over', 'over', 'back', 'back']) move(session, step);
    runInConsole(session, 'print "-"');
    expect(session.history.frontier.position).toBe(session.source.position);
    move(session, 'continue');
    expect(reportOf(session).rows[0].trim()).toBe('a-bc');
  });

  test('is not in the past before it, and is met again on the way forward', async () => {
    const session = await open(script);
    for (const step of ['over', 'over']) move(session, step);
    runInConsole(session, "ddram[5] = 'X'");
    move(session, 'back');
    expect(reportOf(session).rows[0].trim()).toBe('');
    move(session, 'continue');
    expect(reportOf(session).rows[0].trim()).toBe('abc  X');
  });
});

test('past the cap the oldest transfers leave the list, the user is told once, and the start can be reached', async () => {
  const session = await open(
    `init\nrepeat ${HISTORY_CAP.transfers / 1000 + 20} { data "${' '.repeat(1000)}" }\nhome`,
  );
  move(session, 'continue');
  const { first, end } = session.history.transfers;
  expect([first > 0, end - first <= HISTORY_CAP.transfers + 4096]).toEqual([true, true]);
  expect(session.logged).toEqual([expect.stringContaining('history is full')]);
  session.seek(0);
  expect(session.history.transfers.count).toBe(0);
});

describe('going to the cause', () => {
  test('finds the line that last wrote a cell, Clear included', async () => {
    const { session } = await run('init\nprint "abc"\nat 1, 0\nprint "X"');
    const lineOf = (address) =>
      momentOfWrite(session, { controller: 0, memory: 'ddram', address })?.place.line;
    expect([0, 1, 2, 3].map(lineOf)).toEqual([2, 4, 2, 1]);
    expect(momentOfWrite(session, { controller: 0, memory: 'cgram', address: 0 })).toBeUndefined();
    session.seek(momentOfWrite(session, { controller: 0, memory: 'ddram', address: 0 }).position);
    expect([reportOf(session).rows[0].trim(), session.source.frames()[0].place.line]).toEqual(['a', 2]);
  });

  test('finds the moment of each kind of finding', async () => {
    const { session } = await run('cmd 0x38\ndata "A"\nwait 1ms\nexpect ac == 9\nhome');
    const lines = session
      .listFindings()
      .map(({ key }) => momentOfFinding(session, key).position)
      .map((position) => {
        session.seek(position);
        return session.source.frames()[0].place.line;
      });
    expect(lines).toEqual([2, 4]);
  });
});

describe('the bus view', () => {
  const script =
    'module 16x2\nbus 4\ninit\nprint "Hi"\nclear\npace manual\nwait 1ms\ndata "T"\nwait 2ms\npins RS=1 DB=0x40\nwait 1us\npins E=1\nwait 100ns\npins E=0\nwait 1us\nnibble data 1';

  test('lists decoded transfers, and filters them', async () => {
    const bus = new BusView((await run(script)).session);
    const texts = (filter) => bus.page(filter, 0, 50).rows.map(({ text }) => text);
    expect(texts('line:4')).toEqual(["Write 'H' at DDRAM 0x00", "Write 'i' at DDRAM 0x01"]);
    expect(texts('lost')).toEqual(['Nibble 0x5', 'Nibble 0x4']);
    expect(texts('cmd -function -display')).toEqual(['Clear', 'Entry Mode: increment, no shift', 'Clear']);
    expect(bus.page('', null, 4)).toMatchObject({ total: 15, start: 11, present: 14 });
  });

  test('gives the waveform with its busy period and broken limit, and leaves the present alone', async () => {
    const { session } = await run(script);
    const before = wholeState(session);
    const written = waveformOf(session, 9);
    const falls = written.edges.filter(
      ({ pins }, index) => !(pins & 0x400) && written.edges[index - 1]?.pins & 0x400,
    );
    expect(falls.map(({ pins }) => pins & 0x1f0)).toEqual([0x140, 0x180]);
    expect(written.busy.at(-1)).toEqual({
      of: 'this',
      fromNs: written.timeNs,
      untilNs: written.timeNs + 37_000,
    });
    expect(waveformOf(session, 12).faults).toMatchObject([{ rule: 'write-while-busy' }]);
    const [short] = waveformOf(session, 14).faults;
    expect([short.rule, short.untilNs - short.fromNs]).toEqual(['bus-timing', 100]);
    expect(wholeState(session)).toEqual(before);
  });
});

describe('the preview', () => {
  const previewOf = async (script) =>
    runPreview(await loadProgram('a.lcd', async () => script), { program: 'a.lcd' }, () => false);

  test("shows the state after the cursor's line, on its first turn", async () => {
    const preview = await previewOf(
      'proc p() {\nprint "p"\nprint "q"\n}\ninit\nrepeat 2 as i {\nprint i\n}\n\np()',
    );
    const at = (line) => [preview.showLine('a.lcd', line), reportOf(preview.session).rows[0].trim()];
    expect([7, 10, 2, 5, 1].map(at)).toEqual([
      [7, '0'],
      [10, '01pq'],
      [2, '01p'],
      [5, ''],
      [0, '█'.repeat(20)],
    ]);
  });

  test('gives up on an endless script', async () => {
    const { stop, session } = await previewOf('init\nrepeat { home }');
    expect([stop, session.source.position <= PREVIEW_STEPS + 2]).toEqual([undefined, true]);
  });
});
