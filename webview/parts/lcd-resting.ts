import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { readRestingChoices, spellRestingChoices } from '../../extension/common/resting-choices';
import type { Choices, PartView } from '../../extension/protocol';
import { listen, send } from '../host';
import { PanelElement } from '../panel-element';
import { SOURCES } from '../setup/provenance';

/** Shows where a button's pin rests. A click chooses the other level, and a second click takes the choice back. */
@customElement('lcd-resting')
export class LcdResting extends PanelElement {
  @property({ attribute: false }) input!: NonNullable<PartView['resting']>;
  @property({ attribute: false }) chosen: Choices = {};
  @state() private problem = '';

  protected override render() {
    const { pin, rests, from } = this.input;
    const source = readRestingChoices(this.chosen.rests).has(pin) ? 'chosen' : from;
    const { word, sentence } = SOURCES[source];
    const action = source === 'chosen' ? 'go back to automatic' : `make it rest ${this.otherLevel}`;
    const hint = source === 'given' ? '' : ` Click to ${action}, which starts the run again.`;
    const description = `${pin} rests ${rests}. ${sentence}.${hint}`;
    return html`<button
        class=${source}
        title=${description}
        aria-label=${description}
        ?disabled=${source === 'given'}
        @click=${() => this.change()}
      >
        rests ${rests} · ${word}
      </button>
      ${this.problem ? html`<span role="alert">${this.problem}</span>` : nothing}`;
  }

  private get otherLevel(): string {
    return this.input.rests === 'high' ? 'low' : 'high';
  }

  private change(): void {
    const { rests, ...others } = this.chosen;
    const levels = readRestingChoices(rests);
    if (!levels.delete(this.input.pin)) levels.set(this.input.pin, this.otherLevel);
    const answer = new AbortController();
    listen((message) => {
      if (message.type !== 'chosen') return;
      this.problem = message.problem;
      answer.abort();
    }, answer.signal);
    send({
      type: 'choose',
      choices: levels.size > 0 ? { ...others, rests: spellRestingChoices(levels) } : others,
    });
  }
}
