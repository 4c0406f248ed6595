import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import type { Choices, Control, PartView } from '../../extension/protocol';
import { PanelElement } from '../panel-element';
import { SOURCES } from '../setup/provenance';
import './lcd-clock';
import './lcd-keys';
import './lcd-knob';
import './lcd-resting';
import './lcd-slider';

/** A plain button has its part's name on its cap, and needs no card. */
const isPlainButton = ({ controls }: PartView) =>
  controls.every((control) => control.kind === 'keys' && control.rows.flat().every((key) => !key?.key));

const describe = ({ name, type, wiring, from, label }: PartView) =>
  `${`${type} ${wiring}`.trim()}. ${SOURCES[from].sentence}.${label ? ` A test calls it ${name}.` : ''}`;

const headingOf = ({ name, wiring, label }: PartView) =>
  label ?? { name, pins: wiring === `pin=${name}` ? '' : wiring };

/** The controls of the parts on the board. */
@customElement('lcd-parts')
export class LcdParts extends PanelElement {
  /** Each of these parts has at least one control. */
  @property({ attribute: false }) parts: PartView[] = [];
  @property({ attribute: false }) chosen: Choices = {};
  @property({ type: Boolean }) paused = false;
  @property({ type: Boolean }) disabled = false;

  protected override render() {
    const buttons = this.parts.filter(isPlainButton);
    const others = this.parts.filter((part) => !isPlainButton(part));
    // Parts turn up as the program comes to read them, which must not move the focus or a held key to another.
    const each = (parts: PartView[], render: (part: PartView) => unknown) =>
      repeat(parts, ({ name }) => name, render);
    return html`
      <fieldset aria-label="Controls" ?disabled=${this.disabled}>
        ${each(
          others,
          (part) => html`
            <div
              class="part ${part.controls.some(({ kind }) => kind === 'slider') ? 'wide' : ''}"
              role="group"
              aria-label=${part.label ? `${part.label.name} ${part.label.pins}` : part.name}
            >
              <h3 class=${part.label ? 'labelled' : ''} title=${describe(part)}>
                ${headingOf(part).name} <span>${headingOf(part).pins}</span>
              </h3>
              <div class="controls">
                ${this.renderControls(part, part.controls.some(({ kind }) => kind === 'knob') ? 'Push' : part.name)}
              </div>
            </div>
          `,
        )}
        <div class="part" role="group" aria-label="Buttons" ?hidden=${buttons.length === 0}>
          <h3>Buttons</h3>
          <div class="controls">${each(buttons, (part) => this.renderButton(part))}</div>
        </div>
      </fieldset>
    `;
  }

  private renderButton(part: PartView) {
    const { label, name, resting } = part;
    return html`<div class="button">
      ${this.renderControls(part, label?.name ?? name, label?.pins)}
      ${resting ? html`<lcd-resting .input=${resting} .chosen=${this.chosen}></lcd-resting>` : nothing}
    </div>`;
  }

  private renderControls({ name, controls }: PartView, plainLabel: string, pin = '') {
    return controls.map((control: Control) => {
      switch (control.kind) {
        case 'keys':
          return html`<lcd-keys
            .name=${name}
            .rows=${control.rows}
            .plainLabel=${plainLabel}
            .pin=${pin}
            .latches=${this.paused}
          ></lcd-keys>`;
        case 'knob':
          return html`<lcd-knob
            .name=${name}
            .position=${control.position}
            .disabled=${this.disabled}
          ></lcd-knob>`;
        case 'slider':
          return html`<lcd-slider .name=${name} .control=${control}></lcd-slider>`;
        case 'time':
          return html`<lcd-clock .name=${name} .control=${control}></lcd-clock>`;
      }
    });
  }
}
