import { html, nothing, type PropertyValues } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { keyed } from 'lit/directives/keyed.js';
import { changeBetween } from '../extension/common/json-change';
import { DEFAULT_MODULE } from '../extension/display/catalogue';
import { type Cell, type Glass, layOutGlass } from '../extension/display/glass';
import { BACKLIGHT } from '../extension/display/pins';
import { getRom } from '../extension/display/rom';
import { blinkPhaseNs } from '../extension/display/timing';
import type { StateUpdate, HostMessage, Preferences, ViewState } from '../extension/protocol';
import './controls/lcd-module-picker';
import { FrameReceiver } from './frame-receiver';
import { copyPicture, PICTURE_TOOLS } from './glass/picture-tools';
import { actOnCells, isWatched } from './history/cell-actions';
import './glass/lcd-stage';
import { type Arrangement, listen, loadArrangement, saveArrangement, send } from './host';
import './history/lcd-timeline';
import { type Intent, PanelElement } from './panel-element';
import { tabsOf } from './panel-tabs';
import './parts/lcd-parts';
import { describeLinkedPlaces, findLinkedPlaces, type Pointed } from './pointing';
import './setup/lcd-setup';
import { announcementOf, renderReloadProblem, renderStatus } from './status';
import { renderTabs } from './tabs';

/** The height of DDRAM with one controller and with two, which the glass leaves free. */
const DDRAM_PX = [184, 290];
const ABOVE_GLASS_PX = 10;
const ASK_AGAIN_MS = 3000;
const IDLE_HINT = html`Open a sketch or a <code>.lcd</code> script and press <kbd>F5</kbd>`;
/** VS Code builds the context menu of the glass from this. */
const GLASS_CONTEXT = JSON.stringify({ onGlass: true, preventDefaultContextMenuItems: true });

/** A running cursor blinks in simulated time. Where nothing blinks the phase stands still, and repaints nothing. */
function runningBlinkOf({ status, module, timeNs }: ViewState, { cells }: Glass): number | null {
  if (status !== 'running') return null;
  const blinks = cells.some((row) => row.some((cell) => cell.blinkDots));
  return blinks ? Math.floor(timeNs / blinkPhaseNs(module.oscillatorKHz)) % 2 : 0;
}

/** The whole panel: it holds the host's latest state, and hands each view its part. */
@customElement('lcd-panel')
export class LcdPanel extends PanelElement {
  @state() private view?: ViewState;
  @state() private preferences: Preferences = { contrastV: null, smear: false, module: null };
  @state() private arrangement = loadArrangement();
  @state() private pointed: Pointed | null = null;
  /** The controller whose CGRAM is open in the glyph editor. */
  @state() private editing: number | null = null;
  @state() private glassRoomPx = Infinity;
  private glass?: Glass;
  private hasPreferences = false;
  private readonly frames = new FrameReceiver();
  private readonly resizeObserver = new ResizeObserver(() => requestAnimationFrame(() => this.measure()));

  protected override firstUpdated(): void {
    listen((message) => {
      this.receive(message);
    });
    document.addEventListener('visibilitychange', () => {
      this.requestUpdate();
    });
    actOnCells(this, () => ({ view: this.view, glass: this.glass }));
    this.announce();
  }

  protected override shouldUpdate(): boolean {
    return !this.hasUpdated || !document.hidden;
  }

  protected override updated(changed: PropertyValues): void {
    const pane = this.querySelector('#pane');
    if (pane) this.resizeObserver.observe(pane);
    const before = changed.get('view') as ViewState | undefined;
    if (before && before.module !== this.view?.module) this.measure();
  }

