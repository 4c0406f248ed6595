import { move, open } from '../support/run';
import { bytesInUse, median, show } from './measure';

/** Enough steps back to cross from one checkpoint to the next, so that the replays average out. */
const STEPS_BACK = 1400;

async function recordRun(transfers) {
  const session = await open(`module 40x4\ninit\nrepeat ${transfers} as i {\ndata 65 + i % 26\n}\nhome`);
  session.breakpoints.setLines('main.lcd', [{ id: 1, line: 6 }]);
  move(session, 'continue');
  return session;
}

function stepBackMs(session) {
  const end = session.source.position;
  const rounds = Array.from({ length: 5 }, () => {
    session.seek(end);
    const start = performance.now();
    for (let step = 0; step < STEPS_BACK; step++) move(session, 'back');
    return (performance.now() - start) / STEPS_BACK;
  });
  return median(rounds);
}

const short = await recordRun(1000);
const before = bytesInUse();
const long = await recordRun(1_000_000);
const bytesPerTransfer = (bytesInUse() - before) / 1e6;
const [shortMs, longMs] = [short, long].map(stepBackMs);
show(
  'A step back at a million transfers, over one at a thousand',
  `${(longMs / shortMs).toFixed(2)}x (${longMs.toFixed(2)} ms, ${shortMs.toFixed(2)} ms)`,
  'at most 2x',
);
show('History of a 40x4', `${bytesPerTransfer.toFixed(1)} bytes a transfer`, 'at most 48');
