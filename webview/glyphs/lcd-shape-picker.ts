import { html } from 'lit';
import { customElement, property, query } from 'lit/decorators.js';
import { range } from '../../extension/common/range';
import { PanelElement } from '../panel-element';
import { type SlotGrid, ONE_CELL } from './slots';

/** No module has more rows than this. */
const MOST_ROWS = 4;

/** Lets the user choose how many cells the picture covers. */
@customElement('lcd-shape-picker')
export class LcdShapePicker extends PanelElement {
  @property({ attribute: false }) frame: SlotGrid = ONE_CELL;
  @property({ attribute: false }) slotCount = 8;
  @query('select') private select!: HTMLSelectElement;

  protected override render() {
    return html`<label title="Draw one picture across several cells: columns × rows">
      Cells
      <select @change=${this.pick}>
        ${range(MOST_ROWS, 1).flatMap((rows) =>
          range(Math.floor(this.slotCount / rows), 1).map(
            (columns) => html`<option value="${columns}x${rows}">${columns} × ${rows}</option>`,
          ),
        )}
      </select>
    </label>`;
  }

  protected override updated(): void {
    this.select.value = `${this.frame.columns}x${this.frame.rows}`;
  }

  private readonly pick = (): void => {
    const [columns, rows] = this.select.value.split('x').map(Number);
    this.emit('lcd-frame', { ...this.frame, columns, rows });
  };
}
