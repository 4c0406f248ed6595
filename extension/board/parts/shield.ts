// The five keys of an LCD keypad shield.
//
//   supply ─ 2k ─┬─ 330 ─┬─ 620 ─┬─ 1k ─┬─ 3k3 ─┐     each key joins its tap to ground
//          A0 ─ right    up     down   left   select
//
// On Adafruit's shield they are inputs of the MCP23017, which asks for `held`.
import type { Board } from '../board';
import type { Control } from './controls';
import type { Part, PartType } from './part';
import { analogName } from './part-text';

/** A module on these pins is probably on a shield. */
export const SHIELD_PINS = ['D8', 'D9', 'D4', 'D5', 'D6', 'D7'];
const PULL_UP_OHMS = 2000;
const OHMS_TO_GROUND: Record<string, number> = { right: 0, up: 330, down: 950, left: 1950, select: 5250 };
const LAYOUT = [
  [null, null, 'up', null],
  ['select', 'left', 'down', 'right'],
];

export class Shield implements Part {
  readonly state: { held: string[]; lines: number[] };

  /** With no line, the keys are on the expander. */
  constructor(
    private readonly board: Board,
    line?: number,
  ) {
    this.state = { held: [], lines: line === undefined ? [] : [line] };
  }

  get lines(): readonly number[] {
    return this.state.lines;
  }

  get wiring(): string {
    return this.lines.length === 0 ? 'mcp23017' : `pin=${analogName(this.board.pinout, this.lines[0])}`;
  }

  moveToExpander(): void {
    this.state.lines = [];
  }

  get controls(): Control[] {
    const { held } = this.state;
    const rows = LAYOUT.map((row) => row.map((key) => (key ? { key, pressed: held.includes(key) } : null)));
    return [{ kind: 'keys', rows }];
  }

  press(key: string, pressed: boolean): void {
    this.state.held = [...this.state.held.filter((other) => other !== key), ...(pressed ? [key] : [])];
  }

  output(): number {
    const ohms = Math.min(...this.state.held.map((key) => OHMS_TO_GROUND[key]));
    return this.board.pinout.supplyVolts / (1 + PULL_UP_OHMS / ohms);
  }
}

export const shield: PartType = {
  example: 'shield',
  options: ['pin'],
  create: (board, text) => new Shield(board, text.analogLine('pin', 'A0')),
};
