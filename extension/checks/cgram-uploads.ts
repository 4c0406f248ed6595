import { ALL_DOTS } from '../display/cell-size';
import { Instruction, instructionOf, usesTallFont } from '../display/controller';
import { hex, plural } from '../common/format';
import { decodeText } from '../display/text';
import { ControllerCheck, type PendingFinding } from './check';
import type { Mark } from './findings';

/** The 64 bytes of CGRAM and a row of text are enough to judge any run of bytes. */
const MAX_RUN = 104;
const SOLID = 0xff;

/** `text-into-cgram` and `glyph-unaligned`: judges each run of bytes that follows a Set CGRAM Address. */
export class CgramCheck extends ControllerCheck {
  readonly state = {
    addressed: undefined as Mark | undefined,
    start: 0,
    upwards: true,
    /** Where the text should have gone. */
    ddramAddress: 0,
    run: [] as readonly (Mark & { byte: number })[],
  };

  instructionSent(byte: number): void {
    const { state, chip } = this;
    const kind = instructionOf(byte);
    if (kind > Instruction.home && kind < Instruction.cgramAddress) return;
    if (state.addressed) this.judge();
    if (kind !== Instruction.cgramAddress) return;
    if (chip.target === 'ddram') state.ddramAddress = chip.ac;
    state.addressed = this.findings.now;
    state.start = byte - kind;
  }

  glyphRowWritten(byte: number): void {
    const { state } = this;
    if (!state.addressed) return;
    state.upwards = this.chip.increment;
    state.run = [...state.run, { ...this.findings.now, byte }];
    if (state.run.length === MAX_RUN) this.judge();
  }

  pendingFindings(): PendingFinding[] {
    const { run } = this.state;
    const bytes = run.map(({ byte }) => byte);
    const textStart = this.findText(bytes);
    return [
      ...this.unaligned(textStart),
      ...(textStart < run.length ? [this.textReport(bytes.slice(textStart), textStart)] : []),
    ];
  }

  private judge(): void {
    for (const pendingFinding of this.pendingFindings()) this.findings.report(pendingFinding);
    this.state.addressed = undefined;
    this.state.run = [];
  }

  private get slotSize(): number {
    return usesTallFont(this.chip) ? 16 : 8;
  }

  /** Whether so many rows are whole glyphs, with or without the last cursor row. */
  private isWhole(rows: number): boolean {
    return rows > 0 && (this.slotSize === 8 ? [0, 7] : [0, 10, 11]).includes(rows % this.slotSize);
  }

  /** Where text begins in a run, or its length if it is all glyph rows. */
  private findText(bytes: number[]): number {
    const isText = (byte: number) =>
      byte > ALL_DOTS && byte !== SOLID && this.rom.characters[byte].depicts.length > 0;
    for (let start = 0; start < bytes.length; start++) {
      if (start > 0 && !this.isWhole(start)) continue;
      if (start % this.slotSize > 0 && bytes[start] >> 5 === bytes[start - 1] >> 5) continue;
      const tail = bytes.slice(start);
      // Some programs set the three unused bits of every row, the same way throughout a glyph.
      const steady = tail.every((byte, index) => byte >> 5 === tail[index - (index % this.slotSize)] >> 5);
      if (steady && (tail.length % this.slotSize === 0 || (start === 0 && tail[0] >= 0x80))) continue;
      const opensAsText =
        isText(tail[0]) || (start % this.slotSize === 0 && start > 0 && tail.length > 1 && isText(tail[1]));
      if (opensAsText && tail.filter(isText).length >= tail.length * 0.7 && (start > 0 || tail.length > 1))
        return start;
      // A sketch may call createChar, and then write(0) to show the glyph.
      if (
        start > 0 &&
        start % this.slotSize === 0 &&
        tail.length === 1 &&
        tail[0] === Math.floor(this.state.start / this.slotSize)
      )
        return start;
    }
    return bytes.length;
  }

  private textReport(text: number[], start: number): PendingFinding {
    const { run, addressed, ddramAddress } = this.state;
    const at = run[start];
    const slot = Math.floor(((this.state.start + start) & 0x3f) / this.slotSize);
    const message = () => {
      const address = hex(Instruction.cgramAddress | this.state.start);
      const cause =
        start > 0
          ? 'the address counter is still there after the glyph'
          : `${address}${this.mention(addressed?.origin ?? 0, at.origin)} is Set CGRAM Address`;
      const cure =
        start > 0
          ? 'Set a DDRAM address, or clear, before printing.'
          : `For DDRAM address ${address}, send ${hex(Instruction.ddramAddress | Instruction.cgramAddress | this.state.start)}.`;
      return `"${decodeText(this.rom, text.slice(0, 20)).join('')}" goes into CGRAM, because ${cause}. It does not show, and it overwrites glyph ${slot}. ${cure}`;
    };
    return {
      rule: 'text-into-cgram',
      at,
      message,
      fix:
        start > 0
          ? { origin: at.origin, kind: 'before', statements: [`address ddram ${hex(ddramAddress)}`] }
          : undefined,
    };
  }

  private unaligned(rows: number): PendingFinding[] {
    const { addressed, start, upwards } = this.state;
    const { slotSize } = this;
    const skipped = upwards ? start % slotSize : slotSize - 1 - (start % slotSize);
    if (
      !addressed ||
      skipped === 0 ||
      !this.isWhole(rows) ||
      skipped + rows <= slotSize ||
      (skipped + rows) % slotSize === 0
    )
      return [];
    const slots = 64 / slotSize;
    const meant = start < slots ? start : Math.round(start / slotSize) % slots;
    const byte = Instruction.cgramAddress | (meant * slotSize);
    const message = () =>
      `${plural(rows, 'row')} are uploaded from CGRAM address ${hex(start)}, which is row ${start % slotSize} of glyph ${Math.floor(start / slotSize)}, so the picture is split ` +
      `over two glyphs. Glyph n starts at n × ${slotSize}: for glyph ${meant}, send ${hex(byte)}.`;
    return [
      {
        rule: 'glyph-unaligned',
        at: addressed,
        message,
        fix: upwards
          ? { origin: addressed.origin, kind: 'byte', from: Instruction.cgramAddress | start, to: byte }
          : undefined,
      },
    ];
  }
}
