import type { Display } from '../display/display';
import { formatTime } from '../common/format';
import { layOutGlass } from '../display/glass';
import { BACKLIGHT } from '../display/pins';
import { blinkPhaseNs } from '../display/timing';
import { encodeGif, type GifFrame } from '../picture/gif';
import type { Shot } from '../picture/scene';
import { replayHistory } from './replay';
import type { Session } from '../session/session';

const MAX_GIF_FRAMES = 1000;
const FRAME_MS = 50;
/** The last screen stays this long before the film begins again, and no screen stays longer than a GIF can say. */
const LAST_FRAME_MS = 2000;
const LONGEST_FRAME_MS = 600_000;

export function shotOf({ module, state }: Display): Shot {
  return { module, glass: layOutGlass(module, state.controllers), backlight: (state.pins & BACKLIGHT) !== 0 };
}

export interface GifResult {
  gif: Uint8Array;
  /** Which part of the run the GIF lacks, and why. It is empty for a whole run. */
  shortfall: string;
}

/** The run in real time, a frame for each change that lasts long enough to be seen. */
export function* historyAsGif(
  session: Session,
  contrastV?: number,
  display = session.display,
): Generator<number, GifResult> {
  const phaseMs = blinkPhaseNs(display.module.oscillatorKHz) / 1e6;
  const stills: GifFrame[] = [];
  let lastKey = '';
  let filmedMs = 0;
  let startNs = 0;
  let endNs = 0;
  let cutAtNs: number | undefined;
  const film = (untilMs: number) => {
    const shot = shotOf(display);
    const blinks = shot.glass.cells.flat().some(({ blinkDots }) => blinkDots);
    const picture = JSON.stringify([
      shot.backlight,
      shot.glass.cells.map((row) => row.map(({ dots, blinkDots }) => (blinkDots ? [dots] : dots))),
    ]);
    while (filmedMs < untilMs && cutAtNs === undefined) {
      const blink = blinks && Math.floor(filmedMs / phaseMs) % 2 === 1;
      const durationMs = blinks ? FRAME_MS : Math.ceil((untilMs - filmedMs) / FRAME_MS) * FRAME_MS;
      if (picture + String(blink) !== lastKey) {
        if (stills.length === MAX_GIF_FRAMES) {
          cutAtNs = filmedMs * 1e6;
          return;
        }
        stills.push({ ...shot, contrastV, blink, durationMs: 0 });
      }
      lastKey = picture + String(blink);
      const still = stills[stills.length - 1];
      still.durationMs = Math.min(LONGEST_FRAME_MS, still.durationMs + durationMs);
      filmedMs += durationMs;
    }
  };
  yield* replayHistory(session, display, {
    begin: () => {
      startNs = session.timeNs;
      filmedMs = startNs / 1e6;
      return undefined;
    },
    step: () =>
      session.timeNs / 1e6 >= filmedMs + FRAME_MS &&
      cutAtNs === undefined &&
      film(Math.floor(session.timeNs / 1e6 / FRAME_MS) * FRAME_MS),
    end: () => {
      endNs = session.timeNs;
      film(filmedMs + LAST_FRAME_MS);
    },
  });
  const shortfall = [
    startNs >= FRAME_MS * 1e6 && `The history begins at ${formatTime(startNs)}, and so does this GIF.`,
    cutAtNs !== undefined &&
      cutAtNs <= endNs &&
      `A GIF holds ${MAX_GIF_FRAMES} frames, so this one ends at ${formatTime(cutAtNs)} of the run's ${formatTime(endNs)}.`,
  ];
  return { gif: yield* encodeGif(stills), shortfall: shortfall.filter(Boolean).join(' ') };
}
