import { html, nothing, type PropertyValues } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { classMap } from 'lit/directives/class-map.js';
import { range } from '../../extension/common/range';
import type { Module } from '../../extension/display/module';
import { type Dot, locate, type Picture } from '../../extension/glyphs/tools';
import { cssColour } from '../../extension/picture/colour';
import { DOT_COLUMNS } from '../../extension/picture/geometry';
import { paletteOf } from '../../extension/picture/palette';
import { digits } from '../memory/digits';
import { PanelElement } from '../panel-element';
import { axesOf, dotAlong } from './grid-geometry';
import { type SlotGrid, ONE_CELL } from './slots';
import { Stroke } from './stroke';

const RIGHT_BUTTON = 2;
const MODIFIERS = ['Shift', 'Control', 'Meta'];

/** The large dots, which turn the pointer and the keyboard into strokes. */
@customElement('lcd-dot-grid')
export class LcdDotGrid extends PanelElement {
  @property({ attribute: false }) module!: Module;
  @property({ attribute: false }) picture!: Picture;
  @property({ attribute: false }) frame: SlotGrid = ONE_CELL;
  @property({ attribute: false }) cellRows = 8;
  @property({ attribute: false }) readOnly = false;
  @state() private caret: Dot = { x: 0, y: 0 };
  @query('[role="grid"]') private grid!: HTMLElement;

  private stroke?: Stroke;
  private pointerId?: number;

  override focus(options?: FocusOptions): void {
    this.querySelector<HTMLElement>('[tabindex="0"]')?.focus(options);
  }

  /** The slot of the dot that was last pressed or moved to. */
  get caretSlot(): number {
    const { frame, caret, cellRows } = this;
    return frame.first + Math.floor(caret.y / cellRows) * frame.columns + Math.floor(caret.x / DOT_COLUMNS);
  }

  private get axes() {
    return axesOf(this.module, this.frame, this.cellRows);
  }

  protected override willUpdate(): void {
    this.caret = this.nearestDot(this.caret);
  }

  protected override render() {
    const { frame, cellRows, picture } = this;
    const lines = range(frame.rows * cellRows);
    const valueOf = (y: number) => picture.cells[Math.floor(y / cellRows)].at(y % cellRows);
    return html`
      <div
        role="grid"
        aria-label="Dots. Space turns one over, and Shift with an arrow draws."
        aria-readonly=${this.readOnly}
        @pointerdown=${this.press}
        @pointermove=${this.drag}
        @lostpointercapture=${this.finish}
        @contextmenu=${(event: Event) => {
          event.preventDefault();
        }}
        @keydown=${this.type}
        @keyup=${({ key }: KeyboardEvent) => {
          if (MODIFIERS.includes(key) && this.pointerId === undefined) this.finish();
        }}
        @focusout=${({ relatedTarget }: FocusEvent) => {
          if (this.pointerId === undefined && !this.contains(relatedTarget as Node | null)) this.finish();
        }}
      >
        ${lines.map((y) => {
          const value = frame.columns === 1 ? valueOf(y) : undefined;
          return html`<div
            role="row"
            class=${classMap({ 'cursor-row': y % cellRows === cellRows - 1 })}
            data-value=${value === undefined ? nothing : digits(value)}
          >
            ${range(frame.columns * DOT_COLUMNS).map((x) => this.renderDot({ x, y }))}
          </div>`;
        })}
      </div>
    `;
  }

  /** Through the CSS object model, because the content policy forbids style attributes. */
  protected override updated(changed: PropertyValues): void {
    if (!['module', 'frame', 'cellRows'].some((name) => changed.has(name))) return;
    const { glass, ink } = paletteOf(this.module.look, true);
    this.style.setProperty('--glass', cssColour(glass));
    this.style.setProperty('--ink', cssColour(ink));
    for (const [index, axis] of this.axes.entries())
      for (const name of ['dot', 'pitch', 'gap', 'length'] as const)
        this.style.setProperty(`--${name}-${'xy'[index]}`, String(axis[name]));
  }

