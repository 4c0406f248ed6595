import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildBundles } from './lib/bundles.mjs';
import { main, succeeds } from './lib/commands.mjs';
import { ensureNpmPackages } from './lib/npm-packages.mjs';
import { inRoot, makeTempFolder } from './lib/project.mjs';
import { describeSkipped, noteSkipped } from './lib/skipped.mjs';
import { ensureSystemPackages } from './lib/system-packages.mjs';
import { hasScreen, hasTool, howToGet, maySkip } from './lib/test-tools.mjs';

const npm = (...args) => succeeds('npm', args);
const tool = (...args) => npm('exec', '--no', '--', ...args);
const vitest = (project) => (args) => tool('vitest', 'run', '--project', project, ...args);

/** The result of a step that did not run. */
const SKIPPED = 'skipped';

const needing = (name, what, work) => (args) => {
  if (hasTool(name)) return work(args);
  if (maySkip()) noteSkipped(name, what);
  else console.error(`CI skips nothing, and ${what} needs ${name}. ${howToGet(name)}`);
  return maySkip() && SKIPPED;
};
const pythonLint = (name) =>
  needing(name, `the Python part of lint`, () => npm('run', '--silent', `lint:${name}`));
const LINTERS = [() => npm('run', '--silent', 'lint:code'), pythonLint('black'), pythonLint('flake8')];
// With a screen, the tests download the desktop VS Code and need no browser.
const inEditor = (step) =>
  hasScreen() ? vitest(step) : needing('chromium', `the step ${step}`, vitest(step));

const STEPS = {
  lint: () => LINTERS.map((lint) => lint()).every(Boolean),
  types: () => npm('run', '--silent', 'typecheck'),
  grammar: () =>
    tool('vscode-tmgrammar-test', '--grammar', 'syntaxes/lcd.tmLanguage.json', 'test/grammar/*.lcd'),
  unit: vitest('unit'),
  adapter: vitest('adapter'),
  package: vitest('package'),
  editor: inEditor('editor'),
  'editor-current': inEditor('editor-current'),
  outside: vitest('outside'),
  pictures: inEditor('pictures'),
};
const DEFAULT_STEPS = ['lint', 'types', 'grammar', 'unit', 'adapter'];
const LONG_STEPS = ['package', 'editor', 'editor-current'];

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

  const folder = makeTempFolder('skipped');
  process.env.LCD_SKIPPED = join(folder, 'list');

  // Every step runs, so that one run shows all that is wrong.
  const results = steps.map((step) => {
    console.log(`\n== ${step} ==`);
    return STEPS[step](args);
  });
  const skipped = describeSkipped(process.env.LCD_SKIPPED);
  rmSync(folder, { recursive: true });
  for (const paragraph of skipped) console.log(`\n${paragraph}`);
  const stepsThat = (result) => steps.filter((_, index) => results[index] === result).join(', ');
  if (stepsThat(false)) throw new Error(`\nFailed: ${stepsThat(false)}`);
  console.log(
    `\nPassed${skipped.length > 0 ? ', but for what was skipped' : ''}: ${stepsThat(true) || 'nothing'}`,
  );
});
