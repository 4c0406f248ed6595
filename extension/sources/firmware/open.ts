import { Board } from '../../board/board';
import { holdsCyrillic } from '../../setup/traffic/guess-rom';
import type { TrialProgram } from '../../setup/traffic/probe';
import { TimeSlicer } from '../../common/time-slicer';
import type { Files } from '../../common/files';
import type { Output } from '../../session/output';
import type { Session } from '../../session/session';
import { sessionOn, setUpBench } from '../board-session';
import { wiringOptions } from '../../setup/found-wiring';
import type { Loader } from '../../setup/loader';
import { type RunOptions, wantedParts } from '../../setup/options';
import { boardParts } from '../../setup/parts/table';
import type { Choice } from '../../processors/choice';
import { type Cpu, wordCount } from '../../machine/cpu';
import { declaredDisplay } from '../../setup/source/display';
import { FirmwareSource } from './firmware-source';
import type { FirmwareImage } from '../../machine/image';
import { type Firmware, loadFirmware } from './load';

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
  options: RunOptions,
  files: Files,
  output: Output,
  loader: Loader,
): Promise<Session> {
  const firmware = await loadFirmware(options, files, new TimeSlicer(loader), loader.computer);
  const { image, project, evidence, localPaths, texts } = firmware;
  const { target, clockHz, builtFor, ...choice } = await choose(options, firmware);
  const parts = boardParts(wantedParts(options, project.parts), evidence);

  let onTrial: Cpu | undefined;
  const declared = () => declaredDisplay(evidence, image, onTrial);
  const program: TrialProgram = {
    pinout: target.pinout,
    parts,
    declared: () => [...declared().wirings, ...(choice.wirings ?? [])],
    isStuck: choice.isStuck,
    hasWorkedLong: () => (onTrial?.busyCycles ?? 0) > MOST_BUSY_CYCLES,
    start(board) {
      const cpu = (onTrial = target.start(board, image, clockHz));
      const noMarks = new Uint8Array(wordCount(cpu));
      return () => (cpu.run(cpu.cycles + TRIAL_CYCLES_AT_ONCE, noMarks, 0), !cpu.halted);
    },
  };
  const clues = {
    project,
    declaredSize: () => declared().size,
    holdsCyrillic: () => holdsCyrillic(image.flash),
    processor() {
      // A given wiring needs no trial, but only a run shows which clock a program sets.
      if (!onTrial && !choice.facts().clock) startBriefly(program);
      return choice.facts();
    },
  };
  const bench = await setUpBench(options, program, clues, output, loader);
  const { wiring, display, checks, untilNs } = bench;
  if (image.noLines) output.note(`${NO_LINES[image.noLines]} Steps go from one transfer to the next.`);

  const source = new FirmwareSource({
    target,
    image,
    clockHz,
    wiring: wiring.value,
    parts,
    display,
    checks,
    findings: checks.findings,
    texts,
    builtFor,
    moreChecks: choice.checks,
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
  return sessionOn(bench, source, texts, { program: options.builtFrom ?? options.program, facts });
}

/** Each kind of processor is loaded only for a file of its own. */
async function choose(options: RunOptions, firmware: Firmware): Promise<Choice> {
  if (firmware.image.architecture === 'STM32')
    return (await import('../../processors/cortex-m/stm32/choose')).chooseStm32(options, firmware);
  return (await import('../../processors/avr/choose')).chooseAvr(options, firmware);
}

function startBriefly({ pinout, start }: TrialProgram): void {
  const runOn = start(new Board(pinout));
  for (let i = 0; i < START_UP_RUNS; i++) runOn();
}
