import { html } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { hex } from '../../extension/common/format';
import type { Rom } from '../../extension/display/rom';
import { STARTER_SET } from '../../extension/glyphs/starter-set';
import { withHeight } from '../../extension/glyphs/tools';
import { digits } from '../memory/digits';
import { PanelElement } from '../panel-element';
import { consume, keyName } from './keys';
import './lcd-glyph-picker';
import type { LcdGlyphPicker, GlyphCategory } from './lcd-glyph-picker';

export const SOURCES = [
  { title: 'Starter set', hint: 'Start from a ready-made glyph', key: 'G' },
  { title: 'ROM', hint: 'Start from a character of the ROM', key: 'R' },
  { title: 'Import', hint: 'Import code or a PNG', key: 'O' },
] as const;

type GlyphSource = (typeof SOURCES)[number];

/** Offers the ways to get a glyph other than by drawing it. */
@customElement('lcd-glyph-sources')
export class LcdGlyphSources extends PanelElement {
  @property({ attribute: false }) rom!: Rom;
  @property({ attribute: false }) cellRows = 8;
  @state() private source: GlyphSource = SOURCES[0];
  @query('textarea') private text!: HTMLTextAreaElement;
  @query('input') private file!: HTMLInputElement;

  async open(source: GlyphSource): Promise<void> {
    this.source = source;
    await this.updateComplete;
    await this.querySelector<LcdGlyphPicker>('lcd-glyph-picker')?.updateComplete;
    this.querySelector<HTMLElement>('textarea, [role="gridcell"]')?.focus();
  }

  protected override render() {
    const { source, rom, cellRows } = this;
    const categories = () =>
      source.title === 'ROM' ? romCategories(rom, cellRows) : starterShelves(cellRows);
    return html`
      <div role="tablist" aria-label="Start from" @keydown=${this.changeTab}>
        ${SOURCES.map(
          (tab) =>
            html`<button
              role="tab"
              title="${tab.hint} (${tab.key})"
              aria-keyshortcuts=${tab.key}
              aria-selected=${tab === source}
              tabindex=${tab === source ? 0 : -1}
              @click=${() => (this.source = tab)}
            >
              ${tab.title}
            </button>`,
        )}
      </div>
      <div role="tabpanel" aria-label=${source.title}>
        ${
          source.title === 'Import'
            ? this.renderImport()
            : html`<lcd-glyph-picker
                .categories=${guard([source, rom, cellRows], categories)}
              ></lcd-glyph-picker>`
        }
      </div>
    `;
  }

  private renderImport() {
    return html`
      <div class="import">
        <textarea
          aria-label="Code to import"
          placeholder="Paste an array in any language. Several glyphs fill the following slots."
          spellcheck="false"
          @keydown=${keepUndoInField}
        ></textarea>
        <button
          class="primary"
          @click=${() => {
            this.emit('lcd-import', this.text.value);
          }}
        >
          Import
        </button>
        <button
          class="secondary"
          @click=${() => {
            this.file.click();
          }}
        >
          Open a PNG…
        </button>
        <input type="file" accept="image/png" hidden @change=${this.importFile} />
      </div>
    `;
  }

  private readonly importFile = (): void => {
    const picture = this.file.files?.item(0);
    if (picture) this.emit('lcd-import', picture);
    // The input is emptied, or else choosing the same file again would raise no event.
    this.file.value = '';
  };

  private readonly changeTab = (event: KeyboardEvent): void => {
    const step = Number(event.key === 'ArrowRight') - Number(event.key === 'ArrowLeft');
    if (step === 0 || event.altKey) return;
    consume(event);
    const index = (SOURCES.indexOf(this.source) + step + SOURCES.length) % SOURCES.length;
    this.source = SOURCES[index];
    this.querySelectorAll<HTMLElement>('[role="tab"]')[index].focus();
  };
}

/** VS Code would undo in the source file instead. */
function keepUndoInField(event: KeyboardEvent): void {
  if ((event.ctrlKey || event.metaKey) && ['Z', 'Y'].includes(keyName(event))) event.stopPropagation();
}

const starterShelves = (cellRows: number): GlyphCategory[] =>
  STARTER_SET.map(({ title, glyphs }) => ({
    title,
    glyphs: glyphs.map(({ name, rows, character }) => ({
      name,
      rows: withHeight(rows, cellRows),
      label: character ? `${name} ${character}` : name,
    })),
  }));

function romCategories({ title, characters }: Rom, cellRows: number): GlyphCategory[] {
  const glyphs = characters.map(({ rows, depicts }, code) => ({
    name: `rom${digits(code)}`,
    rows: withHeight(rows, cellRows),
    label: `${hex(code)} ${depicts.at(0) ?? ''}`.trim(),
  }));
  return [{ title, glyphs: glyphs.filter(({ rows }) => rows.some(Boolean)) }];
}