  private renderDot(dot: Dot) {
    const { picture, cellRows, caret } = this;
    const place = locate(picture, cellRows, dot);
    const slot = place && this.frame.first + place.cell;
    const label = place
      ? [
          picture.cells.length > 1 && `slot ${this.frame.first + place.cell}`,
          place.y === cellRows - 1 ? 'cursor row' : `row ${place.y}`,
          `column ${place.x}`,
          place.lit ? 'on' : 'off',
        ]
      : ['not in the file'];
    return html`<div
      role="gridcell"
      class="dot ${classMap({ lit: place?.lit ?? false, absent: !place })}"
      tabindex=${dot.x === caret.x && dot.y === caret.y ? 0 : -1}
      data-slot=${slot ?? nothing}
      data-x=${place?.x ?? nothing}
      data-y=${place?.y ?? nothing}
      aria-label=${label.filter(Boolean).join(', ')}
      @focus=${() => (this.caret = dot)}
    ></div>`;
  }

  private readonly press = (event: PointerEvent): void => {
    if (!event.isPrimary || (event.button !== 0 && event.button !== RIGHT_BUTTON)) return;
    const dot = this.dotUnder(event);
    this.begin(dot, event.button !== RIGHT_BUTTON && !this.isLit(dot));
    this.pointerId = event.pointerId;
    this.grid.setPointerCapture(event.pointerId);
  };

  private readonly drag = (event: PointerEvent): void => {
    if (event.pointerId !== this.pointerId) return;
    // The events that were merged into this one hold the bends of a fast curve.
    for (const step of [...event.getCoalescedEvents(), event]) this.extend(this.dotUnder(step));
  };

  private readonly type = (event: KeyboardEvent): void => {
    if (event.altKey || this.pointerId !== undefined) return;
    const { key, shiftKey } = event;
    const command = event.ctrlKey || event.metaKey;
    const to = this.destination(key, command);
    if (to) {
      if (!shiftKey) this.finish();
      else if (this.stroke?.lit !== !command) this.begin(this.caret, !command);
      this.extend(to);
      this.grid.children[to.y].querySelectorAll<HTMLElement>('.dot')[to.x].focus();
    } else if ((key === ' ' || key === 'Enter') && !command) {
      if (!event.repeat) this.begin(this.caret, !this.isLit(this.caret));
      this.finish();
    } else {
      // Whatever the key does, it must find the stroke already made.
      if (key !== 'Shift') this.finish();
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  };

  private destination(key: string, command: boolean): Dot | undefined {
    const { x, y } = this.caret;
    const moves: Partial<Record<string, Dot>> = {
      ArrowLeft: { x: x - 1, y },
      ArrowRight: { x: x + 1, y },
      ArrowUp: { x, y: y - 1 },
      ArrowDown: { x, y: y + 1 },
      Home: { x: 0, y: command ? 0 : y },
      End: { x: Infinity, y: command ? Infinity : y },
    };
    const move = moves[key];
    return move && this.nearestDot(move);
  }

  private nearestDot({ x, y }: Dot): Dot {
    const within = (value: number, count: number) => Math.max(0, Math.min(count - 1, value));
    return { x: within(x, this.frame.columns * DOT_COLUMNS), y: within(y, this.frame.rows * this.cellRows) };
  }

  private dotUnder({ clientX, clientY }: PointerEvent): Dot {
    const { left, top, width, height } = this.grid.getBoundingClientRect();
    const [across, down] = this.axes;
    return { x: dotAlong(across, (clientX - left) / width), y: dotAlong(down, (clientY - top) / height) };
  }

  private isLit(dot: Dot): boolean {
    return locate(this.picture, this.cellRows, dot)?.lit ?? false;
  }

  private begin(dot: Dot, lit: boolean): void {
    this.finish();
    this.stroke = new Stroke(this.picture, this.frame.first, this.cellRows, lit);
    this.extend(dot);
  }

  private extend(dot: Dot): void {
    if (!this.readOnly && this.stroke?.extendTo(dot)) this.emit('lcd-sketch', this.stroke.changes);
  }

  private readonly finish = (): void => {
    const changes = this.stroke?.changes ?? [];
    this.stroke = this.pointerId = undefined;
    if (changes.length > 0) this.emit('lcd-draw', changes);
  };
}
