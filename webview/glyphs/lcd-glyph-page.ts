import { html, nothing } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import type { GlyphHostMessage, GlyphSheet, SlotChange } from '../../extension/protocol-glyphs';
import '../controls/lcd-module-picker';
import { toolButton } from '../controls/tool-button';
import '../glass/lcd-stage';
import {
  listenForGlyphs,
  loadGlyphArrangement,
  saveArrangement,
  send,
  type GlyphArrangement,
  type GlyphPreferences,
} from '../host';
import { type Intent, PanelElement } from '../panel-element';
import './lcd-glyph-editor';
import { previewCaveat, previewOf } from './preview';
import { fitFrame, type SlotGrid, slotCountOf, type Slots, slotsIn, withChanges } from './slots';

/** The glyph editor of a source file. The host owns the text; this page only runs ahead of it while drawing. */
@customElement('lcd-glyph-page')
export class LcdGlyphPage extends PanelElement {
  @state() private sheet?: GlyphSheet;
  /** The sheet's slots, with the strokes that the host has yet to answer. */
  @state() private slots: Slots = [];
  @state() private sketch: SlotChange[] = [];
  @state() private arrangement = loadGlyphArrangement();
  @query('lcd-glyph-editor') private editor!: HTMLElement | null;
  private strokesSent = 0;

  protected override firstUpdated(): void {
    listenForGlyphs((message) => {
      this.receive(message);
    });
    window.addEventListener('focus', this.offerFocus);
    send({ type: 'ready' });
    const { module } = this.arrangement.preferences;
    if (module !== null) send({ type: 'setModule', module });
  }

  protected override render() {
    const { sheet } = this;
    if (!sheet) return nothing;
    const { module, tall } = sheet;
    const { preferences, zoom } = this.arrangement;
    const slots = withChanges(this.slots, this.sketch);
    const frame = fitFrame(this.arrangement.frame, slotCountOf(tall));
    return html`
      <main
        @lcd-prefer=${({ detail }: Intent<'lcd-prefer'>) => {
          this.prefer(detail);
        }}
        @lcd-zoom=${({ detail }: Intent<'lcd-zoom'>) => {
          this.arrange({ zoom: detail });
        }}
        @lcd-frame=${({ detail }: Intent<'lcd-frame'>) => {
          this.arrange({ frame: detail });
        }}
        @lcd-sketch=${({ detail }: Intent<'lcd-sketch'>) => (this.sketch = detail)}
        @lcd-draw=${({ detail }: Intent<'lcd-draw'>) => {
          this.draw(detail);
        }}
        @lcd-add=${({ detail }: Intent<'lcd-add'>) => {
          send({ type: 'add', glyphs: detail });
        }}
        @lcd-export=${({ detail }: Intent<'lcd-export'>) => {
          send({ type: 'export', slots: detail });
        }}
      >
        ${this.renderHeader(sheet, frame)}
        <lcd-stage
          compact
          .shot=${previewOf(module, slots, tall, frame)}
          .preferences=${preferences}
          .zoom=${zoom}
          .caption=${previewCaveat(module, tall, frame)}
        ></lcd-stage>
        <div class="content">
          ${this.renderFileBar(sheet)}
          <lcd-glyph-editor
            .module=${module}
            .slots=${slots}
            .tall=${tall}
            .frame=${frame}
          ></lcd-glyph-editor>
        </div>
        <p role="alert" class="problem">${sheet.problem}</p>
      </main>
    `;
  }

  private renderHeader({ file }: GlyphSheet, frame: SlotGrid) {
    const slot = slotsIn(frame).find((framed) => this.slots[framed]);
    return html`
      <header>
        <div class="subject">
          <b>${slot === undefined ? 'Empty slot' : this.slots[slot]?.name}</b>
          <span class="program" title=${file}>${file}</span>
          ${toolButton({ icon: 'code', label: 'Show in the code', enabled: slot !== undefined }, () => {
            if (slot !== undefined) send({ type: 'reveal', slot });
          })}
        </div>
        <lcd-module-picker .chosen=${this.arrangement.preferences.module}></lcd-module-picker>
      </header>
    `;
  }

  private renderFileBar({ bank, banks, tall }: GlyphSheet) {
    const filled = this.slots.flatMap((glyph, slot) => (glyph ? slot : []));
    const turn = (icon: 'left' | 'right', label: string, to: number) =>
      toolButton({ icon, label, enabled: to >= 0 && to < banks }, () => {
        send({ type: 'showBank', bank: to });
      });
    return html`
      <div class="bar">
        <h3
          title="These numbers count the glyphs of the file. Your program chooses the slot that each is loaded into."
        >
          Glyphs <span>${tall ? '5x10' : '5x8'}${banks > 1 ? '' : ", in the file's order"}</span>
        </h3>
        ${
          banks > 1
            ? html`${turn('left', 'Previous bank', bank - 1)}
                <span role="status">Bank ${bank + 1} of ${banks}</span>
                ${turn('right', 'Next bank', bank + 1)}`
            : nothing
        }
        ${toolButton(
          { icon: 'export', label: 'Export all', worded: true, enabled: filled.length > 0 },
          () => {
            send({ type: 'export', slots: filled });
          },
        )}
      </div>
    `;
  }

  private receive(message: GlyphHostMessage): void {
    switch (message.type) {
      case 'sheet': {
        const { sheet } = message;
        // Keeping the old copy of the module keeps what was drawn from it.
        const known = this.sheet?.module;
        const unchanged = known && JSON.stringify(known) === JSON.stringify(sheet.module);
        if (sheet.strokes >= this.strokesSent || sheet.tall !== this.sheet?.tall) this.slots = sheet.slots;
        this.sheet = unchanged ? { ...sheet, module: known } : sheet;
        break;
      }
      case 'select': {
        const frame = fitFrame(this.arrangement.frame, slotCountOf(this.sheet?.tall ?? false));
        if (!slotsIn(frame).includes(message.slot))
          this.arrange({ frame: { ...frame, first: message.slot } });
        this.offerFocus();
        break;
      }
    }
  }

  /** Focuses the editor, so that keys and pasting work at once. It never takes the focus from a control or from the code. */
  private readonly offerFocus = (): void => {
    requestAnimationFrame(() => {
      if (document.hasFocus() && document.activeElement === document.body)
        this.editor?.focus({ preventScroll: true });
    });
  };

  private draw(changes: SlotChange[]): void {
    this.slots = withChanges(this.slots, changes);
    this.sketch = [];
    this.strokesSent++;
    send({ type: 'draw', changes });
  }

  private prefer(change: Partial<GlyphPreferences>): void {
    this.arrange({ preferences: { ...this.arrangement.preferences, ...change } });
    if (change.module !== undefined) send({ type: 'setModule', module: change.module });
  }

  private arrange(change: Partial<GlyphArrangement>): void {
    this.arrangement = { ...this.arrangement, ...change };
    saveArrangement(this.arrangement);
  }
}
