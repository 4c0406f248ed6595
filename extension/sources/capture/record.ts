// Turns a capture file into the levels on the module's pins, and finds the wiring on the way.
import type { Capture, I2cCapture, LogicCapture } from './capture';
import { decodeI2c } from './i2c';
import { BackpackSurvey } from '../../setup/traffic/backpacks';
import { inferWiring, namesOf } from '../../setup/traffic/infer';
import { channelNamed, findChannel, i2cByNames, wiringsByNames } from './channel-names';
import { findI2c, surveyChannels } from './channel-survey';
import { fitOf, isOneBus, showsSetUp } from './name-check';
import { type Recorded, recordOnI2c, recordParallel, recordShifted } from './record-pins';
import { type Adapter, isAdapterAddress } from '../../board/adapters/table';
import { knownAdapter, type KnownWiring, wiringOn } from '../../board/known-wiring';
import { hex } from '../../common/format';
import { InputError } from '../../common/input-error';
import { busLines, busPinsOf, I2C_ROLES, type PinRole, UNKNOWN_LINE, type Wiring } from '../../board/wiring';
import type { TimeSlicer } from '../../common/time-slicer';
import { chooseWiring, spellWiring } from '../../setup/wiring-text';
import type { Loader } from '../../setup/loader';

/** Each wiring that is tried takes a pass over the file. */
const NAMED_WIRINGS_TRIED = 8;
const UNCONFIRMED = 'The traffic is too little or too unusual to confirm those names.';

type RecordedByName = Recorded & { fitsWeakly?: boolean };

export class Recorder {
  /** The adapter that the options name or imply. */
  private adapter?: Adapter;
  /** The addresses that answered on the bus that was last searched. */
  private readonly answered = new Set<number>();

  constructor(
    private readonly given: KnownWiring,
    private readonly loader: Loader,
    private readonly slicer: TimeSlicer,
  ) {}

  async record(capture: Capture): Promise<Recorded> {
    const { pins, i2c } = this.given;
    const { pause } = this.slicer;
    const isChannel = (name: string) => capture.kind === 'logic' && channelNamed(capture, name) !== undefined;
    const adapter = (this.adapter = knownAdapter(this.given, isChannel));
    if (capture.kind === 'i2c') return this.recordBackpack(capture);
    const onBackpack = i2c !== undefined || adapter?.i2c !== undefined;
    if (pins?.e && !onBackpack && !adapter) return recordParallel(capture, { pins }, pause);
    if (adapter && pins?.e && pins.latch) return recordShifted(capture, wiringOn(adapter, this.given), pause);
    const byHand = busLines(pins ?? {}, I2C_ROLES, (name) => findChannel(capture, name));
    if (byHand.length) return this.recordBackpack(decodeI2c(capture, byHand[0], byHand[1]));

    const named = onBackpack || adapter ? undefined : await this.recordByNames(capture);
    if (named && !named.doubt) return named;
    const lines = adapter && !adapter.i2c ? undefined : i2cByNames(capture);
    const bus = lines && decodeI2c(capture, lines.sda, lines.scl);
    const backpacks = bus ? await this.backpacksOn(bus) : [];
    if (bus && backpacks.length) return this.recordBackpack(bus, backpacks);
    return this.recordByTraffic(capture, onBackpack, named, bus !== undefined);
  }

  /** The first wiring by name that the traffic bears out; or else the likeliest, with a doubt. */
  private async recordByNames(capture: LogicCapture): Promise<RecordedByName | undefined> {
    const { pause } = this.slicer;
    let likeliest: RecordedByName | undefined;
    for (const { lines, busIsNamed } of wiringsByNames(capture).slice(0, NAMED_WIRINGS_TRIED)) {
      const pins = namesOf(lines, (line) => capture.channels[line]);
      const recorded = { ...(await recordParallel(capture, { pins }, pause)), how: 'by name' };
      const fit = fitOf(recorded.recording, lines.d0 !== undefined, busIsNamed);
      if (fit === 'good') return recorded;
      if (busIsNamed) likeliest ??= { ...recorded, doubt: UNCONFIRMED, fitsWeakly: fit === 'weak' };
    }
    return likeliest;
  }

