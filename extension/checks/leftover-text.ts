import { BLANK, DDRAM_SIZE, ddramIndex, Instruction } from '../display/controller';
import { decodeText } from '../display/text';
import { ControllerCheck, type RunEnding, type PendingFinding } from './check';
import type { Mark } from './finding';
import { GlassMap, NOTICEABLE_NS } from './glass-map';
import { NO_ORIGIN } from './origins';

const NONE = -1;
/** Text that has stopped for less than this may only be typed out slowly, or waiting for a reading. */
const PAUSE_NS = 1e9;

/** Text that was written in one go from some place in DDRAM. */
interface Field {
  codes: readonly number[];
  /** The line that wrote its last character. */
  origin: number;
}

interface Leftover extends Mark {
  start: number;
  old: readonly number[];
  fresh: readonly number[];
}

const isLetter = (code: number) => /[a-z]/i.test(String.fromCharCode(code));
const isWordLike = (code: number) => /[a-z\d]/i.test(String.fromCharCode(code));

/** `leftover-text`: compares each stretch of text with the last one that began in the same cell. */
export class LeftoverCheck extends ControllerCheck {
  readonly state = {
    start: NONE,
    length: 0,
    origin: 0,
    /** When text was last written. */
    timeNs: 0,
    /** A driver that sends only the cells that change never repeats one, and its short writes are right. */
    repeatsCells: false,
    fields: new Map<number, Field>(),
    /** By the place of the first cell that is left over. */
    leftovers: new Map<number, Leftover>(),
  };
  private readonly glass = new GlassMap(this.display.module, this.chip, this.controller);

  textWritten(code: number): void {
    const { state, chip } = this;
    const index = ddramIndex(chip, chip.ac);
    if (state.start === NONE) state.start = index;
    state.length++;
    state.origin = this.display.origin;
    state.timeNs = this.display.state.timeNs;
    if (code !== BLANK && chip.ddram[index] === code) state.repeatsCells = true;
    if (state.leftovers.size) this.settle(index);
  }

  instructionSent(byte: number): void {
    const { state } = this;
    if (state.start !== NONE) this.endStretch();
    if (byte !== Instruction.clear) return;
    for (const index of state.leftovers.keys()) this.settle(index);
    state.fields.clear();
  }

  pendingFindings(ending: RunEnding): PendingFinding[] {
    const { leftovers, timeNs } = this.state;
    const nowNs = ending === 'finished' ? Infinity : this.display.state.timeNs;
    const latest = nowNs - timeNs >= PAUSE_NS ? this.leftoverOfStretch() : undefined;
    return [...leftovers.values(), ...(latest ? [latest] : [])]
      .filter((leftover) => nowNs - leftover.timeNs >= NOTICEABLE_NS && this.isShown(leftover))
      .map((leftover) => this.reportOf(leftover));
  }

  /** The stretch as it is in DDRAM, or nothing if it did not run plainly from left to right. */
  private get stretch(): number[] {
    const { chip } = this;
    const { start, length } = this.state;
    const isPlain = start !== NONE && chip.increment && !chip.entryShift && start + length <= DDRAM_SIZE;
    const codes = new Array<number>(isPlain ? length : 0);
    for (let index = 0; index < codes.length; index++) codes[index] = chip.ddram[start + index];
    return codes;
  }

  private endStretch(): void {
    const { state } = this;
    const leftover = this.leftoverOfStretch();
    if (leftover) state.leftovers.set(state.start + state.length, leftover);
    state.fields.set(state.start, { codes: this.stretch, origin: state.origin });
    state.start = NONE;
    state.length = 0;
  }

  private leftoverOfStretch(): Leftover | undefined {
    const { start, length, origin, timeNs, fields, repeatsCells } = this.state;
    const field = fields.get(start);
    if (!field || field.codes.length <= length || !repeatsCells) return undefined;
    const { codes: old } = field;
    const fresh = this.stretch;
    const [last, next] = [fresh.at(-1) ?? BLANK, old[length]];
    if (last === BLANK || next === BLANK) return undefined;
    // Part of a template may be rewritten on purpose, as the hours of "00:00". That splits no word, and doubles no unit.
    const isMistake =
      origin === field.origin && origin !== NO_ORIGIN
        ? (isWordLike(last) && isWordLike(next)) || last === old.at(-1)
        : length > 1 &&
          [last, old[length - 1], next].every(isLetter) &&
          fresh.some((code, index) => code !== old[index]);
    return isMistake ? { start, old, fresh, origin, timeNs } : undefined;
  }

  private isShown({ start, old, fresh }: Leftover): boolean {
    const index = start + fresh.length;
    const { glass } = this;
    return (
      this.chip.ddram[index] === old[fresh.length] &&
      glass.shows(index) &&
      glass.rowOf(index) === glass.rowOf(index - 1)
    );
  }

  /** A cell is about to be written, so what was left over in it has stood as long as it ever will. */
  private settle(index: number): void {
    const leftover = this.state.leftovers.get(index);
    if (!leftover) return;
    this.state.leftovers.delete(index);
    if (this.display.state.timeNs - leftover.timeNs >= NOTICEABLE_NS && this.isShown(leftover))
      this.findings.report(this.reportOf(leftover));
  }

  private reportOf({ old, fresh, origin, timeNs }: Leftover): PendingFinding {
    const quote = (codes: readonly number[]) => `"${decodeText(this.rom, codes).join('').trimEnd()}"`;
    return {
      rule: 'leftover-text',
      at: { origin, timeNs },
      message: () =>
        `${quote(fresh)} is written over the longer ${quote(old)}, whose end stays, so the glass reads ${quote([...fresh, ...old.slice(fresh.length)])}. Pad the text with spaces to a fixed width.`,
    };
  }
}
