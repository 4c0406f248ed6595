import { VcdWriter } from '../views/vcd-writer';
import { formatTime } from '../common/format';
import { InputError } from '../common/input-error';
import { isVcdFile } from '../common/output-file';
import { isSavedScript } from '../sources/capture/listing';
import { renderPng } from '../picture/png';
import { renderSvg } from '../picture/svg';
import { TimeSlicer } from '../common/time-slicer';
import { historyAsGif, shotOf } from '../views/film';
import type { Loader } from '../setup/loader';
import { openSession } from '../sources/open';
import { readOptions } from '../setup/options';
import { formatConsequences, formatFinding, type Report, reportOf } from '../views/report';
import { compareScreen, readScreenFile } from '../views/screen-file';
import { HISTORY_IS_FULL, type Session } from '../session/session';
import type { Listener } from '../session/output';
import { formatInputs, formatParts, formatSetup } from '../views/setup-line';
import { readArguments, UNUSABLE_INPUT } from './arguments';
import { computer } from './computer';
import { files, writeOutput } from './disk';
import { pageOf } from './explain';
import { print, printError, showProgress } from './terminal';

/** Nobody can press Pause here, so an endless script has to be given up on. */
const MAX_STEPS = 20_000_000;

const FIRMWARE_UNTIL_NS = 5e9;
/** A firmware that has been silent for this long is wired wrongly, and a passing run would hide that. */
const SILENCE_NS = 1e9;

const RUN_OPTIONS = [
  'module',
  'rom',
  'until',
  'oscillator',
  'supply',
  'timing',
  'ignore',
  'pins',
  'i2c',
  'adapter',
  'part',
  'mcu',
  'clock',
  'crystal',
  'sources',
] as const;

export async function runCommand(args: string[]): Promise<number> {
  const { file, options, all } = readArguments(
    'run',
    args,
    [...RUN_OPTIONS, 'head-start', 'png', 'svg', 'gif', 'vcd', 'script', 'expect'],
    ['json'],
  );
  const runOptions = readOptions({
    ...options,
    headStart: options['head-start'],
    parts: all('part'),
    program: file,
  });
  const expectedScreen = options.expect ? await readScreenFile(files, options.expect) : '';
  const loader: Loader = { computer, builds: new Map(), progress: showProgress };
  const attempt = async (asFirstRelease: boolean, listener: Listener) => {
    const session = await openSession(
      { ...runOptions, firmwareUntilNs: FIRMWARE_UNTIL_NS, asFirstRelease },
      files,
      listener,
      loader,
    );
    const { listing, setup } = session.facts;
    if (options.script && !listing)
      throw new InputError('--script saves a capture as a script, and this is no capture.');
    if (setup?.wiring && !options.json) listener(formatSetup(setup), 'note');
    const vcd: string[] = [];
    const vcdWriter =
      options.vcd === undefined ? undefined : new VcdWriter(session.display, (text) => vcd.push(text));
    if (vcdWriter) session.display.pinWatchers.push(vcdWriter);
    runToEnd(session);
    vcdWriter?.finish();
    return { session, vcd, diff: options.expect && compareScreen(session, expectedScreen, options.expect) };
  };
  let outcome = await attempt(false, (text) => {
    // A full history matters only to a GIF, which is made from it.
    if (text !== HISTORY_IS_FULL || options.gif) printError(text);
  });
  // Screens that were written down with version 0.1 keep passing. A script's set-up is as it was then.
  if (outcome.diff && outcome.session.facts.setup?.wiring) {
    const earlier = await attempt(true, () => undefined).catch(() => undefined);
    if (earlier && !earlier.diff) {
      outcome = earlier;
      printError(noteEarlierSetup(earlier.session));
    }
  }
  const { session, vcd, diff } = outcome;
  const { listing } = session.facts;
  if (options.vcd) await writeOutput(options.vcd, vcd, isVcdFile);
  if (options.script && listing) await writeOutput(options.script, listing.script(), isSavedScript);

  const shot = shotOf(session.display);
  if (options.gif) {
    const { gif, shortfall } = await new TimeSlicer().finish(historyAsGif(session));
    await writeOutput(options.gif, gif);
    if (shortfall) printError(shortfall);
  }
  if (options.png) await writeOutput(options.png, renderPng(shot));
  if (options.svg) await writeOutput(options.svg, renderSvg(shot));
  if (diff) printError(diff);
  const report = reportOf(session);
  // Some parts are attached only once the program has used them, so the list comes after the run.
  if (!options.json) [...formatParts(report.parts), ...formatInputs(report.inputs)].forEach(printError);
  print(options.json ? JSON.stringify(report) : formatReport(report, listing !== undefined));
  const cutShort = session.timeNs < SILENCE_NS && session.timeNs >= (runOptions.untilNs ?? Infinity);
  // A test says for itself what the screen has to show.
  if (session.source.board?.silence !== undefined && !cutShort && !session.facts.test) return UNUSABLE_INPUT;
  return Number(report.findings.some(({ severity }) => severity === 'error'));
}

function noteEarlierSetup(session: Session): string {
  const { module, rom, clock } = session.facts.setup ?? {};
  const flags = `--module ${module?.value ?? ''} --rom ${rom?.value ?? ''}${clock ? ` --clock ${clock.value} --part none` : ''}`;
  const note = `The expected screen fits only the set-up that version 0.1 assumed, so that was used. Add ${flags} to keep it, or write the screen down again.`;
  session.output.note(note);
  return note;
}

function runToEnd(session: Session): void {
  let steps = 0;
  let halfwayNs = 0;
  const stop = session.run(session.goal('continue'), {
    untilNs: Infinity,
    isOver() {
      if (steps < MAX_STEPS / 2) halfwayNs = session.timeNs;
      return (steps += session.source.advancesPerMs) > MAX_STEPS;
    },
  });
  if (stop?.error) throw stop.error;
  if (stop) return;
  const cure =
    session.timeNs > halfwayNs
      ? 'Give it a limit such as --until 5s.'
      : "Time passes only in waits and transfers, so an endless loop needs one of them ('wait ready' polls the busy flag) and a limit such as --until 5s.";
  throw new InputError(
    `Still running after ${MAX_STEPS.toLocaleString('en')} steps, at ${formatTime(session.timeNs)}. ${cure}`,
    session.source.frames().at(0)?.place,
  );
}

function formatReport({ module, timeNs, rows, codes, findings }: Report, isCapture: boolean): string {
  const edge = '─'.repeat(codes[0].length);
  const causes = findings.filter(({ causedBy }) => causedBy === undefined);
  return [
    `${module} at ${formatTime(timeNs)}`,
    `┌${edge}┐`,
    ...rows.map((row) => `│${row}│`),
    `└${edge}┘`,
    // A capture's lines are those of a listing that is not shown here, and its times lead to the place.
    ...causes.flatMap((finding) => [
      formatFinding(finding) + (isCapture ? ` at ${formatTime(finding.timeNs)}` : ''),
      ...formatConsequences(findings, findings.indexOf(finding)),
    ]),
    ...Array.from(new Set(causes.map(({ rule }) => rule)), (rule) => `More on ${rule}: ${pageOf(rule)}`),
  ].join('\n');
}
