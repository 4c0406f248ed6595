import { decodeInSteps, displayFor, type Playback } from '../../setup/traffic/decode';
import { openCapture as openCaptureFile } from './formats/open';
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
import { describeWiring, spellWiring, wiringOptions } from '../../setup/wiring-text';
import type { Loader } from '../../setup/loader';
import type { RunRequest } from '../../setup/request';
import { resolveCapture } from '../../setup/resolver';
import type { Output } from '../../session/output';
import { Session } from '../../session/session';
import { CaptureSource } from './capture-source';
import { Recorder } from './record';
import type { Recorded } from './record-pins';
import { tooFastPaceNs, reportShortDelays } from './short-delays';

/** These rules cannot be judged in a capture that lacks the start of the run. */
const NEED_THE_START: Rule[] = [
  'warm-reset',
  'undefined-glyph',
  'offscreen-write',
  'row-overflow',
  'stale-read',
];

export async function openCapture(
  request: RunRequest,
  files: Files,
  output: Output,
  loader: Loader,
): Promise<Session> {
  const slicer = new TimeSlicer(loader);
  const { recorded, comments, simulated } = await readCapture(request, files, loader, slicer);
  const { recording, wiring, how, doubt, cut } = recorded;
  const exported = readRunComment(comments);
  const { program, untilNs, ignore } = request;
  const { timingOff } = request.conditions;
  const eightLines = wiring.pins.d0 !== undefined;
  const playbackOn = (module: Module): Playback => ({
    module,
    start: exported?.poweredAtNs === undefined ? judgeStart(recording, module, eightLines) : ['cold', 'cold'],
    // The times of an exported run are rounded to its ticks.
    toleranceNs: exported ? 10 : recorded.resolutionNs,
    poweredAtNs: exported?.poweredAtNs,
    showsReads: wiring.i2c === undefined && !timingOff,
  });

  const roomy = findModule('40x2');
  const hurriedNs = simulated ? await tooFastPaceNs(recording, playbackOn(roomy), slicer) : undefined;
  const paceNs = timingOff || ignore.includes('write-while-busy') ? undefined : hurriedNs;
  const { setup, module } = await resolveCapture(request, {
    exported,
    wiring,
    how,
    play: (onTransfer) =>
      slicer.finish(
        decodeInSteps(recording, playbackOn(timingOff || paceNs ? withoutTiming(roomy) : roomy), onTransfer),
      ),
  });
  const playback = playbackOn(module);
  const listing = new Listing(module, eightLines);
  const decoded = await slicer.finish(decodeInSteps(recording, playback, listing.add));
  if (decoded.ends.length === 0) throw new InputError(explainSilence(recorded, loader), { file: program });

  const summary = how && describeWiring(wiring, how, loader);
  const late = describeStart(playback.start, module);
  const differing = [...decoded.differences.keys()].map((index) => index + 1);
  const notes = [
    cut,
    summary,
    doubt,
    simulated &&
      timingOff &&
      !hurriedNs &&
      !eightLines &&
      'This simulation keeps a pace that a module can follow. Try it with the timing on too: some set-ups rely on a strobe being lost.',
    ['traffic', 'assumed'].includes(setup.module.from) &&
      `Shown as a ${module.name}, judging by where the text goes. Choose another with the option module.`,
    late,
    differing.length > 0 &&
      `The model expects something else than was recorded in ${plural(differing.length, 'read')}: see line ${differing.slice(0, 10).join(', ')} of the listing.`,
  ];
  for (const note of notes) if (note) output.note(note);

  const display = displayFor(recording, playback);
  const checks = new Checks(display, [
    ...ignore,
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
  const file = loader.listingName?.(program) ?? program;
  const source = new CaptureSource({
    display,
    origins: checks.findings.origins,
    recording,
    decoded,
    file,
    untilNs,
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
  return new Session({ program, untilNs, displays: [{ display, checks }], source, output, facts });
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
  { program, wiring }: RunRequest,
  files: Files,
  loader: Loader,
  slicer: TimeSlicer,
): Promise<{ recorded: Recorded; comments: string[]; simulated: boolean }> {
  const file = await files.open(program);
  try {
    const capture = await openCaptureFile(file, program, slicer.pause);
    return {
      recorded: await new Recorder(wiring, loader, slicer).record(capture),
      comments: capture.kind === 'logic' ? capture.comments : [],
      simulated: capture.kind === 'logic' && capture.simulated === true,
    };
  } finally {
    await file.close();
  }
}
