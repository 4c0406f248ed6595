// From a program that can be tried on a board to its session, whatever processor runs it.
import { addBoardChecks } from '../board/checks/board-checks';
import type { Mismatch } from '../board/mismatch';
import type { TrialProgram } from '../setup/traffic/probe';
import type { WiredBoard } from '../board/wired-board';
import type { Wiring } from '../board/wiring';
import { Checks } from '../checks/checks';
import { TimeSlicer } from '../common/time-slicer';
import type { Fact } from '../common/fact';
import type { Setup } from '../common/setup';
import { Display } from '../display/display';
import type { Output } from '../session/output';
import { Session, type SessionParts } from '../session/session';
import type { Source } from '../session/source';
import { summariseWiring } from '../setup/found-wiring';
import { type GlassClues, workOutGlass } from '../setup/glass-setup';
import type { Loader } from '../setup/loader';
import { moduleOf, type RunOptions } from '../setup/options';
import { announceWiring, findMismatch, wiringNotes, workOutWiring } from '../setup/wiring-setup';

/** The start-up delay that an Arduino's fuses ask for. */
const HEAD_START_NS = 65e6;

/** A display that has been worked out and powered up, and waits for its program. */
export interface PoweredDisplay {
  setup: Setup;
  wiring: Fact<Wiring>;
  mismatch?: Mismatch;
  summary?: string;
  display: Display;
  checks: Checks;
  output: Output;
  untilNs?: number;
}

export interface BoardSource extends Source {
  readonly board: WiredBoard;
  /** The user's call that is behind what the processor is doing. */
  ownLine(beneathInterrupts: boolean): number;
}

type ProcessorFacts = Pick<Setup, 'mcu' | 'clock' | 'crystal'>;

/** A function for the processor's facts is called after the trial runs. */
export async function setUpBench(
  options: RunOptions,
  program: TrialProgram,
  clues: GlassClues & { processor: ProcessorFacts | (() => ProcessorFacts) },
  output: Output,
  loader: Loader,
): Promise<PoweredDisplay> {
  const slicer = new TimeSlicer(loader);
  const wiring = await workOutWiring(options, clues.project, program, loader, slicer);
  const setup: Setup = {
    ...(await workOutGlass(options, program, wiring.value, clues, slicer)),
    ...(typeof clues.processor === 'function' ? clues.processor() : clues.processor),
    wiring: { ...wiring, value: summariseWiring(wiring.value) },
  };
  const mismatch = await findMismatch(options, wiring, program, loader, slicer);
  const summary = announceWiring(wiring, loader);
  for (const note of wiringNotes(wiring, moduleOf(setup, options), loader)) output.note(note);
  const untilNs = options.untilNs ?? options.firmwareUntilNs;
  const module = moduleOf(setup, options);
  const look = (options.module === undefined && clues.project.look) || module.look;
  const display = new Display({ ...module, look }, -(options.headStartNs ?? HEAD_START_NS));
  const checks = new Checks(display, options.ignore);
  return { setup, wiring, mismatch, summary, display, checks, output, untilNs };
}

/** `texts` are the user's files, by their paths. */
export function sessionOn(
  { setup, summary, mismatch, display, checks, output, untilNs }: PoweredDisplay,
  source: BoardSource,
  texts: ReadonlyMap<string, string>,
  { facts, ...parts }: Pick<SessionParts, 'program' | 'facts' | 'cap'>,
): Session {
  addBoardChecks(checks, { board: source.board, display, origin: source.ownLine.bind(source), mismatch });
  for (const [path, text] of texts) checks.findings.readSilencers(path, text);
  const allFacts = { setup, summary, ...facts };
  return new Session({ ...parts, untilNs, displays: [{ display, checks }], source, output, facts: allFacts });
}
