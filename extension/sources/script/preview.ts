import { pathKey } from '../../common/paths';
import type { ScriptProgram } from '../../script/program';
import { TimeSlicer } from '../../common/time-slicer';
import { openScript } from '../open';
import type { RunOptions } from '../../setup/options';
import { resolveOptions } from '../../setup/request';
import type { Stop } from '../../session/moves';
import type { Session } from '../../session/session';

/** An endless script is previewed up to here. */
export const PREVIEW_STEPS = 50_000;

export interface Preview {
  session: Session;
  /** How the run ended; undefined when the budget did. */
  stop?: Stop;
  /** The position at which the budget ended the run. */
  cutAt?: number;
  /** Goes to just after a line, or after the nearest one above it that runs. Returns that line, or 0 for the start. */
  showLine(file: string, line: number): number;
}

/** Runs a script as it is typed, in slices. Resolves to nothing once `isStale` says that the text has moved on. */
export async function runPreview(
  program: ScriptProgram,
  options: RunOptions,
  isStale: () => boolean,
): Promise<Preview | undefined> {
  const session = openScript(program, resolveOptions(options), () => undefined);
  const { source } = session;
  // For each origin, the position just after its line had first run.
  const afterLine = new Map<number, number>();
  // The lines that have begun and not finished. A call is over when the run is back at its depth.
  const open: { origin: number; depth: number }[] = [];
  const slice = { untilNs: Infinity, isOver: () => source.position >= PREVIEW_STEPS };
  let stop: Stop | undefined = { reason: 'step' };
  const slicer = new TimeSlicer();
  while (stop?.reason === 'step') {
    if (source.boundary === 'line') {
      const depth = source.frames().length;
      for (let line = open.at(-1); line && line.depth >= depth; line = open.at(-1)) {
        if (!afterLine.has(line.origin)) afterLine.set(line.origin, source.position);
        open.pop();
      }
      open.push({ origin: source.origin, depth });
    }
    stop = slice.isOver() ? undefined : session.run(session.goal('in'), slice);
    if (source.position % 64 > 0) continue;
    await slicer.pause();
    if (isStale()) return undefined;
  }
  for (const { origin } of open) if (!afterLine.has(origin)) afterLine.set(origin, source.position);
  return {
    session,
    stop,
    cutAt: stop ? undefined : source.position,
    showLine: (file, line) => showLine(session, afterLine, file, line),
  };
}

function showLine(session: Session, afterLine: Map<number, number>, file: string, line: number): number {
  let nearest = { line: 0, position: 0 };
  for (const [origin, position] of afterLine) {
    const place = session.findings.origins.lineOf(origin);
    if (
      place &&
      place.line <= line &&
      place.line > nearest.line &&
      (place.file === file || pathKey(place.file) === pathKey(file))
    )
      nearest = { line: place.line, position };
  }
  session.seek(nearest.position);
  return nearest.line;
}
