import { BLANK } from '../display/controller';
import { hex } from '../common/format';
import { decodeText, encodeCharacter } from '../display/text';
import { ControllerCheck, type PendingFinding } from './check';
import type { Mark } from './findings';

const NONE = -1;
const MAX_RUN = 96;

/** What people put in strings: accented Latin, Greek, Cyrillic, signs, East Asian scripts and emoji. */
const LIKELY =
  /^(?:[\u00A0-\u017F\u0218-\u021B\u0370-\u04FF\u05D0-\u06FF\u2000-\u2BFF\u3000-\u9FFF\uAC00-\uD7A3\uFF00-\uFFEF\u{1F300}-\u{1FAFF}]|\uFE0F)+$/u;
const RUSSIAN_WORD_PART = /^(?:[а-яё]+|[А-ЯЁ][а-яё]+|[А-ЯЁ]+)$/;
const KANA = /^[\uFF61-\uFF9F]+$/;

/** `utf8-bytes`: judges each stretch of bytes above 0x7F, which in a ROM's own codes is seldom valid UTF-8. */
export class Utf8Check extends ControllerCheck {
  readonly state = { start: undefined as Mark | undefined, before: NONE, run: [] as number[] };

  instructionSent(): void {
    if (this.state.start) this.judge(NONE);
    this.state.before = NONE;
  }

  textWritten(byte: number): void {
    const { state } = this;
    if (byte >= 0x80) {
      state.start ??= this.findings.now;
      if (state.run.push(byte) === MAX_RUN) this.judge(NONE);
      return;
    }
    if (state.start) this.judge(byte);
    state.before = byte;
  }

  pendingFindings(): PendingFinding[] {
    return this.examine(NONE);
  }

  private judge(after: number): void {
    for (const pendingFinding of this.examine(after)) this.findings.report(pendingFinding);
    this.state.start = undefined;
    this.state.run = [];
  }

  private examine(after: number): PendingFinding[] {
    const { start, run } = this.state;
    if (!start || run.length < 2 || run[0] < 0xc2) return [];
    // A field of fixed width may cut the last character of a word in two.
    const text = new TextDecoder().decode(Uint8Array.from(run)).replace(/(?<=..)\uFFFD$/, '');
    if (!LIKELY.test(text) || text.includes('\uFFFD') || this.readsWell(text, after)) return [];
    const [character] = text;
    const bytes = [...new TextEncoder().encode(character)];
    const message = () => {
      const codes = encodeCharacter(this.rom, character);
      const cure = codes
        ? `The ${this.rom.title} ROM has it at ${codes.map((code) => hex(code)).join(' ')}: send that.`
        : `The ${this.rom.title} ROM lacks it: draw it as a custom character.`;
      return `'${character}' is sent as its UTF-8 bytes ${bytes.map((byte) => hex(byte)).join(' ')}, so it takes ${bytes.length} cells and shows as "${decodeText(this.rom, bytes).join('')}". ${cure}`;
    };
    return [
      {
        rule: 'utf8-bytes',
        at: start,
        message,
        premise: { fact: 'rom' },
        fix: { origin: start.origin, kind: 'print' },
      },
    ];
  }

  /** Some pairs of ROM codes are valid UTF-8 by chance: Cyrillic "ый" is also 'ù', and the kana "ﾂｰ" are also '°'. */
  private readsWell(text: string, after: number): boolean {
    const { before, run } = this.state;
    const depicts = (code: number) => this.rom.characters[code].depicts;
    const shown = run.map((code) => depicts(code).at(0) ?? '?').join('');
    if (KANA.test(shown)) {
      const apart = (code: number) => code === NONE || !/\w/.test(String.fromCharCode(code));
      return apart(before) && apart(after) && /^[^°µ]$/u.test(text);
    }
    if (!RUSSIAN_WORD_PART.test(shown) || this.display.module.rom !== 'cyrillic') return false;
    const isRussian = (code: number) => depicts(code).some((letter) => /[а-яё]/i.test(letter));
    // No word begins with these, and a word is in one alphabet.
    if (before === BLANK || (before >= 0x30 && before <= 0x39)) return !/^[ъыь]/.test(shown);
    return [before, after].every(
      (code) => code === NONE || isRussian(code) || !/[a-z]/i.test(String.fromCharCode(code)),
    );
  }
}
