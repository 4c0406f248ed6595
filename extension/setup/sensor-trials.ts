// Decides the sensor calls that earlier trials have met. A program that has made none costs no run here.
import type { BoardParts } from '../board/inputs';
import type { Wiring } from '../board/wiring';
import type { TimeSlicer } from '../common/time-slicer';
import { CandidateTrial } from './candidate-trial';
import { SensorCalls, type SensorTrial } from './parts/sensor-calls';
import type { TrialProgram } from './traffic/probe';

const MOST_CALLS = 6;
/** A call comes later with a real module on the board, whose busy flag the program waits for. */
const LATENESS_NS = 300e6;

const callsOf = (parts: BoardParts) =>
  'sensorCalls' in parts && parts.sensorCalls instanceof SensorCalls ? parts.sensorCalls : undefined;

export async function decideSensors(
  program: TrialProgram,
  wiring: Wiring,
  slicer: TimeSlicer,
): Promise<void> {
  const calls = callsOf(program.parts);
  if (!calls) return;
  // The trials of one call may meet further calls, which this loop then reaches too.
  let count = 0;
  for (const [key, { timeNs, decide }] of calls.undecided) {
    if (++count > MOST_CALLS) break;
    const timesCalled: number[] = [];
    const part = await decide((text): SensorTrial => {
      let calledNs = Infinity;
      calls.decided.set(key, { text, from: 'traffic' });
      calls.onCall = (called, nowNs) => {
        if (called === key && calledNs === Infinity) timesCalled.push((calledNs = nowNs));
      };
      const trial = new CandidateTrial(program, wiring);
      const { board, display } = trial;
      return {
        board,
        get calledNs() {
          return calledNs;
        },
        get text() {
          return display.state.controllers.map(({ ddram }) => String.fromCharCode(...ddram)).join(' ');
        },
        async run(afterNs, isDone = () => false) {
          const isCalled = await trial.runUntil(() => calledNs < Infinity, timeNs + LATENESS_NS, slicer);
          return isCalled && trial.runUntil(isDone, calledNs + afterNs, slicer);
        },
      };
    });
    calls.onCall = undefined;
    // A trial that ran out of work before its end has turned nothing down.
    const isComplete = timesCalled.length > 0 && (part !== undefined || !program.hasWorkedLong?.());
    if (isComplete) calls.decided.set(key, part);
    else calls.decided.delete(key);
  }
}
