import { html, nothing } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { findModule, PLAIN_MODULES, WINSTAR_MODULES } from '../../extension/display/catalogue';
import { describeError } from '../../extension/common/input-error';
import { describeColours, describeModule } from '../../extension/display/describe-module';
import { PanelElement } from '../panel-element';
import { moduleSwatch } from './module-swatch';

const FOLLOW_PROGRAM = '';
const TYPE_ANOTHER = '?';

function option(name: string) {
  const module = findModule(name);
  const description = /^\d/.test(name) ? describeColours(module.look) : describeModule(module);
  return html`<option value=${name}>${name} · ${description}</option>`;
}

@customElement('lcd-module-picker')
export class LcdModulePicker extends PanelElement {
  @property({ attribute: false }) chosen: string | null = null;
  @property({ attribute: false }) offersAutomatic = true;
  @state() private typing = false;
  @state() private problem = '';
  @query('select') private select!: HTMLSelectElement;
  @query('input') private input!: HTMLInputElement;

  protected override render() {
    const { chosen } = this;
    const typed = chosen !== null && ![...WINSTAR_MODULES, ...PLAIN_MODULES].includes(chosen);
    return html`
      <label>
        Module ${chosen === null ? nothing : moduleSwatch(findModule(chosen).look)}
        <select @change=${this.pick}>
          ${this.offersAutomatic ? html`<option value=${FOLLOW_PROGRAM}>Automatic</option>` : nothing}
          <optgroup label="Winstar">${WINSTAR_MODULES.map(option)}</optgroup>
          <optgroup label="Plain HD44780U">${PLAIN_MODULES.map(option)}</optgroup>
          ${typed ? option(chosen) : nothing}
          <option value=${TYPE_ANOTHER}>Another part number…</option>
        </select>
      </label>
      ${this.typing ? this.renderEntry() : nothing}
    `;
  }

  protected override updated(): void {
    this.select.value = this.typing ? TYPE_ANOTHER : (this.chosen ?? FOLLOW_PROGRAM);
  }

  // This is not a form, since VS Code's sandbox lets one be submitted only if the host has allowed forms.
  private renderEntry() {
    return html`
      <div class="entry">
        <input
          type="text"
          aria-label="Part number or size"
          aria-invalid=${this.problem !== ''}
          aria-describedby="module-problem"
          placeholder="WH1602B-TMI-ET, or 24x1"
          spellcheck="false"
          @input=${() => (this.problem = '')}
          @keydown=${({ key }: KeyboardEvent) => {
            if (key === 'Enter') this.submit();
            if (key === 'Escape') this.closeEntry();
          }}
        />
        <button class="primary" @click=${this.submit}>Use</button>
        <p id="module-problem" role="alert">${this.problem}</p>
      </div>
    `;
  }

  private readonly pick = (): void => {
    const { value } = this.select;
    this.typing = value === TYPE_ANOTHER;
    this.problem = '';
    if (!this.typing) this.emit('lcd-prefer', { module: value === FOLLOW_PROGRAM ? null : value });
    else
      void this.updateComplete.then(() => {
        this.input.focus();
      });
  };

  private readonly submit = (): void => {
    try {
      this.emit('lcd-prefer', { module: findModule(this.input.value).name });
      this.closeEntry();
    } catch (error) {
      this.problem = describeError(error);
    }
  };

  private closeEntry(): void {
    this.typing = false;
    this.select.focus();
  }
}
