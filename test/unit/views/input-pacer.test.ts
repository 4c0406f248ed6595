import { afterEach, expect, test, vi } from 'vitest';
import { layOutGlass } from '../../../extension/display/glass';
import { isViewMessage } from '../../../extension/editor/view-messages';
import { Player } from '../../../extension/session/player';
import { InputPacer } from '../../../extension/views/input-pacer';
import { openFile } from '../../support/firmware';

afterEach(() => void vi.useRealTimers());

async function startThermostat() {
  const session = await openFile('examples/thermostat/thermostat.elf', {
    pins: 'rs=8,e=9,d4=4,d5=5,d6=6,d7=7',
    module: '16x2',
  });
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  const player = new Player(session, 1);
  const pacer = new InputPacer(player);
  player.start(false);
  vi.advanceTimersByTime(400);
  const { module, state } = session.display;
  return {
    session,
    player,
    pacer,
    up: (pressed) => pacer.work({ name: 'shield', key: 'up', pressed }),
    isDown: () => session.source.board.inputs.view[0].controls[0].rows.flat().some((key) => key?.pressed),
    target: () => layOutGlass(module, state.controllers).text[1].trim(),
  };
}

test('clicks that take no time at all each count once, and are in the history', async () => {
  const { session, player, up, isDown, target } = await startThermostat();
  const before = session.source.position;
  for (const pressed of [true, false, true, false]) up(pressed);
  vi.advanceTimersByTime(700);
  expect([target(), isDown()]).toEqual(['Target 23 C', false]);
  const after = session.source.position;
  player.seek(before - 1);
  expect(target()).toBe('Target 21 C');
  player.seek(after);
  expect(target()).toBe('Target 23 C');
});

test('quick clicks on two keys do not overlap', async () => {
  const { pacer, up, target } = await startThermostat();
  for (const pressed of [true, false]) up(pressed);
  for (const pressed of [true, false, true, false]) pacer.work({ name: 'shield', key: 'down', pressed });
  vi.advanceTimersByTime(900);
  expect(target()).toBe('Target 20 C');
});

test('a click that runs into a pause lasts its time, and a click in the pause acts at once', async () => {
  const { player, up, isDown } = await startThermostat();
  up(true);
  player.pause();
  up(false);
  expect(isDown()).toBe(true);
  up(false);
  expect(isDown()).toBe(false);
});

test('a change that fits no control leaves the future alone', async () => {
  const { session, player, pacer } = await startThermostat();
  const { position } = session.history.frontier;
  player.seek(Math.floor(position * 0.9));
  pacer.work({ name: 'shield', key: 'sideways', pressed: true });
  pacer.work({ name: 'shield', detents: 1 });
  pacer.work({ name: 'shield', control: 'volts', value: 1 });
  pacer.work({ name: 'nothing', pressed: true });
  expect(session.history.frontier.position).toBe(position);
});

test('the panel can choose the options of the set-up, and no others', () => {
  const passes = (choices) => isViewMessage({ type: 'choose', choices });
  expect([{}, { clock: '8MHz', i2c: '' }, { program: 'other.elf' }, { clock: 8 }, null].map(passes)).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
});

test('a click that a reload comes in the middle of is still let go', async () => {
  const { session, player, pacer, up, isDown } = await startThermostat();
  for (const pressed of [true, false]) up(pressed);
  player.end();
  expect(isDown()).toBe(true);
  const next = new Player(session, 1);
  new InputPacer(next).takeOverFrom(pacer);
  next.play('continue');
  vi.advanceTimersByTime(300);
  expect(isDown()).toBe(false);
});
