import { closeSync, existsSync, openSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { buildBundles } from './lib/bundles.mjs';
import { main, willSucceed } from './lib/commands.mjs';
import { ensureNpmPackages } from './lib/npm-packages.mjs';
import { inRoot, makeTempFolder, readJson } from './lib/project.mjs';
import { describeSkipped, noteSkipped } from './lib/skipped.mjs';
import { ensureSystemPackages } from './lib/system-packages.mjs';
import { hasScreen, hasTool, howToGet, maySkip } from './lib/test-tools.mjs';
import { packageExtension } from './lib/vsix.mjs';

// A step is a function of `{ args, stdio, folder }` that tells whether it passed.
const npm =
  (...words) =>
  ({ stdio }) =>
    willSucceed('npm', words, { stdio });
const script = (name) => npm('run', '--silent', name);
const tool = (...words) => npm('exec', '--no', '--', ...words);
const vitest = (project) => (run) => tool('vitest', 'run', '--project', project, ...run.args)(run);
const allOf =
  (...steps) =>
  async (run) => {
    const results = [];
    for (const step of steps) results.push(await step(run));
    return results.every(Boolean);
  };

/** The result of a step that did not run. */
const SKIPPED = 'skipped';

const needing = (name, what, step) => (run) => {
  if (hasTool(name)) return step(run);
  if (maySkip()) noteSkipped(name, what);
  else console.error(`CI skips nothing, and ${what} needs ${name}. ${howToGet(name)}`);
  return maySkip() && SKIPPED;
};
const pythonLint = (name) => needing(name, `the Python part of lint`, script(`lint:${name}`));

/** More failed files than this are no accident of timing. */
const MOST_FILES_RUN_AGAIN = 3;
const passedAtSecondTry = [];

/** VS Code has races of its own, so a failed file gets one more try in a new window, and the run's end names it. */
const withSecondTry = (project) => async (run) => {
  if (run.args.length > 0) return vitest(project)(run);
  const report = join(run.folder, `${project}.json`);
  const args = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`];
  if (await vitest(project)({ ...run, args })) return true;
  const files = existsSync(report) ? readJson(report).testResults : [];
  const failed = files.filter(({ status }) => status === 'failed').map(({ name }) => name);
  if (failed.length === 0 || failed.length > MOST_FILES_RUN_AGAIN) return false;
  if (!(await vitest(project)({ ...run, args: failed }))) return false;
  passedAtSecondTry.push(...failed.map((file) => `${basename(file)} (${project})`));
  return true;
};
// With a screen, the tests download the desktop VS Code and need no browser.
const inEditor = (step) =>
  hasScreen() ? withSecondTry(step) : needing('chromium', `the step ${step}`, withSecondTry(step));

const STEPS = {
  lint: allOf(script('lint:code'), pythonLint('black'), pythonLint('flake8')),
  types: script('typecheck'),
  grammar: tool('vscode-tmgrammar-test', '--grammar', 'syntaxes/lcd.tmLanguage.json', 'test/grammar/*.lcd'),
  unit: vitest('unit'),
  adapter: vitest('adapter'),
  package: vitest('package'),
  editor: inEditor('editor'),
  'editor-current': inEditor('editor-current'),
  outside: vitest('outside'),
  pictures: inEditor('pictures'),
};
// The longest come first, so that the others run beside them.
const DEFAULT_STEPS = ['unit', 'lint', 'adapter', 'types', 'grammar'];
const LONG_STEPS = ['editor', 'editor-current', 'package'];

/** Runs every step, so that one run shows all that is wrong. Side by side, each prints its output as it ends. */
async function runSteps(steps, args, atOnce, folder) {
  const results = new Map();
  const waiting = [...steps];
  const runWaiting = async () => {
    for (let step; (step = waiting.shift());) {
      console.log(`\n== ${step} has started ==`);
      const started = Date.now();
      const log = join(folder, `${step}.log`);
      const file = openSync(log, 'a');
      results.set(
        step,
        await STEPS[step]({ args, folder, stdio: atOnce > 1 ? ['ignore', file, file] : 'inherit' }),
      );
      closeSync(file);
      console.log(`\n== ${step} took ${Math.round((Date.now() - started) / 1000)} s ==`);
      process.stdout.write(readFileSync(log));
    }
  };
  await Promise.all(Array.from({ length: atOnce }, runWaiting));
  return results;
}

await main(async () => {
  const [only, ...args] = process.argv.slice(2);
  if (only && only !== 'long' && !Object.hasOwn(STEPS, only))
    throw new Error(`There is no step '${only}'. The steps are: ${Object.keys(STEPS).join(', ')}.`);
  if (only === 'outside' && !existsSync(inRoot('../shared'))) {
    console.log(
      'Skipped: the outside tests read the folder ../shared, and there is none beside this checkout.',
    );
    return;
  }
  const steps = only === 'long' ? LONG_STEPS : only ? [only] : DEFAULT_STEPS;
  ensureNpmPackages();
  ensureSystemPackages(
    steps.flatMap((step) => (['editor-current', 'pictures'].includes(step) ? [step, 'editor'] : step)),
  );
  await buildBundles();

  const folder = makeTempFolder('steps');
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  process.env.LCD_SKIPPED = join(folder, 'skipped');
  if (only === 'long') process.env.LCD_VSIX ||= await packageExtension(join(folder, 'extension.vsix'));

  // One VS Code keeps two cores busy, and two windows on one screen would take the keyboard from each other.
  const isOneByOne = only === 'long' && (hasScreen() || availableParallelism() < 4);
  const atOnce = isOneByOne ? 1 : Math.min(2, steps.length, availableParallelism());
  const results = await runSteps(steps, args, atOnce, folder);
  const skipped = describeSkipped(process.env.LCD_SKIPPED);
  for (const paragraph of skipped) console.log(`\n${paragraph}`);
  if (passedAtSecondTry.length > 0)
    console.log(`\nPassed only at the second try: ${passedAtSecondTry.join(', ')}`);
  const stepsThat = (result) => steps.filter((step) => results.get(step) === result).join(', ');
  if (stepsThat(false)) throw new Error(`\nFailed: ${stepsThat(false)}`);
  console.log(
    `\nPassed${skipped.length > 0 ? ', but for what was skipped' : ''}: ${stepsThat(true) || 'nothing'}`,
  );
});
