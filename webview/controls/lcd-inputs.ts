import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import type { InputChange, InputsState } from '../../extension/protocol';
import { send } from '../host';
import { PanelElement } from '../panel-element';

/** The resistor ladder of the common LCD keypad shield, on its first analogue input. */
const KEYPAD = { Select: 3.62, Left: 2.47, Up: 0.71, Down: 1.61, Right: 0 };
const NO_KEY_VOLTS = 5;
/** A click can be over before a sketch that debounces has looked twice. */
const SHORTEST_PRESS_MS = 120;

interface Key {
  label: string;
  isDown: boolean;
  change: (down: boolean) => InputChange;
}

const apply = (change: InputChange) => send({ type: 'setInput', change });

/** Buttons and analogue inputs for a running firmware. */
@customElement('lcd-inputs')
export class LcdInputs extends PanelElement {
  @property({ attribute: false }) inputs!: InputsState;
  @property({ type: Boolean }) paused = false;
  @property({ type: Boolean }) disabled = false;
  @state() private addedPins: string[] = [];
  @state() private channel = 0;
  private held?: { key: Key; sinceMs: number };

  protected override render() {
    const { buttons, analog } = this.inputs;
    const isShown = ({ name, pullUp, pressed }: InputsState['buttons'][number]) =>
      pullUp || pressed || this.addedPins.includes(name);
    const first = analog.at(0);
    const keypad = Object.entries(KEYPAD).flatMap(([label, volts]): Key[] =>
      first
        ? [
            {
              label,
              isDown: first.volts === volts,
              change: (down) => ({ name: first.name, volts: down ? volts : NO_KEY_VOLTS }),
            },
          ]
        : [],
    );
    const pins = buttons.filter(isShown).map(({ name, pressed }): Key => ({
      label: name,
      isDown: pressed,
      change: (down) => ({ name, pressed: down }),
    }));
    return html`
      <fieldset ?disabled=${this.disabled}>
        <div role="group" aria-label="Keypad shield">
          <span class="aside">Keypad</span>${keypad.map((key) => this.renderKey(key))}
        </div>
        <div role="group" aria-label="Buttons on pins">
          <span class="aside">Pins</span>${pins.map((key) => this.renderKey(key))}
          <select
            aria-label="Add a button"
            .value=${live('')}
            @change=${({ target }: { target: HTMLSelectElement }) => (this.addedPins = [...this.addedPins, target.value])}
          >
            <option value="">Add…</option>
            ${buttons.filter((button) => !isShown(button)).map(({ name }) => html`<option value=${name}>${name}</option>`)}
          </select>
        </div>
        ${this.renderAnalog()}
      </fieldset>
    `;
  }

  private renderKey(key: Key) {
    const isActivation = ({ key: name, repeat }: KeyboardEvent) =>
      (name === ' ' || name === 'Enter') && !repeat;
    return html`<button
      class="key"
      title="Hold to press. With Shift, or while paused, it stays down"
      aria-pressed=${key.isDown}
      @pointerdown=${(event: PointerEvent) => this.press(key, event.shiftKey)}
      @keydown=${(event: KeyboardEvent) => isActivation(event) && this.press(key, event.shiftKey)}
      @pointerup=${this.release}
      @pointerleave=${this.release}
      @keyup=${this.release}
      @blur=${this.release}
    >
      ${key.label}
    </button>`;
  }

  private renderAnalog() {
    const { analog } = this.inputs;
    const input = analog.at(this.channel);
    if (!input) return nothing;
    return html`
      <div>
        <span class="aside">Analogue</span>
        <select
          aria-label="Analogue input"
          @change=${({ target }: { target: HTMLSelectElement }) => (this.channel = target.selectedIndex)}
        >
          ${analog.map(({ name }) => html`<option>${name}</option>`)}
        </select>
        <input
          type="range"
          min="0"
          max="5"
          step="0.02"
          aria-label="Voltage on ${input.name}"
          .value=${String(input.volts)}
          @input=${({ target }: { target: HTMLInputElement }) => apply({ name: input.name, volts: target.valueAsNumber })}
        />
        <output>${input.volts.toFixed(2)} V</output>
      </div>
    `;
  }

  private press(key: Key, latches: boolean): void {
    apply(key.change(!key.isDown));
    if (!latches && !this.paused && !key.isDown) this.held = { key, sinceMs: performance.now() };
  }

  private readonly release = (): void => {
    const { held } = this;
    this.held = undefined;
    if (held)
      setTimeout(() => apply(held.key.change(false)), held.sinceMs + SHORTEST_PRESS_MS - performance.now());
  };
}
