// A run as a Value Change Dump, to lay beside a real capture.
import type { Display, PinWatcher } from '../display/display';
import { DB, ENABLES, RW } from '../display/pins';
import { ROLES } from '../board/wiring';

const CHANNELS = {
  RS: ROLES.rs,
  RW: ROLES.rw,
  E: ROLES.e,
  E2: ROLES.e2,
  D0: 1,
  D1: 2,
  D2: 4,
  D3: 8,
  D4: 0x10,
  D5: 0x20,
  D6: 0x40,
  D7: 0x80,
  BL: ROLES.backlight,
};
/** sigrok makes a sample of every tick, so ticks are no finer than the shortest limit that is checked. */
const TICK_NS = 10;

/** The facts that a replay needs and that the pins do not show. */
export interface RunComment {
  module: string;
  rom: string;
  oscillatorKHz: number;
  /** Absent when the dump starts in the middle of a run. */
  poweredAtNs?: number;
}

export function readRunComment(comments: readonly string[]): RunComment | undefined {
  const fields = /lcdsim module (\S+) rom (\w+) oscillator ([\d.]+)(?: powered (-?\d+))?/.exec(
    comments.join(' '),
  );
  if (!fields) return undefined;
  return {
    module: fields[1],
    rom: fields[2],
    oscillatorKHz: Number(fields[3]),
    poweredAtNs: fields.at(4) === undefined ? undefined : Number(fields[4]),
  };
}

/** Watches a display from now on. `write` is given the text piece by piece. */
export class VcdWriter implements PinWatcher {
  private readonly channels: [name: string, pin: number][];
  private shown: number;
  private tick: number;
  private movedInTick = 0;

  constructor(
    private readonly display: Display,
    private readonly write: (text: string) => void,
  ) {
    const { module, state, poweredAtNs } = display;
    this.channels = Object.entries(CHANNELS).filter(([name]) => name !== 'E2' || module.controllers === 2);
    this.shown = state.pins;
    this.tick = Math.round(state.timeNs / TICK_NS);
    const fromPowerOn = state.timeNs === 0 && state.controllers.every(({ configured }) => !configured);
    write(
      `$version lcdsim $end\n$comment lcdsim module ${module.name} rom ${module.rom} oscillator ${module.oscillatorKHz}${fromPowerOn ? ` powered ${poweredAtNs}` : ''} $end\n` +
        `$timescale ${TICK_NS} ns $end\n$scope module lcd $end\n` +
        this.channels.map(([name], index) => `$var wire 1 ${idOf(index)} ${name} $end\n`).join('') +
        `$upscope $end\n$enddefinitions $end\n#${this.tick}${this.values(-1)}\n`,
    );
    // The levels that a file starts with are no edges.
    this.movedInTick = -1;
  }

  pinsChanged(_: number, after: number): void {
    const { timeNs } = this.display.state;
    // An analyser would see what the module drives during a read.
    const pins = after & RW && after & ENABLES ? (after & ~DB) | this.display.sample(timeNs) : after;
    const changed = this.shown ^ pins;
    const tick = Math.round(timeNs / TICK_NS);
    // A line cannot move twice in one tick, and what came before an edge of E must stay before it.
    const clashes =
      (changed & this.movedInTick) !== 0 || (this.movedInTick !== 0 && (this.shown & ~pins & ENABLES) !== 0);
    if (tick > this.tick || clashes) {
      this.tick = Math.max(tick, this.tick + 1);
      this.movedInTick = 0;
      this.write(`#${this.tick}`);
    }
    this.shown = pins;
    this.movedInTick |= changed;
    this.write(`${this.values(changed)}\n`);
  }

  finish(): void {
    this.write(`#${Math.max(this.tick + 1, Math.round(this.display.state.timeNs / TICK_NS))}\n`);
  }

  private values(changed: number): string {
    return this.channels
      .map(([, pin], index) => (changed & pin ? ` ${this.shown & pin ? 1 : 0}${idOf(index)}` : ''))
      .join('');
  }
}

const idOf = (index: number) => String.fromCharCode(0x61 + index);
