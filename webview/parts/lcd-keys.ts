import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Control } from '../../extension/protocol';
import { ICONS } from '../controls/icons';
import { send } from '../host';
import { PanelElement } from '../panel-element';

type KeyRows = Extract<Control, { kind: 'keys' }>['rows'];
type Key = NonNullable<KeyRows[number][number]>;

const ARROWS = new Map([
  ['up', ICONS.up],
  ['down', ICONS.down],
  ['left', ICONS.left],
  ['right', ICONS.right],
]);

const capitalised = (word: string) => (word.length > 1 ? word[0].toUpperCase() + word.slice(1) : word);

/** A part's keys, where they lie on the part. They are one tab stop, and each answers to its own key of the keyboard. */
@customElement('lcd-keys')
export class LcdKeys extends PanelElement {
  @property({ attribute: false }) name = '';
  @property({ attribute: false }) rows: KeyRows = [];
  /** The label of a key that has no name of its own. */
  @property({ attribute: false }) plainLabel = '';
  /** The pin that is written beside a name from the program. */
  @property({ attribute: false }) pin = '';
  /** While the run is paused, a key that came up again would never be seen. */
  @property({ attribute: false }) latches = false;
  @state() private tabStop?: string;
  /** The keys that are held, by the pointer or the keyboard's key that holds each. */
  private readonly held = new Map<string, string>();

  private get keys(): Key[] {
    return this.rows.flat().filter((key) => key !== null);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.releaseAll();
  }

  protected override render() {
    const tabStop = this.tabStop ?? this.keys.at(0)?.key;
    return this.rows
      .flat()
      .map((key) => (key ? this.renderKey(key, key.key === tabStop) : html`<span></span>`));
  }

  protected override updated(): void {
    this.style.setProperty('--columns', String(this.rows.at(0)?.length ?? 1));
  }

  private renderKey(key: Key, isTabStop: boolean) {
    const label = capitalised(key.key) || this.plainLabel;
    const fullLabel = `${label} ${this.pin}`.trim();
    return html`<button
      class="key"
      title="${fullLabel}: hold to press. With Shift, or while paused, it stays down"
      aria-label=${fullLabel}
      aria-pressed=${key.pressed}
      tabindex=${isTabStop ? 0 : -1}
      @focus=${() => (this.tabStop = key.key)}
      @pointerdown=${(event: PointerEvent) => event.button === 0 && this.press(key, 'pointer', event.shiftKey)}
      @pointerup=${() => this.release('pointer')}
      @pointerleave=${() => this.release('pointer')}
      @keydown=${(event: KeyboardEvent) => this.keyDown(event, key)}
      @keyup=${({ code }: KeyboardEvent) => this.release(code)}
      @click=${({ detail }: MouseEvent) => detail === 0 && this.tap(key)}
      @blur=${({ relatedTarget }: FocusEvent) => this.contains(relatedTarget as Node | null) || this.releaseAll((by) => by !== 'pointer')}
    >
      ${ARROWS.get(key.key) ?? label}${this.pin ? html`<span class="pin">${this.pin}</span>` : nothing}
    </button>`;
  }

  private keyDown(event: KeyboardEvent, focused: Key): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const isActivation = event.key === ' ' || event.key === 'Enter';
    const typed = event.key.replace('Arrow', '').toLowerCase();
    // On a cross the arrows press, so Enter is its middle key wherever the focus is.
    const isCross = this.keys.some(({ key }) => ARROWS.has(key));
    const wanted = isCross && event.key === 'Enter' ? 'select' : typed;
    const key =
      this.keys.find((each) => each.key.toLowerCase() === wanted) ?? (isActivation ? focused : undefined);
    if (key) {
      event.preventDefault();
      // Shift also types * and #, and must not latch those.
      if (!event.repeat) this.press(key, event.code, event.shiftKey && (isActivation || isCross));
    } else if (ARROWS.has(typed)) {
      event.preventDefault();
      this.moveFocus(focused, typed);
    }
  }

  private moveFocus(from: Key, direction: string): void {
    const cells = this.rows.flat();
    const step =
      (['up', 'down'].includes(direction) ? this.rows[0].length : 1) *
      (['up', 'left'].includes(direction) ? -1 : 1);
    let index = cells.indexOf(from) + step;
    while (cells[index] === null) index += step;
    if (index >= 0) (this.children.item(index) as HTMLElement | null)?.focus();
  }

  private press({ key, pressed }: Key, by: string, latches: boolean): void {
    const stays = latches || this.latches;
    this.set(key, !stays || !pressed);
    if (!stays) this.held.set(by, key);
  }

  /** A screen reader clicks with neither a pointer nor a key. */
  private tap(key: Key): void {
    this.press(key, 'click', false);
    this.release('click');
  }

  private release(by: string): void {
    const key = this.held.get(by);
    this.held.delete(by);
    if (key !== undefined) this.set(key, false);
  }

  private releaseAll(isMeant: (by: string) => boolean = () => true): void {
    for (const by of [...this.held.keys()].filter(isMeant)) this.release(by);
  }

  private set(key: string, pressed: boolean): void {
    send({ type: 'setInput', change: { name: this.name, pressed, ...(key && { key }) } });
  }
}
