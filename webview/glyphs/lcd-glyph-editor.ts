import { html, nothing, type PropertyValues } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { range } from '../../extension/common/range';
import { plural } from '../../extension/common/format';
import { describeError } from '../../extension/common/input-error';
import type { Module } from '../../extension/display/module';
import { getRom } from '../../extension/display/rom';
import type { NamedGlyph } from '../../extension/glyphs/glyph';
import { withHeight } from '../../extension/glyphs/tools';
import { toolButton } from '../controls/tool-button';
import { type Intent, PanelElement } from '../panel-element';
import { GlyphClipboard } from './clipboard';
import { placeGlyphs, readGlyphs } from './importing';
import { COMMAND_KEY, consume, isTyping, keyName } from './keys';
import './lcd-dot-grid';
import type { LcdDotGrid } from './lcd-dot-grid';
import { type LcdGlyphSources, SOURCES } from './lcd-glyph-sources';
import './lcd-shape-picker';
import './lcd-slot-strip';
import { cellRowsOf, changesBetween, type SlotGrid, ONE_CELL, pictureIn, type Slots, slotsIn } from './slots';
import { type ListedTool, TOOL_GROUPS } from './tool-list';

const HINT = 'Drag to draw or erase. The right button always erases.';
const NOTICE_MS = 5000;

/** The grid and its tools. It keeps no glyphs: it says what was drawn, and whoever holds them passes them back. */
@customElement('lcd-glyph-editor')
export class LcdGlyphEditor extends PanelElement {
  @property({ attribute: false }) module!: Module;
  @property({ attribute: false }) slots: Slots = [];
  @property({ attribute: false }) tall = false;
  @property({ attribute: false }) frame: SlotGrid = ONE_CELL;
  /** The reason why nothing can be drawn at present, or empty. */
  @property({ attribute: false }) lockedBecause = '';
  /** A controller shows its own slots, and cannot be given more. */
  @property({ type: Boolean }) live = false;
  @state() private notice = '';
  @state() private failure = '';
  @query('lcd-dot-grid') private grid!: LcdDotGrid;
  @query('lcd-glyph-sources') private sources!: LcdGlyphSources;
  private noticeTimer = 0;

  private readonly clipboard = new GlyphClipboard(this, {
    copied: () => {
      const glyphs = this.filledSlots.flatMap((slot) => this.slots[slot] ?? []);
      if (glyphs.length > 0) this.say(`Copied ${plural(glyphs.length, 'glyph')}.`);
      return glyphs;
    },
    paste: (source) => void this.import(source),
  });

  constructor() {
    super();
    this.addEventListener('keydown', (event) => {
      this.runShortcut(event);
    });
  }

  override focus(options?: FocusOptions): void {
    this.grid.focus(options);
  }

