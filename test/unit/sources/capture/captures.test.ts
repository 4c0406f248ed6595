import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TimeSlicer } from '../../../../extension/common/time-slicer';
import { historyAsVcd } from '../../../../extension/views/replay';
import { writeSr, writeVcd } from '../../../support/capture-files';
import { holds } from '../../../support/property';
import { failure, run } from '../../../support/run';
import { disguise, EIGHT_BIT, FOUR_BIT, overI2c, startingAt, trafficOf } from '../../../support/traffic';

const BODY =
  'print "Temperature 21.5 C"\nat 0, 1\nprint "Humidity 48%"\nat 3, 2\nprint "Fan: off"\nat 0, 3\nprint "Press any key"';
const scriptFor = (bus, module = '20x4', body = BODY) => `module ${module}\nbus ${bus}\ninit\n${body}`;
const POLLED = `pace manual\nproc say(text) {\nrepeat len(text) as i {\nprint slice(text, i, 1)\nwait ready\n}\n}\nclear\nwait ready\nsay("Polling works")\nat 0, 1\nwait ready\nsay("on every byte")`;
const replay = (traffic, options) =>
  run(writeVcd(traffic), { program: 'a.vcd', module: traffic.report?.module, ...options });
const errorsIn = ({ findings }) => findings.filter(({ severity }) => severity === 'error');

describe('names', () => {
  test.each([
    [['LCD_RS', 'LCD_E', 'DB4', 'DB5', 'DB6', 'DB7']],
    [['rs', 'en', 'd4', 'd5', 'd6', 'd7']],
    [['LCD RS', 'LCD Enable', 'LCD Data 0', 'LCD Data 1', 'LCD Data 2', 'LCD Data 3']],
    [['RS (PB0)', 'E (PB1)', 'lcd_d4', 'lcd_d5', 'lcd_d6', 'lcd_d7']],
  ])('%j settle the wiring', async (channels) => {
    const traffic = await trafficOf(scriptFor(4), FOUR_BIT);
    expect(await run(writeSr({ ...traffic, channels }), { program: 'a.sr' })).toMatchObject({
      rows: traffic.report.rows,
      findings: [],
      notes: [expect.stringContaining('by name'), expect.stringContaining('20x4')],
    });
  });

  test('can be given, and a wrong one is answered with the right ones', async () => {
    const traffic = {
      ...(await trafficOf(scriptFor(4), FOUR_BIT)),
      channels: ['a', 'b', 'c', 'd', 'e', 'f'],
    };
    expect(await replay(traffic, { pins: 'rs=a,e=B,d4=c,d5=d,d6=e,d7=f' })).toMatchObject({
      rows: traffic.report.rows,
      notes: [],
    });
    expect(
      await failure(writeVcd(traffic), { program: 'a.vcd', pins: 'rs=a,e=x,d4=c,d5=d,d6=e,d7=f' }),
    ).toContain("no channel 'x'");
  });
});

describe.each([
  ['a 4-bit bus', scriptFor(4), FOUR_BIT],
  ['an 8-bit bus', scriptFor(8), EIGHT_BIT],
  ['a polled 4-bit bus', scriptFor(4, '16x2', POLLED), [...FOUR_BIT, 'RW']],
  ['a polled 8-bit bus', scriptFor(8, '16x2', POLLED), [...EIGHT_BIT, 'RW']],
  [
    'a read-back',
    scriptFor(4, '16x2', 'print "Read me back"\nat 0, 0\nrepeat 4 { read data }\nprint "-"'),
    [...FOUR_BIT, 'RW'],
  ],
  ['a 40x4', scriptFor(4, '40x4'), [...FOUR_BIT, 'E2']],
  [
    'Russian text',
    `rom cyrillic\n${scriptFor(4, '16x2', 'print "Привет, мир!"\nat 0, 1\nprint "Влажность 48%"')}`,
    FOUR_BIT,
  ],
])('%s', (_, script, channels) => {
  test.each([1, 2, 3])('is found among unrelated channels, shuffle %i', async (seed) => {
    const traffic = await trafficOf(script, channels);
    const result = await replay(disguise(traffic, seed), { module: traffic.report.module });
    expect([result.codes, errorsIn(result), result.notes]).toEqual([
      traffic.report.codes,
      [],
      [expect.stringContaining('from the traffic')],
    ]);
  });
});

describe('a backpack', () => {
  test.each([
    ['ywrobot', 0x27, ['RS', 'RW', 'E', 'on', 'D4', 'D5', 'D6', 'D7']],
    // The traffic does not show the backlight's polarity, so an lcm1602 is taken for the commoner board.
    ['ywrobot', 0x3f, ['RS', 'RW', 'E', 'off', 'D4', 'D5', 'D6', 'D7']],
    ['mjkdz', 0x20, ['D4', 'D5', 'D6', 'D7', 'E', 'RW', 'RS', 'off']],
    ['rs=P7,e=P0,d4=P4,d5=P3,d6=P2,d7=P1', 0x38, ['E', 'D7', 'D6', 'D5', 'D4', 'on', 'RW', 'RS']],
  ])('wired as %s is recognised, with or without names', async (pins, address, ports) => {
    const traffic = await trafficOf(scriptFor(4), FOUR_BIT);
    const bus = overI2c(traffic, address, ports);
    for (const capture of [bus, disguise(bus, address)]) {
      const result = await replay(capture, { module: '20x4' });
      expect([result.rows, errorsIn(result), result.notes[0]]).toEqual([
        traffic.report.rows,
        [],
        expect.stringContaining(`--i2c 0x${address.toString(16).toUpperCase()} --pins ${pins}.`),
      ]);
    }
  });
});

