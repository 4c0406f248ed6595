import { RunView } from '../../extension/views/panel-state';
import { buildSketch } from '../support/avr';
import { DebugClient } from '../support/debug-client';
import { files, sketchOf } from '../support/firmware';
import { FLAT_OUT } from '../support/run';
import { cpuMs, median, show } from './measure';

const [YOUNG_SECONDS, OLD_SECONDS] = [10, 150];

/** The processor time from a new build to the glass, for a run that is paused on a line at that age. */
async function saveMs(name, seconds) {
  const sketch = sketchOf(name);
  // With no options, so that working out the wiring and the module is part of each reload.
  const client = new DebugClient(files);
  await client.request('initialize');
  await client.request('launch', { program: buildSketch(sketch.folder), speed: 0 });
  await client.breakAt(sketch.path, [sketch.lineOf('delay(100)')]);
  await client.go('configurationDone');
  await client.breakAt(sketch.path, []);
  const { session } = client.adapter;
  for (const [share, pressed] of [
    [0.5, true],
    [0.52, false],
  ]) {
    session.run(session.goal('continue'), { ...FLAT_OUT, untilNs: share * seconds * 1e9 });
    session.input({ name: 'D7', pressed });
  }
  session.run(session.goal('continue'), { ...FLAT_OUT, untilNs: seconds * 1e9 });
  await client.breakAt(sketch.path, [sketch.lineOf('delay(100)')]);
  await client.go('continue');
  const screen = async () => [await client.watch('screen[0]'), await client.watch('screen[1]')].join();
  const before = await screen();

  // The garbage of the long run is no part of the save.
  globalThis.gc();
  const startMs = cpuMs();
  await client.go('reload');
  JSON.stringify(new RunView(client.adapter.player).state);
  const tookMs = cpuMs() - startMs;
  if ((await screen()) !== before) throw new Error('The reload came back to another screen.');
  client.adapter.dispose();
  return tookMs;
}

for (const [name, what, aim] of [
  ['idle', 'a still menu', 'at most 2x'],
  ['menu', 'a counter', ''],
]) {
  // A shortened reload makes the run young, so each figure needs a run of its own.
  const youngTimes = [];
  while (youngTimes.length < 3) youngTimes.push(await saveMs(name, YOUNG_SECONDS));
  const youngMs = median(youngTimes);
  const oldMs = await saveMs(name, OLD_SECONDS);
  show(
    `A save at ${OLD_SECONDS} s over one at ${YOUNG_SECONDS} s, ${what}`,
    `${(oldMs / youngMs).toFixed(2)}x (${oldMs.toFixed(0)} and ${youngMs.toFixed(0)} ms)`,
    aim,
  );
}
