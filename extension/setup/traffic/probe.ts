// Finds a program's wiring by running it with no module attached, and watching what it does.
import type { TimeSlicer } from '../../common/time-slicer';
import { formatTime, hex } from '../../common/format';
import { InputError } from '../../common/input-error';
import { findAdapter, isAdapterAddress, meantAddress } from '../../board/adapters/table';
import { knownAdapter, type KnownWiring, wiringOn } from '../../board/known-wiring';
import type { Pinout } from '../../board/mcu';
import { tryPin } from '../../board/parts/part-text';
import { adapterOf, busPinsOf, type PinNames, UNKNOWN_LINE, type Wiring } from '../../board/wiring';
import type { Wanted } from './backpacks';
import { bearsOut, inferWiring, type Lines, linesFrom, namesOf } from './infer';
import { READING } from './survey';
import { type TrialProgram, TrialRun } from './trial-run';

export type { TrialProgram };

/** The search judges the traffic after each of these times, in seconds, and stops once there is no doubt. */
const LOOKS = [0.25, 1, 1.25, 3, 6, 10];
/** The commonest library for backpacks waits a second before its set-up. A lone declared display is looked for just after. */
const EXTRA_LOOK_S = 1.25;
/** Before this time only a declared wiring is believed: the second half of a 40x4, say, may be still to come. */
const SETTLED_S = 1;
/** How long the search waits for text to show which line is RS. After that, the run itself finds out. */
const TEXT_AWAITED_S = 3;
/** A firmware that calls more addresses than this is searching for its backpack, and will take any. */
const SCANNING = 6;
const SEARCHES = 'the firmware searches for its backpack';

/** The candidates, the likeliest first. Throws an `InputError` that names what was active when there is none. */
export async function findWirings(
  program: TrialProgram,
  known: KnownWiring,
  slicer: TimeSlicer,
): Promise<Wiring[]> {
  const { pins, i2c } = known;
  const adapter = knownAdapter(known, (name) => lineOf(program.pinout, name) !== undefined);
  if (!adapter && pins?.e) return [{ pins }];
  if (adapter && (pins?.e ?? adapter.builtIn) && (adapter.i2c ?? pins?.latch))
    return [wiringOn(adapter, known)];

  const wanted = { adapter, i2c, pins };
  const trial = new TrialRun(program, wanted);
  const { candidates, seconds } = await watch(trial, program, wanted, slicer);
  const isStuck = program.isStuck?.();
  const meant = await asWritten(trial, program, wanted, candidates, slicer, seconds);
  if (meant) return meant;
  const usual = wiringOn(adapter ?? findAdapter('pcf8574'), known);
  const scans = i2c === undefined && trial.called.length > SCANNING;
  const first = candidates.at(0);
  // Every address answers in a trial, so a program that searched for its backpack is tried at the usual one alone.
  const mayHaveChosen = first
    ? first.i2c !== undefined &&
      first.i2c !== usual.i2c &&
      !first.adapter &&
      (scans || trial.sounded.has(first.i2c))
    : scans;
  if (i2c === undefined && mayHaveChosen) {
    const atUsual = { ...wanted, i2c: usual.i2c };
    const again = await watch(new TrialRun(program, atUsual), program, atUsual, slicer, seconds);
    if (again.candidates.length)
      return again.candidates.map((wiring) => ({ ...wiring, declared: false, assumed: SEARCHES }));
  }
  if (first) return candidates;
  const misaddressed = i2c === undefined && !scans && (await atOddAddress(trial, program, wanted, slicer));
  if (misaddressed) return [misaddressed];
  // The given adapter or address is kept, and the run itself reports what it sees there.
  if (usual.i2c !== undefined && (adapter !== undefined || i2c !== undefined))
    return [{ ...usual, assumed: 'the traffic shows no other' }];
  const declared = onWires(program.declared(), program.pinout).at(0);
  if (declared && !adapter)
    return [{ pins: declared, assumed: 'the program declares it, and the traffic fits no other' }];
  // A program that hangs before its first byte is then told why by the run itself.
  const atAddress = trial.called.length === 0 && !adapter && program.declared().find((wiring) => wiring.i2c);
  if (atAddress)
    return [
      { ...usual, i2c: atAddress.i2c, assumed: 'the program declares that address, and sends nothing' },
    ];
  if (usual.i2c !== undefined && scans) return [{ ...usual, assumed: SEARCHES }];
  if (pins?.latch) return [{ ...usual, assumed: 'the traffic shows no other' }];
  if (isStuck) return [{ ...usual, assumed: 'the program hangs before it writes to a display' }];
  throw nothingFound(trial);
}

