import { type Display, Outcome, type Strobe, type StrobeWatcher } from '../display/display';
import { Access, BACKLIGHT } from '../display/pins';

/** A picture counts once the bus has rested this long, so clearing and drawing the same again is no change. */
const REST_NS = 10e6;
/** A bus that never rests has its picture taken this often. */
const SAMPLE_NS = 250e6;

/** A step of the hash FNV-1a. */
const mix = (hash: number, value: number) => Math.imul(hash ^ value, 0x01000193);
const SEED = 0x811c9dc5;

export interface StillScreen {
  /** A hash of what the glass shows. */
  picture: number;
  sinceNs: number;
}

export const combineScreens = (a: StillScreen, b: StillScreen): StillScreen => ({
  picture: mix(mix(SEED, a.picture), b.picture),
  sinceNs: Math.max(a.sinceNs, b.sinceNs),
});

/** Knows since when the glass has shown the same picture. Drawing in CGRAM by hand does not count as a change. */
export class Stillness implements StrobeWatcher {
  readonly state = {
    picture: 0,
    sinceNs: 0,
    sampledNs: 0,
    strobeNs: 0,
    /** A hash of what the program has written to CGRAM. */
    glyphs: 0,
    backlight: BACKLIGHT,
    backlightNs: 0,
  };

  constructor(private readonly display: Display) {}

  /** The last picture that stood. A redraw that is under way is left out. */
  get settled(): StillScreen {
    const { state } = this;
    const isResting = this.display.state.timeNs - state.strobeNs >= REST_NS;
    return isResting ? this.current : { picture: state.picture, sinceNs: this.changedNs(state.picture) };
  }

  /** The picture at this instant, even if it is half drawn. */
  get current(): StillScreen {
    const picture = this.hash();
    return { picture, sinceNs: this.changedNs(picture) };
  }

  strobed({ controller, chip, access, value, outcome, timeNs }: Strobe): void {
    const { state } = this;
    if (timeNs - state.strobeNs >= REST_NS || timeNs - state.sampledNs >= SAMPLE_NS) {
      Object.assign(state, this.current);
      state.sampledNs = timeNs;
    }
    state.strobeNs = timeNs;
    if (chip.target !== 'cgram' || access !== Access.writeData || outcome !== Outcome.complete) return;
    const place = mix(mix(SEED, controller), chip.ac);
    state.glyphs ^= mix(place, chip.cgram[chip.ac]) ^ mix(place, value);
  }

  /** The backlight changes with no strobe, so it is looked at after each advance. */
  watchBacklight(): void {
    const { pins, timeNs } = this.display.state;
    if ((pins & BACKLIGHT) === this.state.backlight) return;
    this.state.backlight = pins & BACKLIGHT;
    this.state.backlightNs = timeNs;
  }

  private changedNs(picture: number): number {
    const { state } = this;
    return Math.max(picture === state.picture ? state.sinceNs : state.strobeNs, state.backlightNs);
  }

  private hash(): number {
    const { pins, controllers } = this.display.state;
    let hash = mix(mix(SEED, this.state.glyphs), pins & BACKLIGHT);
    for (const { ddram, shift, displayOn, cursorOn, blinkOn, ac } of controllers) {
      for (const byte of ddram) hash = mix(hash, byte);
      hash = mix(mix(hash, displayOn ? shift : -1), cursorOn || blinkOn ? ac : -1);
      hash = mix(mix(hash, Number(cursorOn)), Number(blinkOn));
    }
    return hash;
  }
}