test('traffic that fits two wirings is not guessed at, and noise is refused', async () => {
  const digits = startingAt(
    await trafficOf(
      scriptFor(8, '16x2', 'repeat 30 as i {\nhome\nprint i * 37 % 8, i * 11 % 8, i % 7\n}'),
      EIGHT_BIT,
    ),
    9,
  );
  expect(await failure(writeVcd(disguise(digits, 1)), { program: 'a.vcd' })).toMatch(
    /more than one wiring.*\n {2}--pins .*\n {2}--pins /,
  );
  const noise = disguise({ channels: [], changes: [[0, 0]], endNs: 1e8, sampleRateHz: 1e6 }, 5);
  expect(await failure(writeVcd(noise), { program: 'a.vcd' })).toContain('No channel strobes');
});

describe('a capture that begins late', () => {
  test.each([
    [4, 24, 'at the start of a byte'],
    [4, 25, 'half-way through a byte'],
    [8, 12, 'an 8-bit bus'],
  ])('on bus %i at strobe %i is read as %s', async (bus, strobe, assumed) => {
    const late = startingAt(await trafficOf(scriptFor(bus), bus === 4 ? FOUR_BIT : EIGHT_BIT), strobe);
    const result = await replay(late);
    const rows = ['', 'Humidity 48%', '░░░Fan: off', 'Press any key'].map((row) => row.padEnd(20, '░'));
    expect(result).toMatchObject({
      rows,
      findings: [],
      notes: [expect.anything(), expect.stringContaining(assumed)],
    });
    expect(result.unknown[2].slice(2, 4)).toEqual([true, false]);
    expect((await run(result.session.facts.listing.script())).rows).toEqual(
      rows.map((row) => row.replaceAll('░', ' ')),
    );
  });

  test('can have its wiring found too', async () => {
    const late = startingAt(
      await trafficOf(scriptFor(4, '20x4', `repeat 3 {\nat 0, 0\n${BODY}\n}`), FOUR_BIT),
      31,
    );
    expect((await replay(disguise(late, 7), { module: '20x4' })).rows[0]).toBe('Temperature 21.5 C░░');
  });
});

test('a limit is reported only when it is broken whatever the sampling error', async () => {
  const traffic = await trafficOf(
    `${scriptFor(8, '16x2', 'wait 1ms')}\npins RS=1 DB=0x41\nwait 1us\npins E=1\nwait 200ns\npins E=0`,
    EIGHT_BIT,
  );
  const sampledAt = async (sampleRateHz) =>
    (await run(writeSr({ ...traffic, sampleRateHz }), { program: 'a.sr' })).rules;
  expect([await sampledAt(1e8), await sampledAt(1e7)]).toEqual([['bus-timing'], []]);
});

describe('a recorded read', () => {
  const script = scriptFor(8, '16x2', 'print "AB"\nat 0, 0\nread data\nread status');

  test('that differs from the model is shown', async () => {
    const traffic = await trafficOf(script, [...EIGHT_BIT, 'RW']);
    const [rs, enable, d0, rw] = [1, 2, 1 << 6, 1 << 10];
    const changes = traffic.changes.map(([timeNs, levels]) => [
      timeNs,
      (levels & (rs | enable | rw)) === (rs | enable | rw) ? levels ^ d0 : levels,
    ]);
    const { notes, session } = await replay({ ...traffic, changes });
    expect(notes.at(-1)).toContain('1 read: see line 12');
    expect(session.facts.listing.text().split('\n')[11]).toMatch(
      /^read data .*the capture read 0x40, the model gives 0x41/,
    );
  });

  test('of BF lets a quick module be quick', async () => {
    const traffic = await trafficOf(scriptFor(8, '16x2', POLLED), [...EIGHT_BIT, 'RW']);
    const result = await replay(traffic, { oscillator: 190 });
    expect([result.rows, errorsIn(result)]).toEqual([traffic.report.rows, []]);
  });
});

describe('export', () => {
  const statements = [
    'print "Ab"',
    'clear',
    'nibble data 4',
    'pace manual',
    'pace auto',
    'wait 45us',
    'wait 30ms',
    'select both',
    'select 2',
    'at 7, 1',
    'shift display left',
    'cmd 0x41',
    'read data',
    'init',
    'bus 4',
    'bus 8',
    'pins RS=1 E=1\npins E=0',
    'backlight off',
  ];
  const vcdOf = (session) => new TimeSlicer().finish(historyAsVcd(session));

  test('and replay of any run give the same state, and so does its script', async () => {
    await holds(
      fc.asyncProperty(
        fc.array(fc.constantFrom(...statements), { maxLength: 25, size: 'max' }),
        async (lines) => {
          const original = await run(`module WH4004A-YGH-CT\n${lines.join('\n')}\nhome`);
          const replayed = await run(await vcdOf(original.session), { program: 'run.vcd' });
          const stateOf = ({ module, rows, cursor, controllers }) => ({ module, rows, cursor, controllers });
          expect(stateOf(replayed)).toEqual(stateOf(original));
          expect(stateOf(await run(replayed.session.facts.listing.script()))).toEqual(stateOf(original));
        },
      ),
    );
  });

  test('is read by sigrok, whose own conversion replays to the same screen', async () => {
    const original = await run(scriptFor(4));
    const folder = mkdtempSync(join(tmpdir(), 'export-'));
    writeFileSync(join(folder, 'run.vcd'), await vcdOf(original.session));
    const converted = execFileSync('sigrok-cli', ['-i', join(folder, 'run.vcd'), '-O', 'vcd']);
    rmSync(folder, { recursive: true });
    expect((await run(converted, { program: 'back.vcd' })).rows).toEqual(original.rows);
  });
});
