import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { FIT, LARGEST_DOT_PITCH, type Zoom } from '../../extension/picture/fit';
import type { PictureLayout } from '../../extension/picture/geometry';
import { PanelElement } from '../panel-element';
import { ICONS } from './icons';

@customElement('lcd-zoom-controls')
export class LcdZoomControls extends PanelElement {
  @property({ attribute: false }) layout!: PictureLayout;
  @property({ attribute: false }) zoom = FIT;

  protected override render() {
    const { zoom } = this;
    const board = this.layout.framing === 'board';
    const pitchPx = this.layout.grid.dotPitch[0];
    const stepPx = Math.max(1, Math.round(pitchPx / 4));
    const at = (devicePixels: number): Zoom | null => {
      const dotPitch = Math.min(LARGEST_DOT_PITCH, Math.max(1, devicePixels) / devicePixelRatio);
      return Math.round(dotPitch * devicePixelRatio) === pitchPx ? null : { ...zoom, dotPitch };
    };
    const fitted = zoom.dotPitch === null && zoom.board === null;
    return html`
      <div role="group" aria-label="Zoom">
        ${this.renderButton('board', 'Show the board', { ...zoom, board: !board }, board)}
        ${this.renderButton('smaller', 'Zoom out', at(pitchPx - stepPx))}
        ${this.renderButton('larger', 'Zoom in', at(pitchPx + stepPx))}
        ${this.renderButton('fit', 'Fit to the window', fitted ? null : FIT)}
      </div>
    `;
  }

  /** A button with nothing to do stays focusable, so that the keyboard does not lose its place. */
  private renderButton(icon: keyof typeof ICONS, label: string, zoom: Zoom | null, pressed?: boolean) {
    return html`<button
      class="tool"
      title=${label}
      aria-label=${label}
      aria-pressed=${pressed ?? nothing}
      aria-disabled=${!zoom}
      @click=${() => {
        if (zoom) this.emit('lcd-zoom', zoom);
      }}
    >
      ${ICONS[icon]}
    </button>`;
  }
}
