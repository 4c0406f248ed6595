// Random sequences of what a user does, with builds that are slow or fail. At rest, all that they can see must agree.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { EditLoop } from '../support/edit-loop';
import { holds } from '../support/property';

const THERMOSTAT = readFileSync('examples/thermostat/thermostat.elf', 'latin1');
const label = (version) => `Text${String(version).padStart(2, '0')}`;

/** A `broken` text does not load, and a `faulty` one stops at a line that fails. */
const SCRIPT = {
  launch: { program: '/a.lcd', speed: 20 },
  kinds: ['good', 'good', 'broken', 'faulty'],
  text: (version, kind) =>
    '// Moves the lines.\n'.repeat(version % 3) +
    `init\nat 0, ${kind === 'faulty' ? 9 : 0}\nrepeat {\nhome\n` +
    `${kind === 'broken' ? 'prnt' : 'print'} "${label(version)}"\nwait 20ms\n}`,
};
const FIRMWARE = {
  launch: { program: '/a.elf', pins: 'rs=8,e=9,d4=4,d5=5,d6=6,d7=7', module: '16x2', speed: 2 },
  kinds: ['good', 'good', 'broken'],
  text: (version, kind) =>
    Buffer.from(
      THERMOSTAT.replaceAll('Target ', `${label(version)} `).slice(0, kind === 'broken' ? 100 : undefined),
      'latin1',
    ),
};

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 2 });
const inputsOf = ({ player }) => player?.session.inputs.map(({ event }) => event) ?? [];

/**
 * The model is what the user knows: the file's `version` and `kind`, the `presses` that must not be lost, and
 * `calm`, which holds how things stood at the last rest for as long as they only save and look at the past.
 */
async function rest(model, loop) {
  loop.releaseBuilds();
  await until(() => {
    expect(loop.pending).toBe(0);
    if (model.kind === 'faulty') expect(loop.toolbar).not.toBe('running');
  });
  const { status, phase, problem } = loop.panel;
  expect(status).toBe(loop.toolbar);
  if (status === 'ended') return;
  expect(['running', 'paused', 'fault', 'past']).toContain(phase);
  expect([problem !== '', loop.buildError !== '']).toEqual([
    model.kind === 'broken',
    model.kind === 'broken',
  ]);
  if (model.kind === 'good') expect(phase).not.toBe('fault');
  expect(inputsOf(loop).slice(0, model.presses.length)).toEqual(model.presses);
  if (model.calm) expect(loop.cursorMoves).toBe(model.calm.cursorMoves);
  if (model.kind !== 'good') return;
  if (model.calm && model.savedLast) expect(phase).toBe(model.calm.phase);
  if (phase !== 'past') model.calm = { phase, cursorMoves: loop.cursorMoves };
}

function commandsFor(program) {
  const command = (name, check, act) => ({
    check: () => true,
    toString: () => name,
    async run(model, loop) {
      if (check(loop)) await act(model, loop);
      await sleep(1);
    },
  });
  const isOn = (loop) => loop.toolbar !== 'ended';
  const hasRun = (loop) => isOn(loop) && loop.player !== undefined;
  const request = (name, check) =>
    command(name, check, (model, loop) => {
      model.calm = undefined;
      if (name === 'restart') Object.assign(model, { presses: [], mayRestart: true });
      loop.send(name);
    });
  const save = (kind) =>
    command(
      `save ${kind}`,
      () => true,
      (model, loop) => {
        Object.assign(model, { kind, version: model.version + 1, savedLast: true });
        loop.save(program.text(model.version, kind));
      },
    );
  const scrub = command('scrub', hasRun, (model, loop) => {
    const { oldest, frontier } = loop.player.session.history;
    loop.player.seek(Math.floor((oldest.position + frontier.position) / 2));
    model.savedLast = false;
    if (model.calm && loop.player.state.activity === 'past') model.calm.cursorMoves = loop.cursorMoves;
    else model.calm = undefined;
  });
  const press = command('press', hasRun, (model, loop) => {
    for (const pressed of [true, false]) loop.pacer.work({ name: 'shield', key: 'up', pressed });
    model.calm = undefined;
    model.presses = model.mayRestart ? [] : inputsOf(loop);
  });
  const start = (model, loop) => {
    Object.assign(model, { presses: [], calm: undefined });
    loop.start();
  };
  const settle = async (model, loop) => {
    await rest(model, loop);
    model.mayRestart = false;
  };
  return [
    ...[...program.kinds, 'good'].map(save),
    ...['next', 'stepBack', 'continue'].map((name) => request(name, (loop) => loop.toolbar === 'paused')),
    request('pause', (loop) => loop.toolbar === 'running'),
    request('restart', isOn),
    request('terminate', isOn),
    scrub,
    ...(program === FIRMWARE ? [press, press, press] : []),
    command('slow builds', isOn, (_, loop) => loop.holdBuilds()),
    command('F5', (loop) => !isOn(loop) && loop.pending === 0, start),
    ...[1, 2, 3].map(() => command('rest', isOn, settle)),
  ].map((each) => fc.constant(each));
}

test.each([
  ['a script', SCRIPT, 100],
  ['firmware with buttons', FIRMWARE, 8],
])(
  'the panel, the toolbar, Problems and the file agree for %s',
  (_, program, runs) =>
    holds(
      fc.asyncProperty(
        fc.commands(commandsFor(program), { maxCommands: 24, size: 'max' }),
        fc.boolean(),
        async (commands, slowStart) => {
          const model = { version: 0, kind: 'good', presses: [] };
          const real = new EditLoop(program.launch, program.text(0, 'good'));
          try {
            if (slowStart) real.holdBuilds();
            real.start();
            if (!slowStart) await rest(model, real);
            await fc.asyncModelRun(() => ({ model, real }), commands);
            await rest(model, real);
            if (real.toolbar === 'ended' || model.kind !== 'good') return;
            real.send('continue');
            await until(() => expect(real.glass).toContain(label(model.version)));
            real.send('terminate');
            await until(() => expect([real.toolbar, real.panel.status]).toEqual(['ended', 'ended']));
          } finally {
            real.close();
          }
        },
      ),
      runs,
    ),
  160_000,
);
