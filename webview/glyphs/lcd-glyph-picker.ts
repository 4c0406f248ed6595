import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { NamedGlyph } from '../../extension/glyphs/glyph';
import { CellGrid } from '../cell-grid';
import '../memory/lcd-dots';
import { PanelElement } from '../panel-element';

export interface GlyphCategory {
  title: string;
  glyphs: (NamedGlyph & { label: string })[];
}

/** Ready-made glyphs to start from. */
@customElement('lcd-glyph-picker')
export class LcdGlyphPicker extends PanelElement {
  @property({ attribute: false }) categories: GlyphCategory[] = [];

  constructor() {
    super();
    new CellGrid(this);
  }

  protected override render() {
    return html`<div role="grid" aria-label="Glyphs to start from">
      ${this.categories.map(
        ({ title, glyphs }) => html`
          <div role="row">
            <span role="rowheader">${title}</span>
            ${glyphs.map(
              (glyph) =>
                html`<button
                  role="gridcell"
                  tabindex="-1"
                  title=${glyph.label}
                  aria-label=${glyph.label}
                  @click=${() => {
                    this.emit('lcd-pick', glyph);
                  }}
                >
                  <lcd-dots pitch="3" .rows=${glyph.rows}></lcd-dots>
                </button>`,
            )}
          </div>
        `,
      )}
    </div>`;
  }
}
