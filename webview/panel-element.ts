import { LitElement } from 'lit';
import type { Zoom } from '../extension/picture/fit';
import type { Preferences } from '../extension/protocol';
import type { Pointed } from './pointing';

/** What components ask of the panel. */
interface Intents {
  'lcd-point': Pointed | null;
  'lcd-prefer': Partial<Preferences>;
  'lcd-zoom': Zoom;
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
