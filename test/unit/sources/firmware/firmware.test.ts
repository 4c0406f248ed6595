import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BACKLIGHT } from '../../../../extension/display/pins';
import { momentOfWrite } from '../../../../extension/session/moments';
import { reportOf } from '../../../../extension/views/report';
import { waveformOf } from '../../../../extension/views/waveform';
import { buildSketch, compile, toHex } from '../../../support/avr';
import { HELLO_PINS, openFile, runFile, sketchOf, wiredScreen, WIRINGS } from '../../../support/firmware';
import { holds } from '../../../support/property';
import { failure, move, run, wholeState } from '../../../support/run';
import { needs } from '../../../support/needs';

const hello = sketchOf('hello');
const faulty = sketchOf('faulty');
const HELLO_SCREEN = ['Hello, AVR', '-7deg     2'];

test.each(WIRINGS)('a sketch works on %s', async (_, defines, options) => {
  const { text, findings, session } = await runFile(buildSketch('test/firmware/wirings', { defines }), {
    ...options,
    until: '400ms',
  });
  expect([text, findings]).toEqual([wiredScreen(defines), []]);
  expect(session.display.state.pins & BACKLIGHT).toBe(BACKLIGHT);
});

// An LCM1602's traffic is that of the common backpack with its backlight off.
const TOLD_APART = WIRINGS.filter(([name]) => name !== 'an LCM1602');

test.each(TOLD_APART)('the wiring of %s is found unaided', async (_, defines) => {
  const { text, findings, notes } = await runFile(buildSketch('test/firmware/wirings', { defines }), {
    until: '400ms',
  });
  expect([text, findings, notes]).toEqual([
    wiredScreen(defines),
    [],
    [expect.stringContaining('Wiring found from the traffic')],
  ]);
});

test('a Wokwi diagram beside the build gives the module and the wiring', async () => {
  const wires = Object.entries({ RS: 12, E: 11, D4: 5, D5: 4, D6: 3, D7: 2, RW: 'GND.1' }).map(
    ([pin, to]) => [`uno:${to}`, `lcd:${pin}`, '', []],
  );
  const diagram = {
    parts: [
      { type: 'wokwi-arduino-uno', id: 'uno' },
      { type: 'wokwi-lcd1602', id: 'lcd' },
    ],
    connections: wires,
  };
  const options = {
    program: '/p/build/a.elf',
    files: { '/p/diagram.json': JSON.stringify(diagram) },
    until: '2.5s',
  };
  expect(await run(readFileSync(buildSketch(hello.folder)), options)).toMatchObject({
    text: HELLO_SCREEN,
    notes: [expect.stringContaining('in /p/diagram.json')],
  });
});

test("a constructor's findings point at the line that declares its object", async () => {
  const sketch = sketchOf('early');
  const { findings } = await runFile(buildSketch(sketch.folder), {
    pins: HELLO_PINS,
    until: '50ms',
    headStart: '0ms',
  });
  expect(findings[0]).toMatchObject({
    rule: 'power-on-wait',
    file: sketch.path,
    line: sketch.lineOf('EagerLcd lcd'),
  });
});

test('a backlight of the other polarity is dark', async () => {
  const { session } = await runFile(buildSketch('test/firmware/wirings', { defines: WIRINGS[3][1] }), {
    i2c: '0x27',
    pins: 'lcm1602',
    until: '400ms',
  });
  expect(session.display.state.pins & BACKLIGHT).toBe(0);
});

test.each(['uno', 'mega:cpu=atmega2560', 'leonardo'])(
  'delay keeps time on the %s, from ELF and from HEX',
  async (board) => {
    const elf = buildSketch(hello.folder, { board });
    const options = { until: '2.5s' };
    expect(await runFile(elf, options)).toMatchObject({
      text: HELLO_SCREEN,
      timeNs: expect.closeTo(2.5e9, -3),
      findings: [],
    });
    expect(await run(toHex(elf), { ...options, program: 'a.hex' })).toMatchObject({
      text: HELLO_SCREEN,
      notes: [
        expect.stringContaining('rs=D12,e=D11,d4=D5,d5=D4,d6=D3,d7=D2'),
        expect.stringContaining('-gdwarf-4'),
      ],
    });
  },
);

test("avr-libc's stdiodemo shows its greeting", async () => {
  needs('avr-libc');
  const installed = execFileSync('dpkg', ['-L', 'avr-libc'], { encoding: 'utf8' }).split('\n');
  const demo = dirname(installed.find((path) => /stdiodemo\/hd44780\.h/.test(path)));
  const folder = mkdtempSync(join(tmpdir(), 'stdiodemo-'));
  for (const name of readdirSync(demo)) {
    const bytes = readFileSync(join(demo, name));
    writeFileSync(join(folder, name.replace(/\.gz$/, '')), name.endsWith('.gz') ? gunzipSync(bytes) : bytes);
  }
  const sources = ['stdiodemo.c', 'hd44780.c', 'lcd.c', 'uart.c'].map((name) => join(folder, name));
  const elf = compile(sources, { mcu: 'atmega16', clockHz: 1e6, flags: ['-Os', '-gdwarf-4', '-w'] });
  const { text, findings, notes } = await runFile(elf, { until: '1s' });
  expect(notes[0]).toContain('rs=PA6,rw=PA4,e=PA5,d4=PA0,d5=PA1,d6=PA2,d7=PA3');
  rmSync(folder, { recursive: true });
  rmSync(elf);
  expect([text[0], findings.filter(({ severity }) => severity === 'error')]).toEqual(['Hello world!', []]);
});

