import { html } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { formatTime } from '../../extension/common/format';
import type { Timeline } from '../../extension/protocol';
import { send } from '../host';
import { PanelElement } from '../panel-element';

/** How many presses of an arrow key cross the run. Page Up and Page Down go ten times as far. */
const KEY_STEPS = 200;
const KEYS: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: -Infinity,
  End: Infinity,
};

/** The slider that scrubs through a run. It is linear in simulated time. */
@customElement('lcd-timeline')
export class LcdTimeline extends PanelElement {
  @property({ attribute: false }) timeline!: Timeline;
  @property({ attribute: false }) timeNs = 0;
  /** The time at which the user holds the slider. The host's answers lag behind it. */
  @state() private held: number | null = null;
  private frame = 0;

  protected override render() {
    const { first, last, firstNs, lastNs } = this.timeline;
    return html`
      <span>Start</span>
      <input
        type="range"
        aria-label="Moment of the run. Enter shows its line"
        aria-valuetext=${formatTime(this.timeNs)}
        step="any"
        .min=${String(firstNs)}
        .max=${String(lastNs)}
        .value=${live(String(this.held ?? this.timeNs))}
        ?disabled=${first === last}
        @input=${({ target }: { target: HTMLInputElement }) => this.hold(target.valueAsNumber)}
        @keydown=${this.press}
        @pointerup=${this.release}
        @blur=${this.release}
      />
      <span>${formatTime(lastNs)}</span>
    `;
  }

  private hold(timeNs: number): void {
    this.held = timeNs;
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => send({ type: 'seek', timeNs, settled: false }));
  }

  // A settled seek moves the focus to the code, so the arrow keys do not settle.
  private readonly press = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') this.release();
    const steps = KEYS[event.key];
    if (!steps) return;
    event.preventDefault();
    const { firstNs, lastNs } = this.timeline;
    const timeNs = (this.held ?? this.timeNs) + (steps / KEY_STEPS) * Math.max(1, lastNs - firstNs);
    this.hold(Math.min(lastNs, Math.max(firstNs, timeNs)));
  };

  private readonly release = (): void => {
    if (this.held === null) return;
    cancelAnimationFrame(this.frame);
    send({ type: 'seek', timeNs: this.held, settled: true });
    this.held = null;
  };
}
