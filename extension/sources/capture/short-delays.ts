// `short-delays`: a simulation that runs at a pace no module can follow, as testbenches do to save time.
import { decodeInSteps, type Playback } from '../../setup/traffic/decode';
import type { PinRecording } from '../../setup/traffic/recording';
import type { Findings, Mark } from '../../checks/findings';
import type { TimeSlicer } from '../../common/time-slicer';
import { formatDuration } from '../../common/format';
import { type Display, Outcome } from '../../display/display';
import { withoutTiming } from '../../display/module';
import { isRead } from '../../display/pins';

const FEWEST_WRITES = 4;

/** The usual time from one byte to the next, if that is less than the quickest instruction takes. */
export async function tooFastPaceNs(
  recording: PinRecording,
  playback: Playback,
  slicer: TimeSlicer,
): Promise<number | undefined> {
  const timesNs: number[] = [];
  await slicer.finish(
    decodeInSteps(recording, { ...playback, module: withoutTiming(playback.module) }, (strobe) => {
      if (!isRead(strobe.access)) timesNs.push(strobe.timeNs);
    }),
  );
  if (timesNs.length < FEWEST_WRITES) return undefined;
  const gapsNs = Float64Array.from(timesNs.slice(1), (timeNs, at) => timeNs - timesNs[at]).sort();
  const paceNs = gapsNs[gapsNs.length >> 1];
  return paceNs + playback.toleranceNs < playback.module.times.instructionNs ? paceNs : undefined;
}

/** One finding stands for every strobe that is lost. `option` is how the user would turn the timing off. */
export function reportShortDelays(
  display: Display,
  findings: Findings,
  paceNs: number,
  option: string,
): void {
  let first: Mark | undefined;
  const message = () =>
    `The simulation sends a byte every ${formatDuration(paceNs)}, and a module needs ${formatDuration(display.module.times.instructionNs)} for each, so bytes are lost. ` +
    `If the testbench has shortened its delays, ${option} shows what was meant. If these are the design's real delays, lengthen them.`;
  display.strobeWatchers.push({
    strobed({ outcome }) {
      if (outcome === Outcome.dropped)
        findings.report({ rule: 'short-delays', message, at: (first ??= findings.now) });
    },
  });
}
