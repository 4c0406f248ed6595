import { LitElement } from 'lit';
import type { NamedGlyph } from '../extension/glyphs/glyph';
import type { Zoom } from '../extension/picture/fit';
import type { SlotChange } from '../extension/protocol-glyphs';
import type { SlotGrid } from './glyphs/slots';
import type { GlyphPreferences } from './host';
import type { Pointed } from './pointing';

/** The events by which components ask the panel to act. */
interface Intents {
  'lcd-point': Pointed | null;
  'lcd-prefer': Partial<GlyphPreferences>;
  'lcd-zoom': Zoom;
  'lcd-open': number;
  'lcd-close': null;
  /** The controller whose CGRAM is being drawn on, if any. */
  'lcd-edit': number | null;
  'lcd-frame': SlotGrid;
  /** The changes so far of the stroke under way. An `lcd-draw` always follows. */
  'lcd-sketch': SlotChange[];
  /** A finished stroke or tool. */
  'lcd-draw': SlotChange[];
  'lcd-add': NamedGlyph[];
  'lcd-pick': NamedGlyph;
  /** Source code or a PNG to import. */
  'lcd-import': string | Blob;
  'lcd-export': number[];
}

export type Intent<Name extends keyof Intents> = CustomEvent<Intents[Name]>;

/** Renders without a shadow root, so that one stylesheet and ARIA references reach every component. */
export class PanelElement extends LitElement {
  protected override createRenderRoot() {
    return this;
  }

  protected emit<Name extends keyof Intents>(name: Name, detail: Intents[Name]): void {
    this.dispatchEvent(new CustomEvent(name, { detail, bubbles: true }));
  }
}
