import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import type { Cell } from '../../extension/display/glass';
import { FIT, fitModule, type AvailableSpace } from '../../extension/picture/fit';
import type { PictureLayout } from '../../extension/picture/geometry';
import type { Shot } from '../../extension/picture/scene';
import type { Preferences } from '../../extension/protocol';
import '../controls/lcd-crystal-controls';
import '../controls/lcd-zoom-controls';
import { PanelElement } from '../panel-element';
import type { GlassPlace } from '../pointing';
import './lcd-glass';

/** A fitted module leaves the rest of the window to the memory views. */
const SHARE_OF_WINDOW = 0.48;
const LEAST_HEIGHT = 110;
const COMPACT_SHARE = 0.2;
const LEAST_COMPACT_HEIGHT = 100;

/** The glass at the size that the window and the zoom allow, with its controls. */
@customElement('lcd-stage')
export class LcdStage extends PanelElement {
  @property({ attribute: false }) shot!: Shot;
  @property({ attribute: false }) preferences!: Preferences;
  @property({ attribute: false }) runningBlink: number | null = null;
  @property({ attribute: false }) zoom = FIT;
  @property({ attribute: false }) twin: GlassPlace | null = null;
  @property({ attribute: false }) caption: string | TemplateResult = '';
  @property({ attribute: false }) tools?: TemplateResult;
  /** Leaves most of the window to a glyph editor. */
  @property({ type: Boolean }) compact = false;
  /** The most height that a fitted module may take. */
  @property({ attribute: false }) roomPx = Infinity;
  @property({ attribute: false }) isWatched?: (cell: Cell) => boolean;
  @state() private room?: AvailableSpace;
  @query('.viewport') private viewport!: HTMLElement;

  private fitted?: { key: string; layout: PictureLayout };
  private watching?: AbortController;
  private readonly resizeObserver = new ResizeObserver(() => {
    this.measure();
  });

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizeObserver.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizeObserver.disconnect();
    this.watching?.abort();
  }

  protected override firstUpdated(): void {
    this.measure();
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (this.hasUpdated && (changed.has('compact') || changed.has('roomPx'))) this.measure();
  }

  protected override render() {
    const { shot, preferences } = this;
    const layout = this.room && this.fit(this.room);
    return html`
      <div class="viewport">
        ${
          layout
            ? html`<lcd-glass
                .shot=${shot}
                .layout=${layout}
                .contrastV=${preferences.contrastV}
                .smear=${preferences.smear}
                .runningBlink=${this.runningBlink}
                .twin=${this.twin}
                .isWatched=${this.isWatched}
              ></lcd-glass>`
            : nothing
        }
      </div>
      <p class="caption ${this.caption ? '' : 'silent'}">${this.caption}</p>
      <div class="toolbar">
        <lcd-crystal-controls .module=${shot.module} .preferences=${preferences}></lcd-crystal-controls>
        ${layout ? html`<lcd-zoom-controls .layout=${layout} .zoom=${this.zoom}></lcd-zoom-controls>` : nothing}
        ${this.tools}
      </div>
    `;
  }

  /** Returns the same object while the layout is unchanged, since a new object redraws the board. */
  private fit(room: AvailableSpace): PictureLayout {
    const layout = fitModule(this.shot.module, this.shot.glass.dotRows, room, this.zoom);
    const key = JSON.stringify([layout, room.pixelRatio]);
    if (this.fitted?.key !== key) this.fitted = { key, layout };
    return this.fitted.layout;
  }

  private readonly measure = (): void => {
    const pixelRatio = devicePixelRatio;
    const height = this.compact
      ? Math.max(LEAST_COMPACT_HEIGHT, innerHeight * COMPACT_SHARE)
      : Math.max(LEAST_HEIGHT, Math.min(this.roomPx, innerHeight * SHARE_OF_WINDOW));
    this.room = {
      width: this.viewport.clientWidth * pixelRatio,
      height: height * pixelRatio,
      pixelRatio,
    };
    // Neither a taller window nor a move to another monitor changes this element's size.
    this.watching?.abort();
    this.watching = new AbortController();
    const { signal } = this.watching;
    window.addEventListener('resize', this.measure, { signal });
    matchMedia(`(resolution: ${pixelRatio}dppx)`).addEventListener('change', this.measure, { signal });
  };
}
