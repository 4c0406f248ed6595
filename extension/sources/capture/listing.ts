// A decoded capture as text: a listing with one transfer a line, and a script that gives the same screen.
import { describeTransfer } from '../../display/describe';
import { Outcome, type Strobe } from '../../display/display';
import { formatTime, hex } from '../../common/format';
import type { IsEarlierOutput } from '../../common/output-file';
import type { Module } from '../../display/module';
import { Access, accessOf, isRead, pinsOf } from '../../display/pins';
import { getRom } from '../../display/rom';
import type { Decoded, Playback } from '../../setup/traffic/decode';
import type { PinRecording } from '../../setup/traffic/recording';

/** A pause that a viewer would notice is kept in the script. */
const NOTICEABLE_NS = 20e6;

const Flag = {
  second: 1 << 10,
  dropped: 1 << 11,
  nibble: 1 << 12,
  cgram: 1 << 13,
  unplaced: 1 << 14,
  eightBit: 1 << 15,
};

export class Listing {
  private readonly words: number[] = [];

  constructor(
    private readonly module: Module,
    private readonly eightLines: boolean,
  ) {}

  readonly add = ({ chip, controller, access, value, outcome }: Strobe): void => {
    const dropped = outcome === Outcome.dropped;
    const flags: [number, boolean][] = [
      [Flag.second, controller === 1],
      [Flag.dropped, dropped],
      [Flag.nibble, chip.eightBit ? !this.eightLines : dropped],
      [Flag.cgram, chip.target === 'cgram'],
      [Flag.unplaced, chip.tornByte || (chip.acUnknown && access !== Access.instruction)],
      [Flag.eightBit, chip.eightBit],
    ];
    this.words.push(flags.reduce((word, [flag, set]) => (set ? word | flag : word), value | pinsOf(access)));
  };

  /** Line n of the text is transfer n. */
  text(recording: PinRecording, { ends, differences }: Decoded): string {
    return this.words
      .map((word, index) => {
        const recorded = differences.get(index);
        const remark =
          recorded === undefined
            ? ''
            : `  DIFFERS: the capture read ${hex(recorded)}, the model gives ${hex(word & 0xff)}`;
        const enable = this.module.controllers > 1 ? `E${word & Flag.second ? 2 : 1}  ` : '';
        return `${statementOf(word).padEnd(16)}// ${formatTime(recording.timesNs[ends[index] - 1]).padStart(12)}  ${enable}${this.meaningOf(word)}${remark}\n`;
      })
      .join('');
  }

  /** The script leaves the waiting to its own pace, and leaves out the transfers that the controller dropped. */
  script(recording: PinRecording, { ends }: Decoded, { start }: Playback): string {
    const { module, eightLines } = this;
    const lines = [`module ${module.name}`, `rom ${module.rom}`];
    let selected = 0;
    let width = 0;
    const setUp = (controller: number, bits: number) => {
      if (controller !== selected) lines.push(`select ${controller + 1}`);
      if (bits !== width) lines.push(`bus ${bits}`);
      [selected, width] = [controller, bits];
    };
    const late = start.find((each) => each !== 'cold');
    if (late) {
      setUp(0, late === 'bytes' ? 8 : 4);
      lines.push('init // The capture begins after the set-up, so this stands in for it.');
    }
    this.words.forEach((word, index) => {
      const access = accessOf(word);
      const gapNs = index ? recording.timesNs[ends[index] - 1] - recording.timesNs[ends[index - 1] - 1] : 0;
      if (gapNs >= NOTICEABLE_NS) lines.push(`wait ${Math.round(gapNs / 1e6)}ms`);
      if (access === Access.readStatus) return;
      setUp(word & Flag.second ? 1 : 0, eightLines && word & Flag.eightBit ? 8 : 4);
      const skipped = word & (Flag.dropped | Flag.unplaced) || (isRead(access) && word & Flag.nibble);
      lines.push(`${`${skipped ? '// ' : ''}${statementOf(word)}`.padEnd(16)}// ${this.meaningOf(word)}`);
    });
    return `${lines.join('\n')}\n`;
  }

  private meaningOf(word: number): string {
    const half = word & Flag.nibble && !(word & Flag.eightBit);
    const meaning = half
      ? 'Half a byte'
      : describeTransfer(
          getRom(this.module.rom),
          accessOf(word),
          word & 0xff,
          word & Flag.cgram ? 'cgram' : 'ddram',
        );
    return (
      meaning +
      (word & Flag.dropped
        ? ', lost: the controller was busy'
        : word & Flag.unplaced
          ? ', before the state is known'
          : '')
    );
  }
}

/** Whether a script holds only what `Listing.script` writes. */
export const isSavedScript: IsEarlierOutput = async (_, read) => {
  const [first = '', second = '', ...rest] = (await read()).trimEnd().split('\n');
  const isSaved = (line: string) =>
    /^(?:(?:select|bus|wait) \w+\s*$|(?:init|cmd|data|nibble|read|\/\/) .*\/\/ )/.test(line);
  return first.startsWith('module ') && second.startsWith('rom ') && rest.every(isSaved);
};

function statementOf(word: number): string {
  const access = accessOf(word);
  if (isRead(access)) return access === Access.readStatus ? 'read status' : 'read data';
  const kind = access === Access.instruction ? 'cmd' : 'data';
  return word & Flag.nibble ? `nibble ${kind} ${hex((word & 0xff) >> 4, 1)}` : `${kind} ${hex(word & 0xff)}`;
}
