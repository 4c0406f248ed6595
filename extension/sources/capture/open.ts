import { decodeInSteps, displayFor, type Playback } from '../../setup/traffic/decode';
import { openCapture as openCaptureFile } from './formats/open';
import { ModuleGuess } from '../../setup/traffic/guess-module';
import { RomGuess, romOfText } from '../../setup/traffic/guess-rom';
import { factOf } from '../../common/fact';
import type { Setup } from '../../common/setup';
import { Listing } from './listing';
import { describeStart, judgeStart } from '../../setup/traffic/start';
import { readRunComment } from '../../views/vcd-writer';
import { ANYTHING } from '../../checks/causes';
import { Checks } from '../../checks/checks';
import type { Rule } from '../../checks/rules';
import { findModule } from '../../display/catalogue';
import { plural } from '../../common/format';
import { InputError } from '../../common/input-error';
import { type Module, withoutTiming } from '../../display/module';
import { ENABLES } from '../../display/pins';
import { TimeSlicer } from '../../common/time-slicer';
import type { Files } from '../../common/files';
import { describeWiring, spellWiring, summariseWiring, wiringOptions } from '../../setup/found-wiring';
import type { Loader } from '../../setup/loader';
import { moduleOf, type RunOptions } from '../../setup/options';
import type { Output } from '../../session/output';
import { Session } from '../../session/session';
import { CaptureSource } from './capture-source';
import { Recorder } from './record';
import type { Recorded } from './record-pins';
import { hurriedPaceNs, reportShortDelays } from './short-delays';

/** What cannot be judged without having seen the start. */
const NEED_THE_START: Rule[] = [
  'warm-reset',
  'undefined-glyph',
  'offscreen-write',
  'row-overflow',
  'stale-read',
];

export async function openCapture(
  given: RunOptions,
  files: Files,
  output: Output,
  loader: Loader,
): Promise<Session> {
  const slicer = new TimeSlicer(loader);
  const { recorded, comments, simulated } = await readCapture(given, files, loader, slicer);
  const { recording, wiring, how, doubt, cut } = recorded;
  const exported = readRunComment(comments);
  const options = {
    ...given,
    module: given.module ?? exported?.module,
    oscillatorKHz: given.oscillatorKHz ?? exported?.oscillatorKHz,
  };
  const eightLines = wiring.pins.d0 !== undefined;
  const playbackOn = (module: Module): Playback => ({
    module,
    start: exported?.poweredAtNs === undefined ? judgeStart(recording, module, eightLines) : ['cold', 'cold'],
    // The times of an exported run are rounded to its ticks.
    toleranceNs: exported ? 10 : recorded.resolutionNs,
    poweredAtNs: exported?.poweredAtNs,
    showsReads: wiring.i2c === undefined && !options.timingOff,
  });

  const roomy = findModule('40x2');
  const hurriedNs = simulated ? await hurriedPaceNs(recording, playbackOn(roomy), slicer) : undefined;
  const paceNs = options.timingOff || options.ignore?.includes('write-while-busy') ? undefined : hurriedNs;
  const guess = new ModuleGuess();
  const romGuess = new RomGuess();
  if (options.module === undefined)
    await slicer.finish(
      decodeInSteps(
        recording,
        playbackOn(options.timingOff || paceNs ? withoutTiming(roomy) : roomy),
        (strobe) => {
          guess.add(strobe);
          romGuess.add(strobe);
        },
      ),
    );
  const named = factOf(given.module, 'given') ?? factOf(exported?.module, 'program', 'a comment in the file');
  const size = wiring.pins.e2 === undefined ? guess.module.name : '40x4';
  const setup: Setup = {
    module: named ?? { value: size, from: size === '16x2' ? 'assumed' : 'traffic' },
    rom:
      factOf(given.rom, 'given') ??
      factOf(exported?.rom, 'program', 'a comment in the file') ??
      (named
        ? { ...named, value: findModule(named.value).rom }
        : romOfText(romGuess.isCyrillic && !given.asFirstRelease)),
    wiring: { value: summariseWiring(wiring), from: how ? 'traffic' : 'given', because: how },
  };
  const playback = playbackOn(moduleOf(setup, options));
  const { module, start } = playback;
  const listing = new Listing(module, eightLines);
  const decoded = await slicer.finish(decodeInSteps(recording, playback, listing.add));
  if (decoded.ends.length === 0)
    throw new InputError(explainSilence(recorded, loader), { file: options.program });

  const summary = how && describeWiring(wiring, how, loader);
  const late = describeStart(start, module);
  const differing = [...decoded.differences.keys()].map((index) => index + 1);
  const notes = [
    cut,
    summary,
    doubt,
    simulated &&
      options.timingOff &&
      !hurriedNs &&
      !eightLines &&
      'This simulation keeps a pace that a module can follow. Try it with the timing on too: some set-ups rely on a strobe being lost.',
    options.module === undefined &&
      `Shown as a ${module.name}, judging by where the text goes. Choose another with the option module.`,
    late,
    differing.length > 0 &&
      `The model expects something else than was recorded in ${plural(differing.length, 'read')}: see line ${differing.slice(0, 10).join(', ')} of the listing.`,
  ];
  for (const note of notes) if (note) output.note(note);

  const display = displayFor(recording, playback);
  const checks = new Checks(display, [
    ...(options.ignore ?? []),
    ...(late ? NEED_THE_START : []),
    ...(paceNs ? ANYTHING : []),
  ]);
  if (paceNs)
    reportShortDelays(
      display,
      checks.findings,
      paceNs,
      loader.optionsAreJson ? '"timing": "off"' : '--timing off',
    );
  const file = loader.listingName?.(options.program) ?? options.program;
  const source = new CaptureSource({
    display,
    origins: checks.findings.origins,
    recording,
    decoded,
    file,
    untilNs: options.untilNs,
  });
  const facts = {
    setup,
    summary,
    launchOptions: how === 'from the traffic' ? { module: module.name, ...wiringOptions(wiring) } : undefined,
    listing: {
      file,
      text: () => listing.text(recording, decoded),
      script: () => listing.script(recording, decoded, playback),
    },
  };
  return new Session({ ...options, displays: [{ display, checks }], source, output, facts });
}

function explainSilence({ recording, wiring, how }: Recorded, loader: Loader): string {
  const spelled = spellWiring(wiring, loader);
  if (recording.strobesOn(ENABLES, 1).length > 0)
    return `The capture has too little traffic: E strobes only once with ${spelled}, and that is half a byte. Capture a longer time.`;
  return how
    ? `The capture has too little traffic: E never strobes in the wiring that was found ${how}, ${spelled}. Capture a longer time, or give the option pins.`
    : `Nothing strobes E with ${spelled}. Check the option pins, or leave it out to have the wiring found.`;
}

async function readCapture(
  options: RunOptions,
  files: Files,
  loader: Loader,
  slicer: TimeSlicer,
): Promise<{ recorded: Recorded; comments: string[]; simulated: boolean }> {
  const file = await files.open(options.program);
  try {
    const capture = await openCaptureFile(file, options.program, slicer.pause);
    return {
      recorded: await new Recorder(options, loader, slicer).record(capture),
      comments: capture.kind === 'logic' ? capture.comments : [],
      simulated: capture.kind === 'logic' && capture.simulated === true,
    };
  } finally {
    await file.close();
  }
}
