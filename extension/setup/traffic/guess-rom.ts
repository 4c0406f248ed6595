// Whether text is meant for the Cyrillic ROM. That ROM has only the letters that Latin lacks, so its words mix both.
import type { Fact } from '../../common/fact';
import { Outcome, type Strobe } from '../../display/display';
import { Access } from '../../display/pins';

const LOOK_ALIKES = 'AaBCcEeHKMOoPpTXxy';
const CYRILLIC_CODES = '\\xA0-\\xC7\\xE0-\\xE6';
const WORD = /[A-Za-z\x80-\xFE]+/g;
const ROM_WORD = new RegExp(
  `^(?=.*[${LOOK_ALIKES}])(?=.*[${CYRILLIC_CODES}])[${LOOK_ALIKES}${CYRILLIC_CODES}]{3,}$`,
);
const UTF8_WORD = /^(?:[\xD0\xD1][\x80-\xBF]){3,}$/;
/** A degree sign or an accented letter that was sent as UTF-8. */
const LATIN_AS_UTF8 = /^[A-Za-z]*[\xC2\xC3][\x80-\xBF][A-Za-z]*$/;
const MAX_TEXT = 20_000;

const highCodesOf = (word: string) => word.replace(/[A-Za-z]/g, '');
const isCyrillic = (word: string) =>
  UTF8_WORD.test(word) || (ROM_WORD.test(word) && !LATIN_AS_UTF8.test(word));

/** `text` has a character for each code. */
export function readsAsCyrillic(text: string): boolean {
  const words = [...new Set(text.match(WORD))];
  const cyrillic = words.filter(isCyrillic);
  // Katakana share those codes, but have no Latin letters among them. Short Cyrillic words may have none either.
  const others = words.filter((word) => !isCyrillic(word) && highCodesOf(word).length > 3);
  return new Set(highCodesOf(cyrillic.join(''))).size >= 2 && cyrillic.length >= others.length;
}

/** Whether a program's bytes hold a string with such a word, which it may come to show. */
export function holdsCyrillic(bytes: Uint8Array): boolean {
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return text.split(/[\0 .,:!?]/).some((word) => word.length >= 4 && word.length <= 40 && isCyrillic(word));
}

export class RomGuess {
  private text = '';

  readonly add = ({ chip, access, value, outcome }: Strobe): void => {
    if (outcome !== Outcome.complete || this.text.length > MAX_TEXT) return;
    if (access === Access.instruction) this.text += ' ';
    else if (access === Access.writeData && chip.target === 'ddram') this.text += String.fromCharCode(value);
  };

  get isCyrillic(): boolean {
    return readsAsCyrillic(this.text);
  }
}

export const romOfText = (isCyrillic: boolean): Fact<string> =>
  isCyrillic
    ? { value: 'cyrillic', from: 'traffic', because: 'the text reads as Cyrillic' }
    : { value: 'a00', from: 'assumed' };