/** The wiring that the program means, if some of the lines that it writes to are not outputs. */
async function asWritten(
  { undrivenWrites, board }: TrialRun,
  program: TrialProgram,
  wanted: Wanted,
  found: readonly Wiring[],
  slicer: TimeSlicer,
  seconds: number,
): Promise<Wiring[] | undefined> {
  if (wanted.i2c !== undefined || found.some((wiring) => adapterOf(wiring) ?? wiring.declared))
    return undefined;
  const isSettled = found.length === 1 && found[0].pins.rs !== UNKNOWN_LINE;
  const lines = undrivenWrites.all;
  if ((isSettled ? undrivenWrites.often : lines).size === 0) return undefined;
  const { candidates } = await watch(new TrialRun(program, wanted, lines), program, wanted, slicer, seconds);
  const usesOne = (wiring: Wiring) =>
    Object.values(adapterOf(wiring) ? busPinsOf(wiring.pins) : wiring.pins).some((name) =>
      lines.has(lineOf(board.pinout, name) ?? -1),
    );
  const isBetter = candidates.length === 1 || (candidates.length > 0 && found.length === 0);
  return isBetter && candidates.every(usesOne) ? candidates : undefined;
}

/** Where a display's traffic goes to an address that no backpack can have, the backpack is put where a real one is. */
async function atOddAddress(
  { called }: TrialRun,
  program: TrialProgram,
  wanted: Wanted,
  slicer: TimeSlicer,
): Promise<Wiring | undefined> {
  for (const i2c of called.filter((address) => !isAdapterAddress(address))) {
    const there = { ...wanted, i2c };
    const { candidates } = await watch(new TrialRun(program, there), program, there, slicer, TEXT_AWAITED_S);
    const calledAs = candidates.at(0);
    if (!calledAs) continue;
    const real = meantAddress(i2c)?.address ?? adapterOf(calledAs)?.i2c?.usualAddress;
    const assumed = `no backpack can be at ${hex(i2c)}, where the program writes`;
    return { ...calledAs, i2c: real, declared: false, tried: false, assumed, calledAs };
  }
  return undefined;
}

async function watch(
  trial: TrialRun,
  program: TrialProgram,
  wanted: Wanted,
  slicer: TimeSlicer,
  longestS = Infinity,
): Promise<{ candidates: Wiring[]; seconds: number }> {
  let candidates: Wiring[] = [];
  let [seconds, events] = [0, 0];
  for (seconds of LOOKS.filter((look) => look <= longestS)) {
    await trial.runTo(seconds, slicer);
    const declared = program.declared();
    const isEarly = seconds < SETTLED_S || seconds === EXTRA_LOOK_S;
    if (isEarly && (declared.length === 0 || (seconds === EXTRA_LOOK_S && declared.length > 1))) continue;
    if (trial.events > events) {
      const found = await look(trial, declared, wanted, slicer, isEarly);
      if (isEarly && !found.at(0)?.declared) continue;
      candidates = found;
    }
    events = trial.events;
    if (candidates.length === 1 && (candidates[0].pins.rs !== UNKNOWN_LINE || seconds >= TEXT_AWAITED_S))
      break;
    // Rival wirings are not worth a long wait, since the user can choose among them.
    if (candidates.length > 1 && program.hasWorkedLong?.()) break;
  }
  const [sda, scl] = trial.i2cPins?.map((line) => program.pinout.nameOf(line)) ?? [];
  const bus = { ...(trial.i2cPins && { sda, scl }), ...busPinsOf(wanted.pins ?? {}) };
  return {
    candidates: candidates.map((wiring) => ({ ...wiring, pins: { ...wiring.pins, ...bus }, tried: true })),
    seconds,
  };
}

