import { html } from 'lit';

const icon = (path: string) =>
  html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=${path} /></svg>`;

export const ICONS = {
  reset: icon('M3.5 2.5v3.5h3.5M3.7 6A4.8 4.8 0 1 1 3.5 10'),
  board: icon('M1.5 3.5h13v9h-13zM4.5 7.5h7v3h-7zM4 5.5h1m1 0h1m1 0h1'),
  smaller: icon('M3 8.5h11'),
  larger: icon('M3 8.5h11M8.5 3v11'),
  invert: icon('M8 2.5a5.5 5.5 0 1 0 0 11a5.5 5.5 0 1 0 0-11v11M9 3v10m1-9.6v9.2m1-8.6v8m1-7.4v6.8m.8-5.4v4'),
  flipHorizontally: icon('M8.5 1.5v13M6.5 4.5v7h-5zM10.5 4.5v7h5z'),
  flipVertically: icon('M1.5 8.5h13M4.5 6.5h7v-5zM4.5 10.5h7v5z'),
  clear: icon('M14 13.5H5.5L2 10l7.5-7.5L14 7l-6.5 6.5M5 7l4.5 4.5'),
  left: icon('M13.5 8.5H3M7 4.5l-4 4l4 4'),
  right: icon('M2.5 8.5H13M9 4.5l4 4l-4 4'),
  up: icon('M8.5 13.5V3M4.5 7l4-4l4 4'),
  down: icon('M8.5 2.5V13M4.5 9l4 4l4-4'),
  copy: icon('M5.5 5.5h8v9h-8zM3.5 11.5h-1v-9h8v1'),
  paste: icon('M5.5 3.5h-2v11h9v-11h-2M5.5 2.5h5v3h-5z'),
  export: icon('M2.5 9.5v4h11v-4M8 10.5v-8M5 5.5l3-3l3 3'),
  code: icon('M4.5 5l-3 3l3 3M11.5 5l3 3l-3 3M9.5 3l-3 10'),
  undo: icon('M5.5 2.5l-3 3l3 3M2.5 5.5h7a4 4 0 0 1 0 8H6'),
  redo: icon('M10.5 2.5l3 3l-3 3M13.5 5.5h-7a4 4 0 0 0 0 8H10'),
  close: icon('M3.5 3.5l9 9M12.5 3.5l-9 9'),
  tick: icon('M3.5 8.5l3 3l6-7'),
  fit: icon('M2.5 6V3.5H6M10 3.5h3.5V6M13.5 10v2.5H10M6 12.5H2.5V10'),
};
