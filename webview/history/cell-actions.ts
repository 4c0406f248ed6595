import { ddramIndex, foldGap } from '../../extension/display/controller';
import type { Glass } from '../../extension/display/glass';
import type { MemoryPlace, ViewState } from '../../extension/protocol';
import { send } from '../host';
import { findLinkedPlaces } from '../pointing';

export function isWatched(
  { watched, controllers }: Pick<ViewState, 'watched' | 'controllers'>,
  controller: number,
  address: number | null,
): boolean {
  const chip = controllers.at(controller);
  if (!chip || address === null) return false;
  return watched.some(
    (place) =>
      place.memory === 'ddram' &&
      place.controller === controller &&
      ddramIndex(chip, foldGap(chip, place.address)) === ddramIndex(chip, address),
  );
}

/** A cell of the glass or of DDRAM leads to the write that filled it, and has a menu for a data breakpoint. */
export function actOnCells(panel: HTMLElement, current: () => { view?: ViewState; glass?: Glass }): void {
  const cellOf = ({ target }: Event) => {
    const element =
      target instanceof Element
        ? target.closest<HTMLElement>(':is(.bench > lcd-stage, lcd-ddram) [role="gridcell"]')
        : null;
    const { view, glass } = current();
    if (!element || !view || !glass) return undefined;
    const { column, row, controller, address } = element.dataset;
    const { inDdram } = findLinkedPlaces(
      glass,
      column
        ? { column: Number(column), row: Number(row) }
        : { controller: Number(controller), address: Number(address) },
    );
    return inDdram
      ? { element, view, place: { ...inDdram, memory: 'ddram' } satisfies MemoryPlace }
      : undefined;
  };
  const goToWrite = (event: Event) => {
    const cell = cellOf(event);
    if (cell) send({ type: 'goToWrite', place: cell.place });
  };
  panel.addEventListener('click', goToWrite);
  panel.addEventListener('keydown', (event) => event.key === 'Enter' && goToWrite(event));
  // VS Code builds the menu from this attribute when the event reaches the page's body.
  panel.addEventListener('contextmenu', (event) => {
    const cell = cellOf(event);
    if (!cell) return;
    const { element, view, place } = cell;
    const watched = isWatched(view, place.controller, place.address);
    element.dataset.vscodeContext = JSON.stringify({
      ...place,
      watched,
      webviewSection: 'cell',
      preventDefaultContextMenuItems: true,
    });
  });
}
