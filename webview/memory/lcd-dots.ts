import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { DOT_COLUMNS, isDotLit } from '../../extension/picture/geometry';
import { PanelElement } from '../panel-element';

/** One character's dots in the theme's colours. It is decoration: whatever holds it gives the label. */
@customElement('lcd-dots')
export class LcdDots extends PanelElement {
  /** From the top; bit 4 is leftmost. Null is a row whose content is unknown. */
  @property({ attribute: false }) rows: readonly (number | null)[] = [];
  /** CSS pixels from one dot to the next. */
  @property({ type: Number }) pitch = 4;

  protected override render() {
    const { rows, pitch } = this;
    // Small dots touch, or the gaps would outweigh them.
    const size = pitch > 3 ? pitch - 1 : pitch;
    const paths = { lit: '', unlit: '', unknown: '' };
    rows.forEach((bits, dotY) => {
      for (let dotX = 0; dotX < DOT_COLUMNS; dotX++) {
        const [x, y] = [dotX * pitch, dotY * pitch];
        if (bits === null) paths.unknown += square(x + (size >> 1), y + (size >> 1), 1);
        else paths[isDotLit(bits, dotX) ? 'lit' : 'unlit'] += square(x, y, size);
      }
    });
    return html`
      <svg
        width=${(DOT_COLUMNS - 1) * pitch + size}
        height=${(rows.length - 1) * pitch + size}
        aria-hidden="true"
      >
        <path class="unknown" d=${paths.unknown} />
        <path class="unlit" d=${paths.unlit} />
        <path class="lit" d=${paths.lit} />
      </svg>
    `;
  }
}

const square = (x: number, y: number, size: number) => `M${x} ${y}h${size}v${size}h${-size}z`;
