// What becomes of the changes that the user has made by hand, when a new build takes over the run.
import { formatTime, plural } from '../common/format';
import { ALL_DOTS } from '../display/cell-size';
import { type Controller, usesTallFont, writeCgram } from '../display/controller';
import { slotRows } from '../display/glass';
import type { CgramDrawing } from './input-log';
import type { Session } from './session';

const MOST_NAMED = 5;

/** The dots of a slot. A row that nothing has written is -1. */
function rowsOf(chip: Controller, slot: number): number[] {
  const { start, count } = slotRows(slot, usesTallFont(chip));
  return Array.from(chip.cgram.subarray(start, start + count), (dots, row) =>
    chip.cgramDefined[start + row] ? dots & ALL_DOTS : -1,
  );
}

const same = (a: readonly number[], b: readonly number[]) => a.join() === b.join();

/** The drawings that the program has not written over, the latest of each slot. */
export function survivingDrawings({ drawings, source, display }: Session): CgramDrawing[] {
  const latest = new Map<string, CgramDrawing>();
  for (const each of drawings)
    if (each.position <= source.position) latest.set(`${each.controller} ${each.slot}`, each);
  return [...latest.values()].filter(({ controller, slot, rows, isWaiting }) => {
    const chip = display.state.controllers.at(controller);
    return isWaiting ?? (chip && same(rowsOf(chip, slot), rows));
  });
}

/** Draws on a slot of the paused display. The three unused bits may hold the program's data, so they stay. */
export function drawOnSlot(
  session: Session,
  controller: number,
  slot: number,
  rows: readonly number[],
): void {
  const chip = session.display.state.controllers.at(controller);
  if (!chip) return;
  const { start, count } = slotRows(slot, usesTallFont(chip));
  if (start >= chip.cgram.length) return;
  const earlier = survivingDrawings(session).find(
    (each) => each.controller === controller && each.slot === slot && !each.isWaiting,
  );
  const programRows = earlier?.programRows ?? rowsOf(chip, slot);
  session.editRepeatably(() => {
    rows
      .slice(0, count)
      .forEach((dots, row) =>
        writeCgram(chip, start + row, (chip.cgram[start + row] & ~ALL_DOTS) | (dots & ALL_DOTS)),
      );
  });
  const { position } = session.source;
  session.drawings.push({ controller, slot, programRows, rows: rowsOf(chip, slot), position });
}

/**
 * Draws again in a new build's run, unless that build has put another glyph in the slot.
 * A run that has failed may not have come to its glyphs yet, so there the drawing waits for the next build.
 */
export function keepDrawings(session: Session, drawings: readonly CgramDrawing[], hasFailed: boolean): void {
  const { display, output, source } = session;
  for (const drawing of drawings) {
    const { controller, slot, rows, programRows } = drawing;
    const chip = display.state.controllers.at(controller);
    const now = chip ? rowsOf(chip, slot) : [];
    const name = `CGRAM slot ${slot}${display.module.controllers > 1 ? ` of E${controller + 1}` : ''}`;
    if (same(now, rows) || same(programRows, rows)) continue;
    if (same(now, programRows)) {
      const dots = rows.map((row) => Math.max(0, row));
      drawOnSlot(session, controller, slot, dots);
      output.note(`Your drawing in ${name} was kept. It is not in the source yet.`);
    } else if (hasFailed) {
      session.drawings.push({ ...drawing, position: source.position, isWaiting: true });
      output.note(`Your drawing in ${name} comes back once the program runs past this failure.`);
    } else if (now.every((row) => row < 0)) {
      output.note(`Your drawing in ${name} was left out, since the new build has not used that slot.`);
    } else {
      output.note(`The program now defines ${name} differently, so its glyph replaces your drawing.`);
    }
  }
}

/** A new build has other variables at other addresses, so these changes cannot be made again. */
export function describeLostEdits({ handEdits, source }: Session): string | undefined {
  const lost = handEdits.filter(({ position }) => position <= source.position);
  if (lost.length === 0) return undefined;
  const names = lost.slice(-MOST_NAMED).map(({ text, timeNs }) => `${text} at ${formatTime(timeNs)}`);
  if (lost.length > MOST_NAMED) names.unshift(plural(lost.length - MOST_NAMED, 'earlier one'));
  return `The new run does not have ${plural(lost.length, 'change')} that you made by hand: ${names.join('; ')}.`;
}