  private async recordByTraffic(
    capture: LogicCapture,
    onBackpack: boolean,
    named: RecordedByName | undefined,
    namesI2c: boolean,
  ): Promise<Recorded> {
    const { pins, i2c } = this.given;
    const { pause } = this.slicer;
    const how = 'from the traffic';
    const { survey, shifting, selection } = await surveyChannels(capture, pause);
    const nameOf = (line: number) => capture.channels[selection[line]];
    const shifted = onBackpack ? [] : await shifting.candidates(nameOf, pause, pins);
    if (shifted.length) {
      const wiring = await chooseWiring(shifted, this.loader);
      const given = { ...wiring, pins: { ...wiring.pins, ...busPinsOf(pins ?? {}) } };
      return { ...(await recordShifted(capture, given, pause)), how };
    }
    const candidates = onBackpack || this.adapter ? [] : await inferWiring(survey, pause);
    const wirings = candidates
      .map(({ lines }) => ({ pins: namesOf(lines, nameOf) }))
      .filter(({ pins }) => !capture.simulated || isOneBus(pins));
    if (named && wirings.length) {
      const own = Object.values(named.wiring.pins);
      // The same wires in another order are a miswired board as likely as mislabelled channels, so the names stand.
      if (Object.values(wirings[0].pins).every((name) => name === UNKNOWN_LINE || own.includes(name))) {
        const doubt = `The traffic does not fit those names, so wires or names may be swapped. It fits ${spellWiring(wirings[0], this.loader)}.`;
        const agrees = Object.entries(wirings[0].pins).every(
          ([role, name]) => name === UNKNOWN_LINE || named.wiring.pins[role as PinRole] === name,
        );
        return { ...named, doubt: agrees ? undefined : doubt };
      }
    }
    if (named?.fitsWeakly) return named;
    const likeliest = wirings.length > 0 && (await recordParallel(capture, wirings[0], pause));
    if (likeliest && (!capture.simulated || showsSetUp(likeliest.recording, 'd0' in wirings[0].pins))) {
      const wiring = await chooseWiring(wirings, this.loader);
      const doubt =
        named &&
        `The names suggest ${spellWiring(named.wiring, this.loader)}, which the traffic does not fit.`;
      return {
        ...(wiring === wirings[0] ? likeliest : await recordParallel(capture, wiring, pause)),
        how,
        doubt,
      };
    }
    if (named) return named;
    if (namesI2c && this.answered.size > 0) throw this.noBackpack();
    const moving = survey.activeLines.map((line) => selection[line]);
    const isWanted = (address: number) => (i2c === undefined ? isAdapterAddress(address) : address === i2c);
    const found = await findI2c(capture, moving, isWanted, pause);
    if (found) return this.recordBackpack(found);
    if (namesI2c && onBackpack) throw this.noBackpack();
    throw new InputError(
      `No channel strobes anything that looks like a display's traffic. The channels that move: ${moving.map((line) => capture.channels[line]).join(', ') || 'none'}. ` +
        'Name the wiring with the option pins, such as rs=RS,e=EN,d4=D4,d5=D5,d6=D6,d7=D7.',
    );
  }

  private async recordBackpack(capture: I2cCapture, found?: Wiring[]): Promise<Recorded> {
    const candidates = found ?? (await this.backpacksOn(capture));
    if (candidates.length === 0) throw this.noBackpack();
    const wiring = await chooseWiring(candidates, this.loader);
    const recorded = await recordOnI2c(capture, wiring, this.slicer.pause);
    return { ...recorded, how: this.givenBackpack ? undefined : 'from the traffic' };
  }

  private get givenBackpack(): Wiring | undefined {
    const { given, adapter } = this;
    return adapter && given.pins?.e && given.i2c !== undefined ? wiringOn(adapter, given) : undefined;
  }

  private async backpacksOn(capture: I2cCapture): Promise<Wiring[]> {
    const { givenBackpack, answered } = this;
    if (givenBackpack) return [givenBackpack];
    const { pins, i2c } = this.given;
    const survey = new BackpackSurvey({ adapter: this.adapter, i2c, pins }, true);
    answered.clear();
    await capture.scan(
      (byte, first) => (survey.add(byte, first), answered.add(byte.address), true),
      this.slicer.pause,
    );
    return (await survey.candidates(this.slicer.pause)).map((wiring) => ({
      ...wiring,
      pins: { ...wiring.pins, ...busPinsOf(pins ?? {}) },
    }));
  }

  private noBackpack(): InputError {
    return new InputError(
      `Nothing on the I2C bus looks like a display on ${this.adapter ? `the ${this.adapter.name}` : 'a PCF8574 or another adapter'}. The addresses that answered: ${[...this.answered].map((address) => hex(address)).join(', ') || 'none'}. Give the options i2c and pins.`,
    );
  }
}
