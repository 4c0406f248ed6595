import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { range } from '../../extension/common/range';
import { CellGrid } from '../cell-grid';
import '../memory/lcd-dots';
import { PanelElement } from '../panel-element';
import { type SlotGrid, ONE_CELL, type Slots, slotsIn } from './slots';

/** Every slot in small. Choosing one starts the picture there. */
@customElement('lcd-slot-strip')
export class LcdSlotStrip extends PanelElement {
  @property({ attribute: false }) slots: Slots = [];
  @property({ attribute: false }) frame: SlotGrid = ONE_CELL;
  @property({ attribute: false }) cellRows = 8;

  constructor() {
    super();
    new CellGrid(this);
  }

  protected override render() {
    const { frame } = this;
    return html`<div role="grid" aria-label="Slots">
      <div role="row">
        ${this.slots.map((glyph, slot) => {
          const label = `Slot ${slot}: ${glyph?.name ?? 'empty'}`;
          return html`<button
            role="gridcell"
            tabindex="-1"
            class=${glyph ? '' : 'empty'}
            title="${label} (${slot})"
            aria-label=${label}
            aria-keyshortcuts=${slot}
            aria-selected=${slotsIn(frame).includes(slot)}
            @click=${() => {
              this.emit('lcd-frame', { ...frame, first: slot });
            }}
          >
            <b>${slot}</b>
            <lcd-dots
              pitch="4"
              .rows=${range(this.cellRows).map((y) => glyph?.rows.at(y) ?? null)}
            ></lcd-dots>
            <span>${glyph?.name ?? 'empty'}</span>
          </button>`;
        })}
      </div>
    </div>`;
  }
}