test('the bundled example answers its keypad, and its sources are found where it lies now', async () => {
  const session = await openFile('examples/thermostat/thermostat.elf');
  const play = (ms) =>
    session.run(session.goal('continue'), {
      untilNs: session.display.state.timeNs + ms * 1e6,
      isOver: () => false,
    });
  for (const volts of [1.61, 5, 1.61, 5, 1.61, 5, 0.71, 5]) {
    play(50);
    session.edit(() => session.source.board.inputs.apply({ name: 'A0', volts }));
  }
  expect(reportOf(session)).toMatchObject({
    rows: ['Room   19 C'.padEnd(16), 'Target 19 C'.padEnd(16)],
    findings: [],
  });
  expect(session.facts.sourceFiles).toEqual(['examples/thermostat/thermostat.c']);
});

test("findings and writes point at the user's line, even through a tail call", async () => {
  const { findings, session, log } = await runFile(buildSketch(faulty.folder), { until: '200ms' });
  expect(findings).toMatchObject(
    Array(2).fill({ rule: 'undefined-glyph', file: faulty.path, line: faulty.lineOf('println("Ready")') }),
  );
  expect(momentOfWrite(session, { controller: 0, memory: 'ddram', address: 0x40 }).place.line).toBe(
    faulty.lineOf('digitalRead'),
  );
  expect(log.at(-1)).toBe('started');
  expect(waveformOf(session, 12).edges.filter(({ pins }) => pins & 0x400)).toHaveLength(2);
});

test('the head start decides whether the first write is lost', async () => {
  const { rules } = await runFile(buildSketch(hello.folder), {
    pins: HELLO_PINS,
    until: '100ms',
    headStart: '0ms',
  });
  expect(rules).toContain('power-on-wait');
});

describe('when nothing strobes E', () => {
  test('the pins that moved are named', async () => {
    const { notes } = await runFile(buildSketch(hello.folder), {
      pins: 'rs=8,e=9,d4=4,d5=5,d6=6,d7=7',
      until: '100ms',
    });
    expect(notes).toEqual([expect.stringMatching(/Nothing has strobed E.*D11, D12, D2, D3, D4, D5\./)]);
  });

  test('a run that ends before the first write is told to go on, not to check its wiring', async () => {
    const { notes } = await runFile(buildSketch(hello.folder), { until: '10us' });
    expect(notes).toContainEqual(expect.stringMatching(/Nothing has strobed E.*Raise the option until\.$/));
  });

  test('the I2C addresses that were called are named', async () => {
    const { notes } = await runFile(buildSketch('test/firmware/wirings', { defines: WIRINGS[3][1] }), {
      i2c: '0x3F',
      pins: 'ywrobot',
      until: '100ms',
    });
    expect(notes).toEqual([expect.stringMatching(/backpack at 0x3F.*called: 0x27\./)]);
  });
});

test.each([
  [{ pins: HELLO_PINS.replace('11', '47') }, /47/],
  [{ pins: HELLO_PINS.replace('11', '12') }, /rs and e are both wired to 12/],
  [{ pins: 'rs=1,e=2' }, /leave out d4, d5, d6, d7/],
  [{ pins: `${HELLO_PINS},rx=1` }, /'rx' is not a pin of the module/],
  [{ pins: HELLO_PINS, i2c: '0x27' }, /not a port of the backpack/],
  [{ mcu: 'attiny13' }, /attiny13/],
  [{ clock: '16' }, /such as 16MHz/],
])('%j is refused', async (options, message) => {
  expect(
    await failure(readFileSync(buildSketch(hello.folder)), { program: 'a.elf', until: '1ms', ...options }),
  ).toMatch(message);
});

test('any walk through a firmware with inputs comes back to the same states', async () => {
  const elf = buildSketch(faulty.folder);
  const steps = fc.constantFrom(
    'over',
    'over',
    'over',
    'in',
    'in',
    'transfer',
    'transfer',
    'back',
    'press',
    'type',
  );
  await holds(
    fc.asyncProperty(fc.array(steps, { minLength: 25, maxLength: 50 }), async (walk) => {
      const session = await openFile(elf, { pins: HELLO_PINS, until: '3s' });
      session.breakpoints.setLines(faulty.path, [{ id: 1, line: faulty.lineOf('digitalRead') }]);
      move(session, 'continue');
      const seen = new Map();
      for (const step of walk) {
        if (step === 'press' || step === 'type') {
          session.edit(() =>
            step === 'press'
              ? session.source.board.inputs.apply({ name: '7', pressed: true })
              : session.source.board.sendSerial('x\n'),
          );
          for (const position of seen.keys()) if (position >= session.source.position) seen.delete(position);
        } else {
          move(session, step);
        }
        const state = wholeState(session);
        expect(state).toEqual(seen.get(state.position) ?? state);
        seen.set(state.position, state);
      }
      for (const [position, state] of [...seen].reverse()) {
        session.seek(position);
        expect(wholeState(session)).toEqual(state);
      }
    }),
    10,
  );
});
