import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { baseName, isAbsolute } from '../../extension/common/paths';
import type { Fact } from '../../extension/common/fact';
import type { Setup } from '../../extension/common/setup';
import { describeModule } from '../../extension/display/describe-module';
import type { Module } from '../../extension/display/module';
import type { Choices, SetupOption, SetupView } from '../../extension/protocol';
import { toolButton } from '../controls/tool-button';
import { listen, send } from '../host';
import { PanelElement } from '../panel-element';
import { FACT_KINDS, offersFor, optionsOf, splitWiring, whyFixed } from './facts';
import { renderModuleOffers } from './module-offers';
import { SOURCES } from './provenance';
import { renderWiring } from './wiring-table';

type SetupFactName = keyof Setup;

const renderOffers = (values: readonly string[], current: string, choose: (value: string) => void) =>
  html`<div class="offers">
    ${values.map((value) => html`<button aria-pressed=${value === current} @click=${() => choose(value)}>${value}</button>`)}
  </div>`;

/** The set-up in one line. Each fact opens a sheet that says where it is from, and changes it. */
@customElement('lcd-setup')
export class LcdSetup extends PanelElement {
  @property({ attribute: false }) setup!: SetupView;
  @property({ attribute: false }) module!: Module;
  @property({ attribute: false }) chosen: Choices = {};
  @state() private open: SetupFactName | null = null;
  @state() private problem = '';
  @state() private waiting = false;
  private listening?: AbortController;

  override connectedCallback(): void {
    super.connectedCallback();
    const { signal } = (this.listening = new AbortController());
    listen((message) => message.type === 'chosen' && this.answered(message.problem), signal);
    this.addEventListener('keydown', ({ key }) => key === 'Escape' && this.close(), { signal });
    document.addEventListener(
      'pointerdown',
      ({ target }) => this.contains(target as Node) || (this.open = null),
      { signal },
    );
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.listening?.abort();
  }

  protected override render() {
    const { open, setup } = this;
    const opened = open && setup.facts[open];
    return html`
      <div class="facts" role="group" aria-label="Set-up">
        ${(Object.keys(FACT_KINDS) as SetupFactName[]).map((name) => {
          const fact = setup.facts[name];
          return fact ? this.renderFact(name, fact) : nothing;
        })}
      </div>
      ${opened ? keyed(open, this.renderSheet(open, opened)) : nothing}
    `;
  }

  private renderFact(name: SetupFactName, fact: Fact<string>) {
    const { title, brief } = FACT_KINDS[name];
    const source = this.sourceOf(name, fact);
    const look = name === 'module' ? ` (${describeModule(this.module)})` : '';
    const description = `${title}: ${fact.value}${look}. ${this.explain(name, fact)}`;
    return html`<button
      class="fact ${source}"
      data-fact=${name}
      title=${description}
      aria-label=${description}
      aria-haspopup="dialog"
      aria-expanded=${this.open === name}
      @click=${() => this.toggle(name)}
    >
      <b>${brief?.(fact.value) ?? fact.value}</b><span>${SOURCES[source].word}</span>
    </button>`;
  }

  private renderSheet(name: SetupFactName, fact: Fact<string>) {
    const { title } = FACT_KINDS[name];
    const wiring = name === 'wiring' && this.setup.wiring;
    const fixed = whyFixed(name, this.setup.facts);
    return html`
      <div class="sheet" role="dialog" tabindex="-1" aria-label=${title} aria-busy=${this.waiting}>
        <div class="heading">
          <h3>
            ${wiring ? 'The wiring that the code expects' : title}${name === 'module' ? html`<span>${describeModule(this.module)}</span>` : nothing}
          </h3>
          ${toolButton({ icon: 'close', label: 'Close' }, () => this.close())}
        </div>
        <p class="source ${this.sourceOf(name, fact)}">${this.explain(name, fact)}</p>
        ${wiring ? renderWiring(this.module, wiring) : nothing}
        ${fixed ? html`<p class="aside">${fixed}</p>` : this.renderChoices(name, fact)}
      </div>
    `;
  }

  // This is not a form, since VS Code's sandbox lets one be submitted only if the host has allowed forms.
  private renderChoices(name: SetupFactName, fact: Fact<string>) {
    const options = optionsOf(name);
    const render = name === 'module' ? renderModuleOffers : renderOffers;
    return html`
      ${render(offersFor(name, this.setup.facts), fact.value, (value) => this.choose({ [options[0]]: value }))}
      <div class="fields">
        ${options.map((option) => this.renderField(name, option, fact))}
        <button class="primary" @click=${() => this.submit(name)}>Use</button>
      </div>
      <p id="setup-problem" role="alert">${this.problem}</p>
      <p class="aside">
        ${this.isChosen(name) ? html`<button class="link" @click=${() => this.choose({})}>Back to automatic</button>` : nothing}
        ${this.waiting ? 'Starting again…' : 'A change starts the run again, and is remembered for this program.'}
      </p>
    `;
  }

  private renderField(name: SetupFactName, option: SetupOption, { value }: Fact<string>) {
    return html`<label class=${option}>
      ${option}
      <input
        type="text"
        name=${option}
        value=${this.chosen[option] ?? (name === 'wiring' ? splitWiring(value)[option] : value) ?? ''}
        placeholder=${FACT_KINDS[name].fields[option] ?? ''}
        maxlength="1000"
        spellcheck="false"
        aria-invalid=${this.problem !== ''}
        aria-describedby="setup-problem"
        @input=${() => (this.problem = '')}
        @keydown=${({ key }: KeyboardEvent) => key === 'Enter' && this.submit(name)}
      />
    </label>`;
  }

  private isChosen(name: SetupFactName): boolean {
    return optionsOf(name).some((option) => this.chosen[option] !== undefined);
  }

  private sourceOf(name: SetupFactName, { from }: Fact<string>) {
    return this.isChosen(name) ? 'chosen' : from;
  }

  private explain(name: SetupFactName, fact: Fact<string>): string {
    const source = this.sourceOf(name, fact);
    const because = fact.because && isAbsolute(fact.because) ? baseName(fact.because) : fact.because;
    return `${SOURCES[source].sentence}${because && source !== 'chosen' ? `: ${because}` : ''}.`;
  }

  private toggle(name: SetupFactName): void {
    this.open = this.open === name ? null : name;
    this.problem = '';
    this.waiting = false;
    void this.updateComplete.then(() => this.querySelector<HTMLElement>('.sheet')?.focus());
  }

  private close(): void {
    this.querySelector<HTMLElement>('.fact[aria-expanded="true"]')?.focus();
    this.open = null;
  }

  private submit(name: SetupFactName): void {
    const typed = optionsOf(name).map((option): [string, string] => [
      option,
      this.querySelector<HTMLInputElement>(`[name="${option}"]`)?.value.trim() ?? '',
    ]);
    this.choose(typed.some(([, value]) => value) ? Object.fromEntries(typed) : {});
  }

  /** Puts these in place of what was chosen for the open fact. */
  private choose(values: Choices): void {
    if (!this.open || this.waiting) return;
    const replaced: string[] = optionsOf(this.open);
    const kept = Object.entries(this.chosen).filter(([option]) => !replaced.includes(option));
    this.waiting = true;
    this.problem = '';
    send({ type: 'choose', choices: { ...Object.fromEntries(kept), ...values } });
  }

  private answered(problem: string): void {
    if (this.waiting && !problem) this.close();
    this.waiting = false;
    this.problem = problem;
  }
}
