import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { Control } from '../../extension/protocol';
import { send } from '../host';
import { PanelElement } from '../panel-element';

type FieldEvent = Event & { target: HTMLInputElement };

/** A slider with a field, for setting a quantity. */
@customElement('lcd-slider')
export class LcdSlider extends PanelElement {
  @property({ attribute: false }) name = '';
  @property({ attribute: false }) control!: Extract<Control, { kind: 'slider' }>;

  protected override render() {
    const { control, value, min, max, step, unit } = this.control;
    const label = `${this.name} ${control}`;
    return html`
      <span class="quantity">${control}</span>
      <input
        type="range"
        min=${min}
        max=${max}
        step=${step}
        aria-label=${label}
        aria-valuetext="${value} ${unit}"
        @input=${({ target }: FieldEvent) => this.set(target.valueAsNumber)}
      />
      <input
        type="number"
        min=${min}
        max=${max}
        step=${step}
        title="${min} to ${max} ${unit}"
        aria-label="${label} in ${unit}"
        @change=${this.typed}
        @blur=${() => this.requestUpdate()}
      />
      <span class="unit">${unit}</span>
    `;
  }

  /** The host's answers lag, so they are not written to a field while the user is changing it. */
  protected override updated(): void {
    const text = String(Number(this.control.value.toFixed(4)));
    for (const field of this.querySelectorAll('input'))
      if (!document.hasFocus() || field !== document.activeElement) field.value = text;
  }

  private readonly typed = ({ target }: FieldEvent): void => {
    const { value, min, max } = this.control;
    const isNumber = Number.isFinite(target.valueAsNumber);
    target.valueAsNumber = isNumber ? Math.min(max, Math.max(min, target.valueAsNumber)) : value;
    if (isNumber) this.set(target.valueAsNumber);
  };

  private set(value: number): void {
    send({ type: 'setInput', change: { name: this.name, control: this.control.control, value } });
  }
}
