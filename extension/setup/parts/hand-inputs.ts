// Gives a floating input the resistor that holds it high, where the trials or the source have found that it rests so.
import { Drive } from '../../board/device';
import { tryPin } from '../../board/parts/part-text';
import type { Recogniser } from './evidence-queries';
import { lineHistory, LineWatcher } from './line-watcher';
import { levelTestsOf } from './tested-levels';

/** Waits for the first read, which shows whether the program has its own pull-up there. */
class ResistorWatcher extends LineWatcher {
  readonly state = lineHistory(this.context);
  /** By line, what the source says. A program may read a pin without pause, so each is looked up once. */
  private readonly sourceSays = new Map<number, { isLowTested: boolean; isOutput: boolean }>();

  beforeRead(tested: readonly number[]): void {
    const { context } = this;
    for (const line of tested) {
      if (!this.isFloating(line) || !this.lines.includes(line) || !this.isPlainInput(line)) continue;
      const { isLowTested, isOutput } = this.inSource(line);
      // The level that an `if` looks for is a press, so the pin rests at the other.
      const found = context.restingLevel?.(line);
      if (!(found ? found.value === 'high' : isLowTested)) continue;
      const name = context.board.pinout.nameOf(line);
      // A line that the program also drives is a bus, whose driver checks the pull-up before it calls a part.
      if (isOutput) context.board.attach({ lines: [line], drive: () => Drive.pullUp });
      else context.attach(`button pin=${name} rests=high name=${name}`, found?.from ?? 'assumed');
    }
  }

  private inSource(line: number) {
    let says = this.sourceSays.get(line);
    if (says) return says;
    const { looksForLow, outputs } = levelTestsOf(this.context.evidence);
    const isThisPin = (pin: string) => tryPin(() => this.context.board.pinout.find(pin)) === line;
    says = {
      isLowTested: [...looksForLow].find(([pin]) => isThisPin(pin))?.[1] ?? false,
      isOutput: [...outputs].some(isThisPin),
    };
    this.sourceSays.set(line, says);
    return says;
  }
}

export const recogniseButtons: Recogniser = (context) => new ResistorWatcher(context);
