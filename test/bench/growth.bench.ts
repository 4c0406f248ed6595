// Time and memory at ten times the usual size, and what is left behind by many runs.
import { setTimeout as tick } from 'node:timers/promises';
import { buildSketch } from '../support/avr';
import { DebugClient } from '../support/debug-client';
import { HELLO_PINS, openFile } from '../support/firmware';
import { run } from '../support/run';
import { bytesInUse, medianMs, show } from './measure';

const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
const scriptOf = (lines) =>
  `init\n${Array.from({ length: lines / 2 }, (_, line) => `at ${line % 10}, ${line % 4}\nprint "n", ${line}`).join('\n')}`;

async function costOf(script) {
  const ms = await medianMs(3, () => run(script));
  const before = bytesInUse();
  const kept = await run(script);
  return { ms, bytes: bytesInUse() - before, kept };
}

const usual = await costOf(scriptOf(5000));
const large = await costOf(scriptOf(50_000));
show(
  'A script of 50,000 lines, over one of 5,000',
  `time ${(large.ms / usual.ms).toFixed(1)}x, memory ${(large.bytes / usual.bytes).toFixed(1)}x`,
  'about 10x',
);

const client = new DebugClient({ '/a.lcd': scriptOf(2000) });
await client.request('initialize');
await client.request('launch', { program: '/a.lcd', speed: 0 });
await client.breakAt('/a.lcd', [2000]);
await client.go('configurationDone');
async function bytesAfterRestarts(count) {
  for (let restart = 0; restart < count; restart++) await client.go('restart');
  client.forgetEvents();
  await tick(10);
  return bytesInUse();
}
const warm = await bytesAfterRestarts(10);
show(
  'Memory after 100 more restarts, over before',
  `${((await bytesAfterRestarts(100)) / warm).toFixed(3)}x`,
  'about 1x',
);

const clock = await openFile(buildSketch('test/firmware/hello'), { pins: HELLO_PINS });
const idle = bytesInUse();
const bytesAt = (minutes) => {
  clock.run(clock.goal('continue'), { untilNs: minutes * 60e9, isOver: () => false });
  return bytesInUse() - idle;
};
const minutes = Number(process.env.LCD_BENCH_MINUTES ?? 6);
const [early, late] = [bytesAt(3), bytesAt(minutes)];
show(
  `A clock sketch after ${minutes} simulated minutes, over 3`,
  `${(late / early).toFixed(2)}x (${megabytes(late)})`,
  'about 1x',
);