  protected override render() {
    const { view, glass, preferences, pointed } = this;
    if (!view || !glass) return nothing;
    const { module, controllers } = view;
    const backlight = (view.pins & BACKLIGHT) !== 0;
    const linked = findLinkedPlaces(glass, pointed);
    const { tab } = this.arrangement;
    const drawing = this.editing !== null && this.editing < controllers.length && tab === 'CGRAM';
    const hint = view.status === 'idle' ? IDLE_HINT : '';
    return html`
      <main
        @lcd-point=${({ detail }: Intent<'lcd-point'>) => (this.pointed = detail)}
        @lcd-edit=${({ detail }: Intent<'lcd-edit'>) => (this.editing = detail)}
        @lcd-prefer=${({ detail }: Intent<'lcd-prefer'>) => {
          this.prefer(detail);
        }}
        @lcd-zoom=${({ detail }: Intent<'lcd-zoom'>) => {
          this.arrange({ zoom: detail });
        }}
      >
        <header class=${view.status}>
          ${renderStatus(view)}
          ${view.timeline ? html`<lcd-timeline .timeline=${view.timeline} .timeNs=${view.timeNs}></lcd-timeline>` : nothing}
          ${view.status === 'idle' ? this.renderIdlePicker() : nothing}
        </header>
        ${view.setup ? keyed(view.program, html`<lcd-setup .setup=${view.setup} .module=${module} .chosen=${view.chosen}></lcd-setup>`) : nothing}
        <div class="bench">
          <lcd-stage
            data-vscode-context=${GLASS_CONTEXT}
            .tools=${PICTURE_TOOLS}
            ?compact=${drawing}
            .roomPx=${this.glassRoomPx}
            .shot=${guard([module, glass, backlight], () => ({ module, glass, backlight }))}
            .runningBlink=${runningBlinkOf(view, glass)}
            .preferences=${preferences}
            .zoom=${this.arrangement.zoom}
            .twin=${guard([glass, pointed], () => linked.onGlass)}
            .caption=${describeLinkedPlaces(linked, getRom(module.rom), controllers) || hint}
            .isWatched=${guard([glass, view.watched], () => (cell: Cell) => isWatched(view, cell.controller, cell.address))}
          ></lcd-stage>
          ${
            view.inputs.length && !drawing
              ? html`<lcd-parts
                  .parts=${view.inputs}
                  .chosen=${view.chosen}
                  ?paused=${view.status === 'paused'}
                  ?disabled=${view.status === 'ended'}
                ></lcd-parts>`
              : nothing
          }
        </div>
        ${renderReloadProblem(view)}
        ${renderTabs(tabsOf(view, glass, linked, this.editing), tab, (title) => this.arrange({ tab: title }))}
        <p class="unseen" role="status">${announcementOf(view, glass)}</p>
      </main>
    `;
  }

  /** A message can be lost, so the view goes on asking until it has been answered. */
  private announce(): void {
    if (this.view && this.hasPreferences) return;
    send({ type: 'ready' });
    setTimeout(() => this.announce(), ASK_AGAIN_MS);
  }

  private renderIdlePicker() {
    return html`<lcd-module-picker
      title="The module to show while nothing runs. Each program has its own."
      .chosen=${this.preferences.module ?? DEFAULT_MODULE}
      .offersAutomatic=${false}
    ></lcd-module-picker>`;
  }

  /** The glass and the open view share what the rest leaves of the window. The glass keeps its size from tab to tab. */
  private measure(): void {
    const heightOf = (selector: string) => this.querySelector<HTMLElement>(selector)?.offsetHeight ?? 0;
    const overflowPx = (this.querySelector('main')?.scrollHeight ?? 0) - innerHeight;
    // With autosave, a failed build comes and goes as the user types. It takes its room from the view, not the glass.
    const belowPx = heightOf('#pane') + heightOf('.reload-problem');
    const sharedPx = heightOf('.bench .viewport') - ABOVE_GLASS_PX + belowPx - overflowPx;
    this.glassRoomPx = sharedPx - DDRAM_PX[(this.view?.controllers.length ?? 1) - 1];
  }

  private receive(message: HostMessage): void {
    switch (message.type) {
      case 'preferences':
        this.preferences = message.preferences;
        this.hasPreferences = true;
        break;
      case 'state':
      case 'stateChange':
        this.show(message);
        break;
      case 'copyPicture':
        void copyPicture(message.png);
        break;
    }
  }

  /** The parts that a frame leaves unchanged keep their identity, so their views are not rendered again. */
  private show(frame: StateUpdate): void {
    const view = this.frames.take(frame) && this.frames.state;
    if (!view) {
      send({ type: 'ready' });
      return;
    }
    if (view.controllers !== this.view?.controllers || view.module !== this.view.module) {
      const glass = layOutGlass(view.module, view.controllers);
      if (changeBetween(this.glass, glass)) this.glass = glass;
    }
    this.view = view;
    // A timer that is set in an animation frame fires once that frame has been painted.
    requestAnimationFrame(() => setTimeout(() => send({ type: 'drawn', serial: frame.serial })));
  }

  private prefer(change: Partial<Preferences>): void {
    this.preferences = { ...this.preferences, ...change };
    send({ type: 'setPreferences', preferences: this.preferences });
  }

  private arrange(change: Partial<Arrangement>): void {
    this.arrangement = { ...this.arrangement, ...change };
    saveArrangement(this.arrangement);
  }
}
