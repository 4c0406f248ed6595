import type { ReactiveController, ReactiveControllerHost } from 'lit';

const CELL = '[role="gridcell"]';

const cellOf = (target: EventTarget | null) =>
  target instanceof Element ? target.closest<HTMLElement>(CELL) : null;

/** Makes the grid cells in an element one tab stop with arrow keys, and reports the cell being pointed at. */
export class CellGrid implements ReactiveController {
  constructor(
    private readonly host: ReactiveControllerHost & HTMLElement,
    point: (cell: HTMLElement | null) => void = () => undefined,
  ) {
    host.addController(this);
    host.addEventListener('keydown', (event) => {
      this.move(event);
    });
    host.addEventListener('focusin', ({ target }) => {
      const cell = cellOf(target);
      if (cell) this.makeTabStop(cell);
      point(cell);
    });
    host.addEventListener('focusout', () => {
      point(null);
    });
    host.addEventListener('pointerover', ({ target }) => {
      point(cellOf(target) ?? this.focusedCell());
    });
    host.addEventListener('pointerleave', () => {
      point(this.focusedCell());
    });
  }

  hostUpdated(): void {
    if (!this.tabStop()) this.host.querySelector(CELL)?.setAttribute('tabindex', '0');
  }

  private focusedCell() {
    return this.host.querySelector<HTMLElement>(`${CELL}:focus`);
  }

  private tabStop() {
    return this.host.querySelector(`${CELL}[tabindex="0"]`);
  }

  private makeTabStop(cell: HTMLElement): void {
    this.tabStop()?.setAttribute('tabindex', '-1');
    cell.tabIndex = 0;
  }

  private move(event: KeyboardEvent): void {
    const from = cellOf(event.target);
    if (!from || event.altKey || event.shiftKey) return;
    const to = destination([...this.host.querySelectorAll<HTMLElement>(CELL)], from, event);
    if (!to) return;
    event.preventDefault();
    to.focus();
  }
}

/** Goes by where cells are on the screen, since rows wrap with the width of the window. */
function destination(cells: HTMLElement[], from: HTMLElement, event: KeyboardEvent): HTMLElement | undefined {
  const index = cells.indexOf(from);
  const { left, top, width } = from.getBoundingClientRect();
  const inColumn = (cell: HTMLElement) => Math.abs(cell.getBoundingClientRect().left - left) < width / 2;
  const inRow = (cell: HTMLElement) => Math.abs(cell.getBoundingClientRect().top - top) < 1;
  const wholeGrid = event.ctrlKey || event.metaKey;
  switch (event.key) {
    case 'ArrowLeft':
      return cells[Math.max(0, index - 1)];
    case 'ArrowRight':
      return cells.at(index + 1) ?? from;
    case 'ArrowUp':
      return cells.slice(0, index).findLast(inColumn) ?? from;
    case 'ArrowDown':
      return cells.slice(index + 1).find(inColumn) ?? from;
    case 'Home':
      return wholeGrid ? cells[0] : cells.find(inRow);
    case 'End':
      return wholeGrid ? cells.at(-1) : cells.findLast(inRow);
    default:
      return undefined;
  }
}