  private get filledSlots(): number[] {
    return slotsIn(this.frame).filter((slot) => this.slots[slot]);
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has('frame') && changed.get('frame')?.first !== this.frame.first) this.say('');
  }

  protected override render() {
    const { module, slots, frame, lockedBecause } = this;
    const cellRows = cellRowsOf(this.tall);
    return html`
      ${
        this.live
          ? nothing
          : html`<lcd-slot-strip .slots=${slots} .frame=${frame} .cellRows=${cellRows}></lcd-slot-strip>`
      }
      ${this.renderTools()}
      <div class="bench ${frame.columns > 1 ? 'wide' : ''}">
        <div class="easel">
          <lcd-dot-grid
            .module=${module}
            .picture=${pictureIn(slots, frame)}
            .frame=${frame}
            .cellRows=${cellRows}
            .readOnly=${lockedBecause !== ''}
            @lcd-draw=${() => {
              this.say('');
            }}
          ></lcd-dot-grid>
          ${this.renderOffer()}
        </div>
        <lcd-glyph-sources
          ?inert=${lockedBecause !== ''}
          .rom=${getRom(module.rom)}
          .cellRows=${cellRows}
          @lcd-pick=${({ detail }: Intent<'lcd-pick'>) => {
            this.place([detail]);
          }}
          @lcd-import=${({ detail }: Intent<'lcd-import'>) => void this.import(detail)}
        ></lcd-glyph-sources>
      </div>
      <div class="remarks">
        <p role="status">${this.failure ? '' : this.notice || (lockedBecause ? '' : HINT)}</p>
        <p role="alert" class="problem">${this.failure}</p>
      </div>
    `;
  }

  private renderTools() {
    const unlocked = !this.lockedBecause;
    const filled = this.filledSlots.length > 0;
    const button = (tool: ListedTool) =>
      toolButton({ ...tool, enabled: unlocked && filled }, () => {
        this.use(tool);
      });
    return html`
      <div class="tools" role="group" aria-label="Tools">
        ${TOOL_GROUPS.map((tools) => html`<div class="group">${tools.map(button)}</div>`)}
        <div class="group">
          ${toolButton(
            { icon: 'copy', label: 'Copy', key: `${COMMAND_KEY}+C`, enabled: filled },
            () => void this.clipboard.copy(),
          )}
          ${toolButton(
            { icon: 'paste', label: 'Paste', key: `${COMMAND_KEY}+V`, enabled: unlocked },
            () => void this.clipboard.paste(),
          )}
          ${toolButton({ icon: 'export', label: 'Export as code or PNG', key: 'E', enabled: filled }, () => {
            this.export();
          })}
        </div>
        <lcd-shape-picker .frame=${this.frame} .slotCount=${this.slots.length}></lcd-shape-picker>
      </div>
    `;
  }

  /** New glyphs follow the last one, so a wide picture needs enough of them to reach its end. */
  private get glyphsLacking(): number {
    const { first, columns, rows } = this.frame;
    const beyondLast = first + columns * rows - 1 - this.slots.findLastIndex(Boolean);
    return Math.max(0, columns * rows === 1 ? Math.min(1, beyondLast) : beyondLast);
  }

  private renderOffer() {
    const count = this.glyphsLacking;
    if (count === 0) return nothing;
    return html`<button
      class="primary offer ${this.filledSlots.length === 0 ? 'alone' : ''}"
      title="Add to the file (N)"
      aria-keyshortcuts="N"
      @click=${() => {
        this.addBlanks();
      }}
    >
      Add ${count === 1 ? 'a glyph' : plural(count, 'glyph')}
    </button>`;
  }

  private runShortcut(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = keyName(event);
    if (isTyping(event.target) && key !== 'Escape') return;
    const tool = TOOL_GROUPS.flat().find((listed) => listed.key === key);
    const source = SOURCES.find((listed) => listed.key === key);
    if (tool) this.use(tool);
    else if (source) void this.sources.open(source);
    else if (key === 'E') this.export();
    else if (key === 'N') this.addBlanks();
    else if (key === 'Escape' && this.sources.contains(document.activeElement)) this.focus();
    else if (/^\d$/.test(key) && Number(key) < this.slots.length)
      this.emit('lcd-frame', { ...this.frame, first: Number(key) });
    else return;
    consume(event);
  }

  private use({ apply, label }: ListedTool): void {
    if (this.lockedBecause) return;
    const picture = pictureIn(this.slots, this.frame);
    const changes = changesBetween(picture, apply(picture), this.frame.first);
    if (changes.length > 0) this.emit('lcd-draw', changes);
    this.say(`${label}: ${changes.length > 0 ? 'done' : 'no change'}.`);
  }

  private export(): void {
    if (this.filledSlots.length > 0) this.emit('lcd-export', this.filledSlots);
  }

  private addBlanks(): void {
    const blanks = range(this.glyphsLacking, this.slots.findLastIndex(Boolean) + 1).map((slot) => ({
      name: `glyph${slot}`,
      rows: withHeight([], cellRowsOf(this.tall)),
    }));
    if (blanks.length === 0) return;
    this.emit('lcd-add', blanks);
    // The button is about to go, and would take the focus with it.
    this.focus();
  }

  private async import(source: string | Blob): Promise<void> {
    try {
      this.place(await readGlyphs(source));
    } catch (error) {
      this.failure = describeError(error);
    }
  }

  private place(glyphs: NamedGlyph[]): void {
    if (this.lockedBecause) {
      this.failure = this.lockedBecause;
      return;
    }
    // A single glyph goes to the caret's slot, so that a wide picture can be put together from pieces.
    const first = glyphs.length === 1 ? this.grid.caretSlot : this.frame.first;
    const { changes, leftOver, cropped } = placeGlyphs(glyphs, this.slots, first);
    if (changes.length > 0) this.emit('lcd-draw', changes);
    if (leftOver.length > 0 && !this.live) this.emit('lcd-add', leftOver);
    const placed = glyphs.length - leftOver.length;
    const rest = plural(leftOver.length, 'glyph');
    const sentences = [
      placed > 0 && (placed === 1 ? `Filled slot ${first}.` : `Filled ${placed} slots.`),
      cropped && 'The bottom rows did not fit.',
      leftOver.length > 0 && (this.live ? `No slot was left for ${rest}.` : `Added ${rest} to the file.`),
    ];
    this.say(sentences.filter(Boolean).join(' '));
  }

  private say(notice: string): void {
    this.notice = notice;
    this.failure = '';
    clearTimeout(this.noticeTimer);
    this.noticeTimer = setTimeout(() => (this.notice = ''), NOTICE_MS);
  }
}