async function look(
  trial: TrialRun,
  declared: readonly Partial<Wiring>[],
  { adapter, i2c, pins }: Wanted,
  { pause }: TimeSlicer,
  onlyDeclared: boolean,
): Promise<Wiring[]> {
  const { pinout } = trial.board;
  const nameOf = (line: number) => pinout.nameOf(trial.pins[line]);
  const open = !adapter && i2c === undefined;
  const borneOut = open ? onWires(declared, pinout).find((names) => isBorneOut(trial, names)) : undefined;
  if (borneOut) return [{ pins: withUsedRw(trial, borneOut), declared: true }];
  const onI2c = await trial.backpacks.candidates(pause, declared);
  if (onI2c.length || onlyDeclared || adapter?.i2c || i2c !== undefined) return onI2c;
  const shifted = await trial.shifting.candidates(nameOf, pause, pins);
  if (shifted.length || !open) return shifted;
  const numberOf = (line: number) =>
    Number(/\d+$/.exec(nameOf(line))?.[0]) + 100 * nameOf(line).charCodeAt(0);
  // Lines may be neighbours on a port or on the board's header.
  const orders = [(line: number) => trial.pins[line], numberOf];
  return (await inferWiring(trial.survey, pause, READING, orders)).map(({ lines }) => ({
    pins: namesOf(withReadLine(trial, withoutPwm(trial, lines)), nameOf),
  }));
}

const lineOf = (pinout: Pinout, name: string) => tryPin(() => pinout.find(name));

/** The declarations that put a whole module on the processor's own pins, in the board's names. */
function onWires(declared: readonly Partial<Wiring>[], pinout: Pinout): PinNames[] {
  return declared.flatMap(({ pins, i2c, adapter }) => {
    const lines =
      pins && i2c === undefined && !adapter ? linesFrom(pins, (name) => pinout.find(name)) : undefined;
    return lines ? namesOf(lines, (line) => pinout.nameOf(line)) : [];
  });
}

function isBorneOut(
  { board, pins, survey, wereOutputs }: TrialRun,
  { rw: _, backlight: __, ...names }: PinNames,
): boolean {
  const outputs = Object.values(names).map((name) => board.pinout.find(name));
  // An output that is not in the survey has stayed low, like the lines past the survey's width.
  const unseen = outputs.filter((pin) => !pins.includes(pin));
  const lines = linesFrom(names, (name) => [...pins, ...unseen].indexOf(board.pinout.find(name)));
  return (
    outputs.every((pin) => wereOutputs.has(pin)) &&
    pins.length + unseen.length <= READING &&
    bearsOut(survey, lines && { ...lines, rw: READING })
  );
}

/** A declaration may name a pin for an R/W that is tied to ground, or leave out one that the program reads with. */
function withUsedRw(trial: TrialRun, { rw, ...names }: PinNames): PinNames {
  const { pinout } = trial.board;
  if (rw !== undefined && trial.wereOutputs.has(pinout.find(rw))) return { ...names, rw };
  const seen = withReadLine(trial, { e: trial.pins.indexOf(pinout.find(names.e ?? '')) }).rw;
  return seen === undefined ? names : { ...names, rw: pinout.nameOf(trial.pins[seen]) };
}

/** A timer's pulses can pass for those of a second enable line. */
function withoutPwm({ pins, wereTaken }: TrialRun, { e, e2, ...lines }: Lines): Lines {
  if (e === undefined || e2 === undefined) return { ...lines, e };
  if (wereTaken.has(pins[e2])) return { ...lines, e };
  return wereTaken.has(pins[e]) ? { ...lines, e: e2 } : { ...lines, e, e2 };
}

/** R/W is the line that is high just while the data lines are inputs. */
function withReadLine({ survey, pins }: TrialRun, { rw: _, ...lines }: Lines): Lines {
  const { samples } = survey.pulses[lines.e ?? 0];
  const follows = (line: number) => samples.every((sample) => ((sample >>> line) & 1) === sample >>> READING);
  const rw = samples.some((sample) => sample >>> READING) ? [...pins.keys()].find(follows) : undefined;
  return rw === undefined ? lines : { ...lines, rw };
}

function nothingFound({ board, budget, survey, pins, called }: TrialRun): InputError {
  const moved = survey.activeLines
    .filter((line) => line !== READING)
    .map((line) => board.pinout.nameOf(pins[line]));
  const addresses = called.map((address) => hex(address)).join(', ');
  return new InputError(
    `Nothing has strobed E in a way that looks like a display's traffic in ${formatTime(board.timeNs)}. ` +
      `The pins that moved: ${moved.join(', ') || 'none'}.${addresses && ` The I2C addresses that were called: ${addresses}.`} ` +
      `Give the wiring with the option pins or i2c${budget.isSpent && budget.isPastEnd ? ', or a longer run with the option until' : ''}.`,
  );
}
