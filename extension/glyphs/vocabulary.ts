// Guesses from its name what an array holds or a function does.

/** `lcdCreateChar_P2` gives `lcd create char p`. */
const wordsOf = (name: string) =>
  (name.slice(0, 200).match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());

const anyOf = (words: string) => new RegExp(`^(?:${words.trim().split(/\s+/).join('|')})(?:e?s)?$`);

const GLYPH = anyOf('glyph cgram customchar udc icon symbol sprite char character chr');
const PICTURE = anyOf(`
  heart bell smile smiley frown frownie face arrow battery degree deg check tick cross lock unlock note clock
  duck skull alien speaker sound thermometer drop droplet wifi pacman ghost man dino bar block custom`);
const SOMETHING_ELSE = anyOf(`
  pin gpio port led seg segment sevenseg ssd matrix neopixel day month week hour minute date
  mac ip addr address uid uuid serial key(?=s) keymap keypad iv hash crc checksum secret password magic header
  buf buff buffer rx tx packet payload frame(?=s?buf) msg message cmd command init reg register opcode op
  lut lookup mask bit shift offset index idx indice order width height size len length count weight
  gamma sine sin cos wave pwm duty delay duration timing interval melody tone note(?=s) freq scale step stepper
  phase morse baudot gray channel adc sample reading threshold coeff coefficient prime fib fibonacci score
  palette color colour brightness contrast setting config version expected pos position coord`);

export type Meaning = 'glyph' | 'picture' | 'something else' | 'unknown';

export function meaningOf(name: string): Meaning {
  const words = wordsOf(name);
  // The last word is the thing itself: ledIcon is an icon, and iconWidths are widths.
  if (GLYPH.test(words.at(-1) ?? '')) return 'glyph';
  if (words.some((word) => SOMETHING_ELSE.test(word))) return 'something else';
  if (words.some((word) => GLYPH.test(word))) return 'glyph';
  return words.some((word) => PICTURE.test(word)) ? 'picture' : 'unknown';
}

const UPLOAD_HINT = /cha?r|cg_?ram|glyph|symbol|udc/i;
const UPLOAD =
  /cg ?ram|set udc|char ?def|(?:create|custom|define|build|upload|user) ?(?:custom ?)?(?:(?:char|chr|character|symbol)s?\b|glyph)|(?:load|store|set|add|write) glyph|lcd.* (?:load|store|add|make|generate) (?:char|symbol)/;

/** Whether a function of this name writes a pattern to CGRAM, as createChar does. */
export const isUpload = (name: string) => UPLOAD_HINT.test(name) && UPLOAD.test(wordsOf(name).join(' '));

const LCD_NAME = /(?<![A-Za-z])lcd(?![a-z]{5})|(?<![A-Z])(?:Lcd|LCD)|RPLCD/;
const LCD_TERM = /hd44780|liquid_?crystal|st7066|ks0066|splc780|cgram/i;
const LCD_CALL = /(?:[cC]reate|[cC]ustom)_?[cC]har(?![a-z])/;

export const mentionsLcd = (text: string) =>
  LCD_TERM.test(text) || LCD_NAME.test(text) || LCD_CALL.test(text);

const GRAPHIC_TERM =
  /nokia|pcd8544|ssd13\d\d|sh110\d|ks0108|st75\d\d|st77\d\d|ili9\d{3}|t6963|u8g|(?<![a-z])glcd|graphic(?:al|s)?[ _]lcd/i;
const CHARACTER_TERM = /(?<![\dx])(?:16 ?x ?2|20 ?x ?4|1602)(?!\d)|char(?:acter)?[ _]?lcd/i;

/** The LCD that a text speaks of is a graphic one, whose bitmaps are columns. */
export const isForGraphicLcd = (text: string) =>
  GRAPHIC_TERM.test(text) && !LCD_TERM.test(text) && !LCD_CALL.test(text) && !CHARACTER_TERM.test(text);
