// Makes the display and the session for a program on a board, whatever processor runs it.
import { addBoardChecks } from '../board/checks/board-checks';
import type { WiredBoard } from '../board/wired-board';
import { Checks } from '../checks/checks';
import { TimeSlicer } from '../common/time-slicer';
import { Display } from '../display/display';
import type { Output } from '../session/output';
import { Session, type SessionParts } from '../session/session';
import type { Source } from '../session/source';
import type { Loader } from '../setup/loader';
import { findRestingLevels } from '../setup/parts/resting-levels';
import type { RunRequest } from '../setup/request';
import { type ProgramEvidence, type ResolvedSetup, resolveProgram } from '../setup/resolver';
import { announceWiring, wiringNotes } from '../setup/wiring-text';

/** A display that has been worked out and powered up, and waits for its program. */
export interface PoweredDisplay extends ResolvedSetup {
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

export async function powerUpDisplay(
  request: RunRequest,
  evidence: ProgramEvidence,
  output: Output,
  loader: Loader,
): Promise<PoweredDisplay> {
  const resolved = await resolveProgram(request, evidence, loader);
  const { program } = evidence;
  const slicer = new TimeSlicer(loader);
  program.parts.restingLevel = await findRestingLevels(
    program,
    resolved.wiring.value,
    slicer,
    request.untilNs,
  );
  const summary = announceWiring(resolved.wiring, loader);
  for (const note of wiringNotes(resolved.wiring, resolved.module, loader)) output.note(note);
  const display = new Display(resolved.module, request.poweredAtNs);
  const checks = new Checks(display, request.ignore);
  return { ...resolved, summary, display, checks, output, untilNs: request.firmwareUntilNs };
}

/** `texts` are the user's files, by their paths. */
export function sessionOn(
  { setup, summary, mismatch, display, checks, output, untilNs }: PoweredDisplay,
  source: BoardSource,
  texts: ReadonlyMap<string, string>,
  { facts, ...parts }: Pick<SessionParts, 'program' | 'facts' | 'cap'>,
): Session {
  addBoardChecks(checks, { board: source.board, origin: source.ownLine.bind(source), mismatch });
  for (const [path, text] of texts) checks.findings.readSilencers(path, text);
  const allFacts = { setup, summary, ...facts };
  return new Session({ ...parts, untilNs, displays: [{ display, checks }], source, output, facts: allFacts });
}
