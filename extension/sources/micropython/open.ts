import { holdsCyrillic } from '../../setup/traffic/guess-rom';
import type { TrialProgram } from '../../setup/traffic/probe';
import type { Fact } from '../../common/fact';
import type { Files } from '../../common/files';
import { InputError } from '../../common/input-error';
import { TimeSlicer } from '../../common/time-slicer';
import { readProjectOf } from '../../setup/project';
import { HISTORY_CAP } from '../../session/history';
import { Output } from '../../session/output';
import type { Session } from '../../session/session';
import { sessionOn, powerUpDisplay } from '../board-session';
import type { Loader } from '../../setup/loader';
import type { RunRequest } from '../../setup/request';
import { STAND_INS } from './codes';
import { DriverSize } from './driver-size';
import { type PythonEngine, loadEngine } from './engine';
import { refuseRaspberryPi } from './failure';
import { BoardFolder } from './folder';
import { PythonMachine, type PythonProgram } from './machine';
import { describeChip, workOutChip } from './pinout';
import { POSITIONS_AT_ONCE, PythonSource } from './python-source';
import { readPythonEvidence } from '../../setup/source/python';
import { sizeInSource } from '../../setup/source/python-display';
import { withKeypadTrials } from '../../setup/parts/keypad-trials';
import { resolveParts } from '../../setup/resolver';
import { nativeFunctionsOf } from './source-text';

/** A checkpoint holds the pages of Python's heap that have changed, which are many beside a processor's. */
const CAP = { ...HISTORY_CAP, checkpoints: 300 };
const USUAL_BACKPACK = 0x27;
const TRIAL_US_AT_ONCE = 10_000;
/** Modules that are also imported with a `u` before their names. */
const ALIASED = ['asyncio', 'machine', 'requests', 'socket'];
const BUILT_IN =
  /^u?(?:array|binascii|builtins|collections|errno|gc|io|json|math|micropython|os|random|re|select|struct|sys|time|typing)$/;

export async function openPython(
  request: RunRequest,
  files: Files,
  output: Output,
  loader: Loader,
): Promise<Session> {
  const engine = await loadEngine(loader.computer);
  const standIns = standInFiles(engine);
  const isBuiltIn = (module: string) => BUILT_IN.test(module) || standIns.has(`${STAND_INS}/${module}.py`);
  const folder = new BoardFolder(files, loader.computer, isBuiltIn);
  await folder.read(request.program, request.sources);
  refuseRaspberryPi(folder, request.program);
  for (const note of folder.notes) output.note(note);

  const code = [...folder.reached.values()].join('\n');
  const evidence = await new TimeSlicer(loader).finish(readPythonEvidence(code));
  const project = await readProjectOf(request, files);
  const main = folder.entries.map((name) => folder.reached.get(name) ?? '').join('\n');
  const choice = workOutChip(request.chip.mcu, project.pythonChip, main, evidence.source);
  const { pinout, settings } = describeChip(choice);
  const program: PythonProgram = {
    engine,
    files: new Map([...Array.from(folder.files, ([name, { bytes }]) => [name, bytes] as const), ...standIns]),
    nativeFunctions: new Map(Array.from(folder.reached, ([name, code]) => [name, nativeFunctionsOf(code)])),
    settings: { ...settings, entries: folder.entries, isCircuitPython: folder.imported.has('board') },
  };
  let mcu: Fact<string> = choice.chip;
  let onTrial: PythonMachine | undefined;
  let driver: DriverSize | undefined;
  const trial: TrialProgram = {
    pinout,
    parts: withKeypadTrials(resolveParts(request, project, evidence), (board) => {
      const ignore = () => undefined;
      const machine = new PythonMachine(board, program, {
        stopsAt: () => false,
        note: ignore,
        showsChip: ignore,
      });
      return { runOn: () => runForAMoment(machine), save: () => machine.save() };
    }),
    declared: () => [],
    start(board) {
      const machine = (onTrial = new PythonMachine(board, program, {
        stopsAt: (running) => (watcher.atLine(running), false),
        note: () => undefined,
        showsChip: (chip) => (mcu = chip),
      }));
      const watcher: DriverSize = (driver = new DriverSize(machine, board));
      return () => runForAMoment(machine);
    },
  };
  const known = {
    program: trial,
    project,
    declaredSize: () => driver?.size ?? sizeInSource(evidence),
    holdsCyrillic: () => holdsCyrillic(new TextEncoder().encode(evidence.source)),
    processor: () => ({ mcu }),
  };
  const powered = await powerUpDisplay(request, known, output, loader).catch((error: unknown) => {
    // A program that fails before it reaches the display is run all the same, to stop at its exception.
    if (!(error instanceof InputError) || onTrial?.state.traceback === undefined) throw error;
    const wiring = { ...request.wiring, i2c: request.wiring.i2c ?? USUAL_BACKPACK };
    return powerUpDisplay({ ...request, wiring }, known, new Output(() => undefined), loader).then(
      (assumed) => ({ ...assumed, output, summary: undefined }),
    );
  });
  const reached = [...folder.reached.keys()].flatMap((name) => folder.files.get(name) ?? []);
  const texts = new Map(reached.map(({ path, text = '' }) => [path, text]));
  const source = new PythonSource(powered, folder, program, trial);
  return sessionOn(powered, source, texts, {
    program: request.program,
    cap: CAP,
    facts: { sourceFiles: [...texts.keys()] },
  });
}

function runForAMoment(machine: PythonMachine): boolean {
  const { clock } = machine;
  if (!machine.hasStopped)
    machine.run(clock.state.position + POSITIONS_AT_ONCE, clock.timeUs + TRIAL_US_AT_ONCE);
  return !machine.hasStopped;
}

function standInFiles({ standIns }: PythonEngine): Map<string, Uint8Array> {
  const aliases = ALIASED.map((name) => [`u${name}.py`, `from ${name} import *`]);
  return new Map(
    [...standIns, ...aliases].map(([name, text]) => [`${STAND_INS}/${name}`, new TextEncoder().encode(text)]),
  );
}
