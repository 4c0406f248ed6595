// A push button, with the resistor that holds its pin if the board has one. It does not bounce.
import type { Board } from '../board';
import { Drive, isHigh } from '../device';
import type { Control, RestingLevel } from './controls';
import type { Part, PartType } from './part';

const RESISTORS = { high: Drive.pullUp, low: Drive.pullDown };

export class Button implements Part {
  readonly state = { pressed: false, wasHigh: false, isRemoved: false };
  readonly lines: readonly number[];
  readonly wiring: string;

  constructor(
    private readonly board: Board,
    private readonly line: number,
    readonly rests?: RestingLevel,
  ) {
    this.lines = [line];
    this.wiring = `pin=${board.pinout.nameOf(line)}${rests ? ` rests=${rests}` : ''}`;
  }

  get controls(): Control[] {
    return [{ kind: 'keys', rows: [[{ key: '', pressed: this.state.pressed }]] }];
  }

  /** The level of the pin while the button is up. */
  get restingLevel(): RestingLevel {
    const { pressed, wasHigh } = this.state;
    return this.rests ?? ((pressed ? wasHigh : this.board.level(this.line)) ? 'high' : 'low');
  }

  press(_key: string, pressed: boolean): void {
    if (!this.state.pressed) this.state.wasHigh = this.board.level(this.line);
    this.state.pressed = pressed;
  }

  update(): void {
    // The program may turn its pull-up on while the button is already down.
    this.state.wasHigh ||= isHigh(this.board.driveOf(this.line));
  }

  /** A button pulls its pin away from where it rests. */
  drive(): Drive {
    const { state, rests } = this;
    if (state.isRemoved) return Drive.none;
    if (!state.pressed) return rests ? RESISTORS[rests] : Drive.none;
    return (rests ? rests === 'high' : state.wasHigh) ? Drive.low : Drive.high;
  }
}

export const button: PartType = {
  example: 'button pin=D2',
  options: ['pin', 'rests'],
  create: (board, text) => new Button(board, text.line('pin'), text.choice('rests', ['high', 'low'])),
};
