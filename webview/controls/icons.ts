import { html } from 'lit';

const icon = (path: string) =>
  html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=${path} /></svg>`;

export const ICONS = {
  reset: icon('M3.5 2.5v3.5h3.5M3.7 6A4.8 4.8 0 1 1 3.5 10'),
  board: icon('M1.5 3.5h13v9h-13zM4.5 7.5h7v3h-7zM4 5.5h1m1 0h1m1 0h1'),
  smaller: icon('M3 8.5h11'),
  larger: icon('M3 8.5h11M8.5 3v11'),
  fit: icon('M2.5 6V3.5H6M10 3.5h3.5V6M13.5 10v2.5H10M6 12.5H2.5V10'),
};
