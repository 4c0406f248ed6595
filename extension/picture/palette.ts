// The colours of the glass. The sheets name them but give no values, so these are chosen by appearance.
import type { BacklightColour, GlassMode, Look } from '../display/module';
import { BLACK, filtered, mix, type Rgb, rgb } from './colour';

export interface Palette {
  /** The glass where there is no dot. */
  glass: Rgb;
  /** The glass beside the bezel, which less light reaches. */
  edge: Rgb;
  /** The colour of a fully driven dot. */
  ink: Rgb;
  /** The light that spills onto the bezel, when there is any. */
  glow?: Rgb;
}

const LAMPS: Record<Exclude<BacklightColour, 'none'>, Rgb> = {
  'yellow-green': rgb(0xbfe830),
  white: rgb(0xf0f7ff),
  amber: rgb(0xffb82e),
  red: rgb(0xff5240),
  orange: rgb(0xff8c2e),
  green: rgb(0x5ce866),
  'blue-green': rgb(0x5ce6d4),
};

interface CrystalColours {
  /** Negative glass blocks the light, and its dots let it through. */
  negative: boolean;
  /** The colour with which the glass filters the backlight. */
  filter: Rgb;
  /** The glass and a dot by the light of the room alone. */
  glass: Rgb;
  ink: Rgb;
}

const positive = (filter: number, glass: number, ink: number): CrystalColours => ({
  negative: false,
  filter: rgb(filter),
  glass: rgb(glass),
  ink: rgb(ink),
});
const negative = (...colours: Parameters<typeof positive>) => ({ ...positive(...colours), negative: true });

const CRYSTALS: Record<GlassMode, CrystalColours> = {
  'TN positive': positive(0xe8ece6, 0xa3aa9e, 0x16181a),
  'STN positive grey': positive(0xe4f0f4, 0x96a398, 0x111f3a),
  'STN positive yellow-green': positive(0xf8f470, 0x8b9c3e, 0x14260f),
  'FSTN positive': positive(0xf8f8f8, 0xb4bab2, 0x0c0d10),
  'TN negative': negative(0x1e1e26, 0x111215, 0x34373a),
  'STN negative blue': negative(0x2650f0, 0x101a52, 0x2f3f7c),
  'FSTN negative': negative(0x14151c, 0x0b0c0f, 0x303338),
};

export function paletteOf(look: Look, backlight: boolean): Palette {
  const crystal = CRYSTALS[look.mode];
  // A reflective polariser is a mirror: no lamp shines through it.
  if (!backlight || look.backlight === 'none' || look.polariser === 'reflective') {
    const dimming = look.polariser === 'transmissive' && !crystal.negative ? 0.45 : 0;
    const glass = mix(crystal.glass, BLACK, dimming);
    return { glass, edge: mix(glass, BLACK, 0.2), ink: crystal.ink };
  }
  const lamp = LAMPS[look.backlight];
  // Light from the room adds a little to what comes through.
  const glass = mix(filtered(lamp, crystal.filter), crystal.glass, 0.1);
  return {
    glass,
    edge: mix(glass, crystal.negative ? BLACK : crystal.ink, 0.3),
    ink: crystal.negative ? lamp : crystal.ink,
    glow: glass,
  };
}
