import { html } from 'lit';
import type { PictureAction } from '../../extension/protocol';
import { toolButton } from '../controls/tool-button';
import { send } from '../host';

/** A menu or the palette gives the focus back a moment after its command has run. */
const FOCUS_WAIT_MS = 2000;

const ask = (action: PictureAction) => () => send({ type: 'picture', action });

const saveButton = (format: 'png' | 'svg', name = format.toUpperCase()) =>
  html`<button class="tool format" title="Save as ${name}" aria-label="Save as ${name}" @click=${ask(format)}>
    ${name}
  </button>`;

export const PICTURE_TOOLS = html`<div class="picture-tools" role="group" aria-label="Picture">
  ${toolButton({ icon: 'copy', label: 'Copy picture' }, ask('copy'))} ${saveButton('png')}
  ${saveButton('svg')}
</div>`;

/** An extension can copy only text, so the page copies pictures. It may do so only while it has the focus. */
export async function copyPicture(png: number[]): Promise<void> {
  if (!document.hasFocus())
    await new Promise((resume) => {
      window.addEventListener('focus', resume, { once: true });
      setTimeout(resume, FOCUS_WAIT_MS);
    });
  try {
    const picture = new Blob([Uint8Array.from(png)], { type: 'image/png' });
    await navigator.clipboard.write([new ClipboardItem({ [picture.type]: picture })]);
    send({ type: 'pictureCopied', copied: true });
  } catch {
    send({ type: 'pictureCopied', copied: false });
  }
}
