import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import type { Module } from '../../extension/display/module';
import { CONTRAST_RANGE_V } from '../../extension/picture/contrast';
import type { Preferences } from '../../extension/protocol';
import { SMEAR_MS } from '../glass/crystal';
import { PanelElement } from '../panel-element';
import { ICONS } from './icons';

type InputEvent = Event & { target: HTMLInputElement };

/** The controls for the contrast and the slow response of the liquid crystal. */
@customElement('lcd-crystal-controls')
export class LcdCrystalControls extends PanelElement {
  @property({ attribute: false }) module!: Module;
  @property({ attribute: false }) preferences!: Preferences;

  protected override render() {
    const { contrastV, smear } = this.preferences;
    const { room } = this.module.contrastV;
    const volts = contrastV ?? room;
    const reset = `Reset the contrast to this module's ${room} V`;
    return html`
      <div class="contrast">
        <label for="contrast" title="The voltage across the glass, VDD−V0">Contrast</label>
        <input
          id="contrast"
          type="range"
          min=${CONTRAST_RANGE_V.min}
          max=${CONTRAST_RANGE_V.max}
          step="0.1"
          aria-valuetext="${volts.toFixed(1)} volts"
          .value=${live(String(volts))}
          @input=${({ target }: InputEvent) => {
            this.emit('lcd-prefer', { contrastV: target.valueAsNumber });
          }}
        />
        <span class="volts" aria-hidden="true">${volts.toFixed(1)} V</span>
        <button
          class="tool"
          title=${reset}
          aria-label=${reset}
          aria-disabled=${contrastV === null}
          @click=${() => {
            this.emit('lcd-prefer', { contrastV: null });
          }}
        >
          ${ICONS.reset}
        </button>
      </div>
      <label
        class="switch"
        title="Dots take ${SMEAR_MS} ms to turn, as on real glass. Has no effect while motion is reduced."
      >
        <input
          type="checkbox"
          role="switch"
          .checked=${live(smear)}
          @change=${({ target }: InputEvent) => {
            this.emit('lcd-prefer', { smear: target.checked });
          }}
        />
        Smear
      </label>
    `;
  }
}
