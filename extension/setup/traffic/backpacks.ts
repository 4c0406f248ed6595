// Which I2C address has an adapter, which one it is, and how an adapter's ports are wired.
import { ChipPlayer } from '../../board/adapters/player';
import type { PortLoad } from '../../board/adapters/ports';
import { type Adapter, ADAPTERS, findPort } from '../../board/adapters/table';
import type { I2cByte } from '../../board/i2c-bus';
import { wiringOn } from '../../board/known-wiring';
import { parsePinNames, type PinNames, type Wiring } from '../../board/wiring';
import { bearsOut, inferWiring, linesFrom, namesOf, PLAUSIBLE_BITS, rateWiring } from './infer';
import { Survey } from './survey';

/** So many messages with a register and a value, and hardly any others, are not meant for a PCF8574. */
const TELLING_MESSAGES = 3;
const FITTING_SHARE = 0.9;

type Pause = () => Promise<void>;

export interface Wanted {
  adapter?: Adapter;
  i2c?: number;
  /** The module's ports, where they are known. */
  pins?: PinNames;
}

/** A load that only watches. */
export const watching = (survey: Survey, clock: { readonly timeNs: number }): PortLoad => ({
  set: (levels) => survey.change(clock.timeNs, levels),
  heldLow: () => 0,
});

/** How the module hangs on an adapter's ports: as one of `expected` has it, as on a well-known board, or as the traffic says. */
export async function findMaps(
  adapter: Adapter,
  survey: Survey,
  pause: Pause,
  expected: readonly PinNames[] = [],
): Promise<{ pins: PinNames; declared?: boolean }[]> {
  const linesOf = (pins: PinNames) => linesFrom(pins, (name) => findPort(adapter, name));
  const fits = (pins: PinNames) => bearsOut(survey, linesOf(pins));
  const declared = expected.find(fits);
  // Traffic does not show the backlight's polarity, so of two boards that differ only in that the commoner stays first.
  const boards = Object.keys(adapter.boards)
    .map(parsePinNames)
    .map((pins) => ({ pins, score: rateWiring(survey, linesOf(pins)) }))
    .filter(({ score }) => score >= PLAUSIBLE_BITS)
    .sort((a, b) => b.score - a.score)
    .map(({ pins }) => pins);
  const board = boards.find(fits);
  if (declared) {
    const named = namesOf(linesOf(declared) ?? {}, (port) => adapter.ports[port]);
    const backlight = declared.backlight?.startsWith('!') ? `!${String(named.backlight)}` : named.backlight;
    return [{ pins: { ...board, ...named, ...(backlight && { backlight }) }, declared: true }];
  }
  if (board) return [{ pins: board }];
  const inferred = await inferWiring(survey, pause);
  // On I2C the address speaks for a display too, so traffic that is too short or too faulty to search will do.
  if (inferred.length === 0 && adapter.i2c) return boards.slice(0, 1).map((pins) => ({ pins }));
  return inferred.map(({ lines }) => ({ pins: namesOf(lines, (port) => adapter.ports[port]) }));
}

/** What the bytes to one address would do if one kind of adapter got them. */
class Reading {
  readonly survey: Survey;
  readonly player: ChipPlayer;
  private readonly messages = { all: 0, fitting: 0, withValue: 0 };
  private length = 0;

  constructor(
    readonly adapter: Adapter,
    private readonly bus: NonNullable<Adapter['i2c']>,
    midRun: boolean,
  ) {
    const clock = { timeNs: 0 };
    this.survey = new Survey(adapter.ports.length);
    this.player = new ChipPlayer({ clock, midRun }, (setting) =>
      bus.chip(watching(this.survey, clock), setting),
    );
  }

  /** Whether the messages have the form that only this kind takes. */
  get isSpoken(): boolean {
    const { all, fitting, withValue } = this.messages;
    return withValue >= Math.max(TELLING_MESSAGES, all / 8) && fitting >= FITTING_SHARE * all;
  }

  add(byte: I2cByte, first: boolean): number {
    const { messages } = this;
    if (!byte.read) {
      this.length = first ? 1 : this.length + 1;
      if (first) messages.all++;
      if (first && this.bus.opensWith?.(byte.value)) messages.fitting++;
      if (this.length === 2) messages.withValue++;
    }
    return this.player.play(byte, first);
  }
}

/** Watches the bytes at each address that an adapter can have. */
export class BackpackSurvey {
  private readonly readings = new Map<number, Reading[]>();

  /** With `midRun`, the adapter's own set-up may have been missed. */
  constructor(
    private readonly wanted: Wanted,
    private readonly midRun: boolean,
  ) {}

  adaptersAt(address: number): Adapter[] {
    const { adapter, i2c } = this.wanted;
    if (i2c !== undefined && address !== i2c) return [];
    return (adapter ? [adapter] : ADAPTERS).filter(
      (each) => each.i2c && (i2c !== undefined || each.i2c.addresses.includes(address)),
    );
  }

  /** Gives what each kind of adapter would answer to a read. */
  add(byte: I2cByte, first: boolean): [Adapter, number][] {
    let readings = this.readings.get(byte.address);
    if (!readings) {
      readings = this.adaptersAt(byte.address).flatMap((adapter) =>
        adapter.i2c ? new Reading(adapter, adapter.i2c, this.midRun) : [],
      );
      this.readings.set(byte.address, readings);
    }
    return readings.map((reading) => [reading.adapter, reading.add(byte, first)]);
  }

  async candidates(pause: Pause, declared: readonly Partial<Wiring>[] = []): Promise<Wiring[]> {
    const found: Wiring[] = [];
    for (const [i2c, readings] of this.readings) {
      const claims = declared.filter((claim) => claim.i2c === i2c);
      const spoken = readings.filter(({ isSpoken }) => isSpoken);
      const tried = spoken.length
        ? spoken
        : readings.filter(({ adapter }) => readings.length === 1 || !adapter.i2c?.opensWith);
      for (const reading of tried) {
        const maps = await this.mapsOf(reading, claims, pause);
        found.push(
          ...maps.map(({ pins }) => ({
            ...wiringOn(reading.adapter, { pins, i2c }),
            ...((maps[0].declared ?? claims.some((claim) => !claim.pins?.e)) && { declared: true }),
          })),
        );
        if (maps.length) break;
      }
    }
    return found.some((wiring) => wiring.declared) ? found.filter((wiring) => wiring.declared) : found;
  }

  private async mapsOf(
    { adapter, survey, isSpoken }: Reading,
    claims: readonly Partial<Wiring>[],
    pause: Pause,
  ): ReturnType<typeof findMaps> {
    const { pins } = this.wanted;
    if (pins?.e) return [{ pins }];
    if (adapter.builtIn) return isSpoken ? [{ pins: {} }] : [];
    return findMaps(
      adapter,
      survey,
      pause,
      claims.flatMap((claim) => claim.pins ?? []),
    );
  }
}
