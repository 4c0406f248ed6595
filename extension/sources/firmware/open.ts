import { Board } from '../../board/board';
import { holdsCyrillic } from '../../setup/traffic/guess-rom';
import type { TrialProgram } from '../../setup/traffic/probe';
import { TimeSlicer } from '../../common/time-slicer';
import type { Files } from '../../common/files';
import type { Output } from '../../session/output';
import type { Session } from '../../session/session';
import { sessionOn, powerUpDisplay } from '../board-session';
import { wiringOptions } from '../../setup/wiring-text';
import type { Loader } from '../../setup/loader';
import type { RunRequest } from '../../setup/request';
import { resolveParts } from '../../setup/resolver';
import { chooseTarget } from '../../processors/table';
import type { Cpu } from '../../machine/cpu';
import { BeginCalls } from '../../setup/source/begin-calls';
import { declaredDisplay } from '../../setup/source/display';
import { sourceLinesOf } from '../../machine/checks/source-lines';
import { withKeypadTrials } from '../../setup/parts/keypad-trials';
import { forkableRun } from './forkable-run';
import { FirmwareSource } from './firmware-source';
import type { FirmwareImage } from '../../machine/image';
import { loadFirmware } from './load';

/** Two seconds of a 72 MHz program that never idles, for which the user waits about as long. */
const MOST_BUSY_CYCLES = 144e6;
const TRIAL_CYCLES_AT_ONCE = 200_000;
const START_UP_RUNS = 10;

const NO_LINES: Record<NonNullable<FirmwareImage['noLines']>, string> = {
  hex: 'A HEX file has no line information. For lines, run the .elf beside it, built with -gdwarf-4.',
  stabs:
    'This file has stabs, which is what a plain -g gives with this compiler. For lines, build and link with -gdwarf-4.',
  none: 'This file has no line information. For lines, build and link with -gdwarf-4 (in PlatformIO: build_type = debug).',
  unsupported: 'The debug information of this file cannot be read. For lines, build and link with -gdwarf-4.',
};

export async function openFirmware(
  request: RunRequest,
  files: Files,
  output: Output,
  loader: Loader,
): Promise<Session> {
  const firmware = await loadFirmware(request, files, new TimeSlicer(loader), loader.computer);
  const { image, project, evidence, localPaths, texts } = firmware;
  const [file, given] = [request.program, request.chip];
  const target = await chooseTarget({ file, image, given, project, constants: evidence.constants });
  const parts = withKeypadTrials(resolveParts(request, project, evidence), (board) =>
    forkableRun(target.start(board)),
  );

  let onTrial: Cpu | undefined;
  let beginCalls: BeginCalls | undefined;
  const declared = () => declaredDisplay(evidence, image, onTrial, beginCalls?.seen);
  const program: TrialProgram = {
    pinout: target.pinout,
    parts,
    declared: () => [...declared().wirings, ...(target.wirings ?? [])],
    isStuck: target.isStuck,
    hasWorkedLong: () => (onTrial?.busyCycles ?? 0) > MOST_BUSY_CYCLES,
    start(board) {
      const cpu = (onTrial = target.start(board));
      const watched = (beginCalls = new BeginCalls(image, cpu));
      return () => (watched.run(cpu.cycles + TRIAL_CYCLES_AT_ONCE), !cpu.halted);
    },
  };
  const known = {
    program,
    project,
    declaredSize: () => declared().size,
    holdsCyrillic: () => holdsCyrillic(image.flash),
    processor() {
      // A given wiring needs no trial, but only a run shows which clock a program sets.
      if (!onTrial && !target.facts().clock) startBriefly(program);
      return target.facts();
    },
  };
  const powered = await powerUpDisplay(request, known, output, loader);
  const { wiring, display, checks, untilNs } = powered;
  const { mcu } = powered.setup;
  const guess =
    image.noLines === 'hex' && mcu?.from === 'program' && mcu.because
      ? ` The processor is taken to be the ${mcu.value} (${mcu.because}); the option mcu names another.`
      : '';
  if (image.noLines)
    output.note(`${NO_LINES[image.noLines]} Steps go from one transfer to the next.${guess}`);

  const source = new FirmwareSource({
    target,
    image,
    wiring: wiring.value,
    parts,
    display,
    checks,
    findings: checks.findings,
    sourceLines: await sourceLinesOf(texts),
    output,
    untilNs,
    localPaths,
  });
  const facts = {
    mcu: target.name,
    sourceFiles: source.lines.ownFiles,
    filesWithLines: [...localPaths.values()],
    launchOptions:
      wiring.from === 'project' ? {} : { module: display.module.name, ...wiringOptions(wiring.value) },
  };
  return sessionOn(powered, source, texts, { program: request.builtFrom ?? request.program, facts });
}

function startBriefly({ pinout, start }: TrialProgram): void {
  const runOn = start(new Board(pinout));
  for (let i = 0; i < START_UP_RUNS; i++) runOn();
}
