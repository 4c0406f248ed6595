import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { ControllerView } from '../../extension/display/controller';
import { describeRegisters, type RegisterText } from '../../extension/display/describe';
import type { Rom } from '../../extension/display/rom';
import { PanelElement } from '../panel-element';

/** One controller's registers and flags, by their names in expressions. */
@customElement('lcd-registers')
export class LcdRegisters extends PanelElement {
  @property({ attribute: false }) chip!: ControllerView;
  @property({ attribute: false }) rom!: Rom;
  @property({ attribute: false }) timeNs = 0;

  protected override render() {
    return html`<dl>${describeRegisters(this.rom, this.chip, this.timeNs).map(renderRegister)}</dl>`;
  }
}

function renderRegister({ name, value }: RegisterText) {
  const number = /^\d\w*/.exec(value)?.[0] ?? '';
  return html`<dt>${name}</dt>
    <dd><span class="number">${number}</span>${value.slice(number.length)}</dd>`;
}
