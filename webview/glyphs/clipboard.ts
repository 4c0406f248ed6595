import type { ReactiveController, ReactiveControllerHost } from 'lit';
import { formatGlyphs } from '../../extension/glyphs/formats';
import type { NamedGlyph } from '../../extension/glyphs/glyph';
import { isTyping } from './keys';

interface ClipboardUser {
  copied(): NamedGlyph[];
  paste(source: string | Blob): void;
}

/** Listens for clipboard events and not for keys, so that VS Code's menus and key bindings work too. */
export class GlyphClipboard implements ReactiveController {
  /** Stands in where a browser keeps the real clipboard from the buttons. */
  private lastCopy = '';

  constructor(
    private readonly host: ReactiveControllerHost & HTMLElement,
    private readonly user: ClipboardUser,
  ) {
    host.addController(this);
  }

  hostConnected(): void {
    document.addEventListener('copy', this.onCopy);
    document.addEventListener('paste', this.onPaste);
  }

  hostDisconnected(): void {
    document.removeEventListener('copy', this.onCopy);
    document.removeEventListener('paste', this.onPaste);
  }

  async copy(): Promise<void> {
    const text = this.textToCopy();
    if (text) await navigator.clipboard.writeText(text).catch(() => undefined);
  }

  async paste(): Promise<void> {
    this.user.paste(await readClipboard().catch(() => this.lastCopy));
  }

  private textToCopy(): string {
    const glyphs = this.user.copied();
    return glyphs.length > 0 ? (this.lastCopy = formatGlyphs(glyphs, 'c')) : '';
  }

  private get hasFocus(): boolean {
    return this.host.contains(document.activeElement);
  }

  private readonly onCopy = (event: ClipboardEvent): void => {
    if (!this.hasFocus || isTyping(document.activeElement)) return;
    const text = this.textToCopy();
    if (!text) return;
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };

  private readonly onPaste = (event: ClipboardEvent): void => {
    const { clipboardData } = event;
    if (!this.hasFocus || !clipboardData) return;
    const picture = [...clipboardData.files].find(({ type }) => type === 'image/png');
    if (!picture && isTyping(document.activeElement)) return;
    event.preventDefault();
    this.user.paste(picture ?? clipboardData.getData('text/plain'));
  };
}

async function readClipboard(): Promise<string | Blob> {
  const [item] = await navigator.clipboard.read();
  return item.types.includes('image/png')
    ? item.getType('image/png')
    : (await item.getType('text/plain')).text();
}
