export const ALL_DOTS = 0x1f;
export const SHORT_CELL_ROWS = 8;
export const TALL_CELL_ROWS = 11;
