import { html } from 'lit';
import type { Look } from '../../extension/display/module';
import { cssColour } from '../../extension/picture/colour';
import { paletteOf } from '../../extension/picture/palette';

/** The letters `Ab` in the colours of a lit module. Words beside it name them. */
export function moduleSwatch(look: Look) {
  const { glass, ink } = paletteOf(look, true);
  return html`<svg class="swatch" viewBox="0 0 17 11" aria-hidden="true">
    <rect width="17" height="11" fill=${cssColour(glass)} />
    <path
      d="M3.5 9V3M4 2.5h3M7.5 3v6M4 6.5h3M9.5 2v7M10 5.5h1M11 4.5h2M13.5 5v3M10 8.5h3"
      fill="none"
      stroke=${cssColour(ink)}
    />
  </svg>`;
}
