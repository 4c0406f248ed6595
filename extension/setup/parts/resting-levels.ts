// Finds where floating inputs rest. An input is moved from its assumed level if the program is quieter at the other,
// and a press from there has a lasting effect. The second test keeps a reset key, which stills a clock, from being held.
import type { RestingLevel } from '../../board/parts/controls';
import type { Wiring } from '../../board/wiring';
import type { Fact } from '../../common/fact';
import type { TimeSlicer } from '../../common/time-slicer';
import type { TrialProgram } from '../traffic/probe';
import { LevelTrial } from './level-trial';

/** A first read may come as late as a run on the command line ends. */
const FIRST_READ_NS = 5e9;
/** No comparison begins once the trials have simulated this long in all. */
const BUDGET_NS = 15e9;
/** A program that acts on a held key makes a new screen of nearly every read. */
const READS_PER_ACTION = 3;
const FEW_INPUTS = 3;

type LevelsByLine = ReadonlyMap<number, RestingLevel>;

/** Whether `held` waits on a pin that `other` merely polls among its work. That is a wait for a key's release. */
function isHeldUp(held: LevelTrial, other: LevelTrial): boolean {
  const reads = other.reads.get(held.awaited) ?? 0;
  return other.awaited !== held.awaited && reads > READS_PER_ACTION * (other.screens.size + 1);
}

const showsNoMore = (trial: LevelTrial, other: LevelTrial) =>
  [...trial.screens].every((screen) => other.screens.has(screen));

/** A blank glass is never taken for rest, since the program may be waiting for a device. */
function isQuieter(trial: LevelTrial, other: LevelTrial): boolean {
  if (trial.screens.size === 0 || isHeldUp(trial, other)) return false;
  const fewer = other.screens.size - trial.screens.size;
  return fewer > 1 || (showsNoMore(trial, other) && (fewer > 0 || isHeldUp(other, trial)));
}

const behavesAlike = (a: LevelTrial, b: LevelTrial) =>
  showsNoMore(a, b) && showsNoMore(b, a) && a.awaited === b.awaited;

const mayBeActive = (trial: LevelTrial) => trial.screens.size > 1 || trial.levels.has(trial.awaited);

/** Gives the inputs that rest elsewhere than they would be assumed to. */
export async function findRestingLevels(
  program: TrialProgram,
  wiring: Wiring,
  slicer: TimeSlicer,
  untilNs = FIRST_READ_NS,
): Promise<(line: number) => Fact<RestingLevel> | undefined> {
  const asFacts = (levels: LevelsByLine, others?: RestingLevel) => (line: number) => {
    const value = levels.get(line) ?? others;
    return value && ({ value, from: 'traffic' } as const);
  };
  let found: LevelsByLine = new Map();
  if (!program.parts.mayHaveFloatingInputs?.()) return asFacts(found);

  let spentNs = 0;
  const observe = async (levels: LevelsByLine, others?: RestingLevel) => {
    const trial = new LevelTrial(program, wiring, asFacts(levels, others));
    await trial.observe(Math.min(untilNs, FIRST_READ_NS), slicer);
    spentNs += trial.timeNs;
    return trial;
  };
  let current = await observe(found);
  const adopt = async (changes: LevelsByLine) => {
    const levels = new Map([...found, ...changes]);
    const trial = await observe(levels);
    if (!isQuieter(trial, current)) return;
    // The presses are made in a trial of their own, since they add to its screens.
    const pressed = await observe(levels);
    const lines = [...changes.keys()].filter((line) => pressed.levels.has(line));
    if (await pressed.keepsPress(lines, slicer)) [found, current] = [levels, trial];
  };
  if (current.levels.size === 0 || !mayBeActive(current)) return asFacts(found);

  // A program that reads a whole port has many inputs, and one trial can show that none of the low ones matters.
  const assumed = current.levels;
  const lowCount = [...assumed.values()].filter((level) => level === 'low').length;
  const isIndifferent = lowCount > FEW_INPUTS && behavesAlike(await observe(found, 'high'), current);
  const isOver = () => spentNs > BUDGET_NS || !mayBeActive(current);
  for (const [line, level] of assumed) {
    if (isOver() || (level === 'low' && isIndifferent)) continue;
    await adopt(new Map([[line, level === 'low' ? 'high' : 'low']]));
  }
  // One held key can hide the others, so the low inputs are also tried together, with any that are read only then.
  if (isOver() || isIndifferent || lowCount === 0) return asFacts(found);
  const raised = await observe(found, 'high');
  const others = [...raised.levels].filter(
    ([line]) => !found.has(line) && current.levels.get(line) !== 'high',
  );
  if (others.length > 0 && isQuieter(raised, current)) await adopt(new Map(others));
  return asFacts(found);
}
