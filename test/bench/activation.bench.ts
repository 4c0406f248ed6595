import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median, show } from './measure';

const TARGET_MS = 50;
const RUNS = 15;

const inRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

// Each run is a process of its own, since the editor too meets the bundle with nothing compiled.
const runs = Array.from({ length: RUNS }, () =>
  JSON.parse(
    execFileSync(process.execPath, [inRoot('test/bench/activate-once.mjs'), inRoot('dist/extension.js')], {
      encoding: 'utf8',
    }),
  ),
);
const medianOf = (figure) => median(runs.map(figure));
const totalMs = medianOf(({ loadMs, activateMs }) => loadMs + activateMs);

show('Loading dist/extension.js', `${medianOf(({ loadMs }) => loadMs).toFixed(1)} ms`);
show(
  'activate(), against a stand-in for VS Code',
  `${medianOf(({ activateMs }) => activateMs).toFixed(1)} ms`,
);
show(
  'Activation in a fresh process',
  `${totalMs.toFixed(1)} ms, ${(totalMs / TARGET_MS).toFixed(2)} of the budget`,
  'under 50 ms',
);
