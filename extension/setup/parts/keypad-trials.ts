// Trial runs that look for a keypad and press its keys. They begin only when a run has shown signs of a keypad.
import type { Board } from '../../board/board';
import type { BoardParts } from '../../board/inputs';
import { keypadText } from '../../board/parts/keypad';
import { WiredBoard } from '../../board/wired-board';
import { type ForkableRun, Replay } from '../replay';
import type { RecognitionContext } from './evidence-queries';
import type { KeyOutcome } from './key-labels';
import { HOLD_NS, pressEachKey, TRIAL_KEYPAD } from './key-presses';
import type { Scan } from './matrix-scan';
import { ScanSearch } from './scan-search';

/** The search has time to close its contact twice, since a scan is known by its second round. */
const SEARCH_NS = 4 * HOLD_NS;
const MOST_SEARCH_WORK = 100;

export class KeypadTrials {
  /** A trial's own board has recognisers too, and they must start no further trial. */
  private isRunning = false;
  private readonly scans = new Map<string, Scan | undefined>();
  private readonly outcomes = new Map<string, KeyOutcome[] | undefined>();

  constructor(private readonly start: (board: Board) => ForkableRun) {}

  /** The scan that the program would make from now on, if its inputs had resistors or a key were pressed. */
  findScan(context: RecognitionContext): Scan | undefined {
    const { timeNs } = context.board;
    return this.once(this.scans, context.board, timeNs, (board) => {
      const replay = new Replay(board, this.start);
      const search = new ScanSearch({ ...context, board: replay.trial.board }, timeNs);
      replay.trial.board.attach(search);
      if (replay.catchUp(timeNs)) replay.runUntil(() => search.state.done, SEARCH_NS, MOST_SEARCH_WORK);
      return search.scan;
    });
  }

  /** What comes of each key, if it is pressed now. */
  pressKeys(original: Board, scan: Scan): KeyOutcome[] | undefined {
    return this.once(this.outcomes, original, scan, (board) => {
      const { scanned, sensed, active } = scan;
      const keys = Array.from({ length: scanned.length * sensed.length }, (_, index) => `K${index}`);
      const text = keypadText(board.pinout, [scanned, sensed], keys, active);
      const replay = new Replay(board, this.start, [`${text} name=${TRIAL_KEYPAD}`]);
      return replay.catchUp(board.timeNs) ? pressEachKey(replay, scan, keys) : undefined;
    });
  }

  /** Answers are kept, since other trials and going back in time come to the same question again. */
  private once<Answer>(
    answers: Map<string, Answer | undefined>,
    board: Board,
    question: unknown,
    ask: (board: WiredBoard) => Answer | undefined,
  ): Answer | undefined {
    if (this.isRunning || !(board instanceof WiredBoard)) return undefined;
    const key = JSON.stringify([question, board.wiring.pins, board.inputs.state.firstChanges]);
    if (answers.has(key)) return answers.get(key);
    this.isRunning = true;
    try {
      answers.set(key, ask(board));
    } finally {
      this.isRunning = false;
    }
    return answers.get(key);
  }
}

/** Lets the recogniser of keypads run the program on boards of its own. */
export function withKeypadTrials(parts: BoardParts, start: (board: Board) => ForkableRun): BoardParts {
  const more = { keypadTrials: new KeypadTrials(start) };
  return { ...parts, attachOthers: (slots) => parts.attachOthers?.({ ...slots, ...more }) };
}
