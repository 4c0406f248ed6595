// Works out the dots of each cell from the controllers' memory.
import { ALL_DOTS, SHORT_CELL_ROWS, TALL_CELL_ROWS } from './cell-size';
import { BLANK, type ControllerView, ddramIndex, lineLength, SECOND_LINE, usesTallFont } from './controller';
import { type CellWiring, type Module, needsTwoLines, wiringOf } from './module';
import { FIRST_ROM_CODE, getRom, type Rom } from './rom';
import { decodeText, slotOf } from './text';

const UNKNOWN_SIGN = '░';
const DARK_BLOCK = '█';
const UNKNOWN_DOTS = [0b10001, 0, 0b00100, 0, 0b10001, 0, 0b00100, 0];
/** CGRAM comes up holding anything. These stand for that. */
const STRAY_DOTS = [0b01101, 0b10010, 0b00111, 0b11000, 0b01011, 0b10100, 0b00110, 0b11001];

export interface Cell {
  controller: number;
  /** The DDRAM address and byte under the cell, on or off; null where no line drives it. */
  address: number | null;
  code: number | null;
  /** Dot rows from the top, cursor included; bit 4 is leftmost. */
  dots: number[];
  /** The rows in the other phase of the blink, for a cell that blinks. */
  blinkDots?: number[];
  /** True if a capture never shows what the cell holds. */
  unknown?: boolean;
}

export interface Glass {
  /** The cells are indexed by row, then by column. */
  cells: Cell[][];
  /** Dot rows in a cell: 11 only on one-row glass in the 5x10 font. */
  dotRows: number;
  /** The text that a person reads on each row. */
  text: string[];
  /** The text without the dark blocks of a controller that was never set up, since no program wrote those. */
  writtenText: string[];
  cursor: { column: number; row: number } | null;
}

export function layOutGlass(module: Module, controllers: readonly ControllerView[]): Glass {
  const rom = getRom(module.rom);
  const dotRows = !needsTwoLines(module) && usesTallFont(controllers[0]) ? TALL_CELL_ROWS : SHORT_CELL_ROWS;
  const glass: Glass = { cells: [], dotRows, text: [], writtenText: [], cursor: null };
  for (let row = 0; row < module.rows; row++) {
    const cells = Array.from({ length: module.columns }, (_, column) => {
      const wiring = wiringOf(module, column, row);
      const chip = controllers[wiring.controller];
      const cell = layOutCell(rom, chip, wiring, dotRows);
      if (chip.displayOn && (chip.cursorOn || chip.blinkOn) && cell.address === chip.ac)
        glass.cursor ??= { column, row };
      return cell;
    });
    const chip = controllers[cells[0].controller];
    const codes = cells.map(({ code }) => (chip.displayOn && code !== null ? code : BLANK));
    glass.cells.push(cells);
    const text = decodeText(rom, codes, usesTallFont(chip));
    const written = text.map((character, column) => (cells[column].unknown ? UNKNOWN_SIGN : character));
    glass.writtenText.push(written.join(''));
    glass.text.push(
      written.map((character, column) => (isDark(chip, cells[column]) ? DARK_BLOCK : character)).join(''),
    );
  }
  return glass;
}

/** Real glass that was never set up is overdriven at duty 1/8, and shows dark blocks. */
const isDark = (chip: ControllerView, { address }: Cell) =>
  !chip.displayOn && !chip.configured && address !== null;

/** The address that a cell shows at the present shift, or null when its line is not driven. */
function addressShown(chip: ControllerView, { line, position }: CellWiring): number | null {
  if (line === 1 && !chip.twoLines) return null;
  return line * SECOND_LINE + ((position + chip.shift) % lineLength(chip));
}

/** The CGRAM addresses of a slot's shown rows: `count` of them from `start`. */
export function slotRows(slot: number, tallFont: boolean): { start: number; count: number } {
  return tallFont ? { start: slot * 16, count: TALL_CELL_ROWS } : { start: slot * 8, count: SHORT_CELL_ROWS };
}

/** The dot rows of a code in the controller's present font, down to the cursor row. */
export function patternOf(rom: Rom, chip: ControllerView, code: number): number[] {
  const tall = usesTallFont(chip);
  const { start, count } = slotRows(slotOf(code, tall), tall);
  const rows: number[] = [];
  for (let row = 0; row < count; row++) {
    rows.push(
      code < FIRST_ROM_CODE ? chip.cgram[start + row] & ALL_DOTS : (rom.characters[code].rows.at(row) ?? 0),
    );
  }
  return rows;
}

function isUndefinedGlyph(chip: ControllerView, code: number): boolean {
  if (code >= FIRST_ROM_CODE) return false;
  const tall = usesTallFont(chip);
  const { start, count } = slotRows(slotOf(code, tall), tall);
  return Array.from({ length: count }).every((_, row) => !chip.cgramDefined[start + row]);
}

function layOutCell(rom: Rom, chip: ControllerView, wiring: CellWiring, dotRows: number): Cell {
  const address = addressShown(chip, wiring);
  const cell: Cell = {
    controller: wiring.controller,
    address,
    code: address === null ? null : chip.ddram[ddramIndex(chip, address)],
    dots: Array<number>(dotRows).fill(0),
  };
  if (!chip.displayOn) {
    if (isDark(chip, cell)) cell.dots.fill(ALL_DOTS);
    return cell;
  }
  // With one line, the second line's commons carry rows 9 to 11 of the 5x10 font, or nothing.
  const source = address ?? addressShown(chip, { ...wiring, line: 0 }) ?? 0;
  const firstRow = address === null ? SHORT_CELL_ROWS : 0;
  const crop = (rows: number[]) => cell.dots.map((_, row) => rows.at(firstRow + row) ?? 0);
  if (address !== null && chip.ddramUnknown[ddramIndex(chip, address)])
    return { ...cell, unknown: true, dots: crop(UNKNOWN_DOTS) };
  const code = chip.ddram[ddramIndex(chip, source)];
  const pattern = patternOf(rom, chip, code);
  if (isUndefinedGlyph(chip, code)) pattern.splice(0, STRAY_DOTS.length, ...STRAY_DOTS);
  if (source === chip.ac && !chip.acUnknown) {
    if (chip.cursorOn) pattern[pattern.length - 1] = ALL_DOTS;
    if (chip.blinkOn && firstRow < pattern.length) cell.blinkDots = crop(pattern.map(() => ALL_DOTS));
  }
  cell.dots = crop(pattern);
  return cell;
}
