import * as disk from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { TimeSlicer } from '../common/time-slicer';
import { isTestFile } from '../common/file-endings';
import { unreadable } from '../common/files';
import { formatDuration, plural } from '../common/format';
import { describeError, InputError } from '../common/input-error';
import type { Session } from '../session/session';
import type { Loader } from '../setup/loader';
import { openSession } from '../sources/open';
import { diffOf, failuresOf, lastScreenOf, runTest } from '../sources/screen-test/verdict';
import { formatFinding } from '../views/report';
import { readArguments } from './arguments';
import { computer } from './computer';
import { checkOutput, files, writeOutput } from './disk';
import { asJunit, type TestResult } from './junit';
import { expandPattern } from './patterns';
import { print, showProgress } from './terminal';

const MAX_LOG_LINES = 1000;
const LABELS = { pass: 'PASS ', failure: 'FAIL ', error: 'ERROR' };

export async function testCommand(args: string[]): Promise<number> {
  const { paths, options } = readArguments('test', args, ['junit'], [], 'any');
  // A forgotten name makes the first test of a list the report's name.
  if (options.junit) await checkOutput(options.junit);
  const places = paths.length ? (await Promise.all(paths.map(expandPattern))).flat() : ['.'];
  const found = (await Promise.all(places.map(testsAt))).flat();
  const tests = [...new Map(found.map((path) => [resolve(path), path])).values()];
  if (tests.length === 0)
    throw new InputError(
      `There is no *.test.lcd file in ${paths.join(', ') || 'this folder'}. Record one with "LCD: Save run as…" in VS Code.`,
    );
  const loader: Loader = { computer, builds: new Map(), progress: showProgress };
  const results: TestResult[] = [];
  for (const file of tests) {
    const result = await resultOf(file, loader);
    const { outcome, simulatedNs, details } = result;
    results.push(result);
    print(`${LABELS[outcome]} ${file}${simulatedNs ? ` (${formatDuration(simulatedNs)} simulated)` : ''}`);
    if (details) print(details.replace(/^/gm, '  '));
  }
  const failed = results.filter(({ outcome }) => outcome !== 'pass').length;
  print(`${plural(tests.length, 'test')}: ${tests.length - failed} passed, ${failed} failed`);
  if (options.junit) await writeOutput(options.junit, asJunit(results));
  return Number(failed > 0);
}

/** A script that is named is a test whatever it is called. Links to folders are not followed, as they may loop. */
async function testsAt(path: string): Promise<string[]> {
  const refuse = (error: unknown) => Promise.reject(unreadable(path, error));
  if (!(await disk.stat(path).catch(refuse)).isDirectory()) {
    if (/\.lcd$/i.test(path)) return [path];
    throw new InputError(`${path} is not a test. Name a .test.lcd file, or a folder that has some.`);
  }
  const tests: string[] = [];
  const entries = await disk.readdir(path, { withFileTypes: true }).catch(refuse);
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    if (entry.isDirectory()) tests.push(...(await testsAt(join(path, entry.name))));
    else if (isTestFile(entry.name)) tests.push(join(path, entry.name));
  }
  return tests;
}

async function resultOf(file: string, loader: Loader): Promise<TestResult> {
  const startMs = performance.now();
  const log: string[] = [];
  let session: Session | undefined;
  let error: InputError | undefined;
  try {
    const listener = (text: string) => log.length < MAX_LOG_LINES && log.push(text);
    session = await openSession({ program: file, isTest: true }, files, listener, loader);
    await runTest(session, new TimeSlicer());
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    error = thrown;
  }
  const failures = session ? failuresOf(session) : [];
  const lines = failures.flatMap(({ finding, miss }) => [
    formatFinding(finding),
    ...(miss ? diffOf(miss) : []),
  ]);
  if (error) lines.push(describeError(error));
  if (session && lines.length > 0) {
    if (!failures.some(({ miss }) => miss)) lines.push(...lastScreenOf(session));
    // A stale build or a silent display may be the real cause.
    lines.push(...Array.from(session.output.notes, (note) => `note: ${note.split('\n')[0]}`));
  }
  return {
    file,
    outcome: error ? 'error' : failures.length ? 'failure' : 'pass',
    message: (error ?? failures.at(0)?.finding)?.message.split('\n')[0] ?? '',
    details: lines.join('\n'),
    log,
    seconds: (performance.now() - startMs) / 1000,
    simulatedNs: session?.timeNs ?? 0,
  };
}
