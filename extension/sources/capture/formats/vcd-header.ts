// The declarations at the top of a Value Change Dump.
import { InputError } from '../../../common/input-error';
import type { ByteSource, ProgressCallback, CaptureSignal } from '../capture';
import { checkChannelCount, inUnits, MAX_CHANNELS, MAX_HEADER_BYTES } from './limits';
import { eachLine, quoted, textOf } from './lines';
import { nanosecondsIn, parseRate } from './units';

const NEVER_A_PIN = /^(real|realtime|shortreal|real_parameter|string|event|parameter)$/;
const SIMULATOR =
  /icarus|verilat|ghdl|\bnvc\b|modelsim|questa|vivado|[xi]sim|\bvcs\b|xcelium|[nx][cm]sim|aldec|riviera|yosys|cxxrtl|amaranth|myhdl|systemc|simavr/i;
const ANALYSER = /sigrok|saleae|dsview|kingst|analy[sz]er|lcdsim/i;
/** A net may be declared again in any number of scopes. */
const MAX_SIGNALS = 4 * MAX_CHANNELS;

interface VcdChannel {
  name: string;
  id: string;
  /** Counted from the right of the variable's value. */
  bit: number;
}

export interface VcdHeader {
  channels: VcdChannel[];
  signals: CaptureSignal[];
  simulated: boolean;
  /** The identifier of every variable, including those that give no channel. */
  ids: Set<string>;
  comments: string[];
  tickNs: number;
  resolutionNs: number;
  /** Where `$enddefinitions` is closed: the line, and how many of its words belong to the header. */
  end: { line: number; words: number };
}

export async function readVcdHeader(
  file: ByteSource,
  path: string,
  progress: ProgressCallback,
): Promise<VcdHeader> {
  const declarations = new Declarations(path);
  let command: string[] = [];
  let headerBytes = 0;
  let end: VcdHeader['end'] | undefined;
  await eachLine(
    file,
    path,
    (line) => {
      if ((headerBytes += line.end - line.start) > MAX_HEADER_BYTES)
        throw new InputError(
          `The declarations are longer than the limit of ${inUnits(MAX_HEADER_BYTES)}. Dump only the signals near the display.`,
          { file: path, line: line.number },
        );
      const words = textOf(line.bytes, line.start, line.end).match(/[!-\uffff]+/g) ?? [];
      for (const [index, word] of words.entries()) {
        if (word !== '$end') {
          if (command.length || word.startsWith('$')) command.push(word);
        } else if (command[0] === '$enddefinitions') {
          end = { line: line.number, words: index + 1 };
          return false;
        } else {
          declarations.add(command, line.number);
          command = [];
        }
      }
      return true;
    },
    progress,
  );
  if (!end)
    throw new InputError(
      'The file ends before $enddefinitions, so it holds no levels. Copy or export it again.',
      { file: path },
    );
  return { ...declarations.finish(), end };
}

class Declarations {
  private readonly scopes: string[] = [];
  /** The key is the name and the identifier, so a net that keeps its name through several scopes is one channel. */
  private readonly channels = new Map<string, VcdChannel & { scope: string; index: number }>();
  private readonly signals: CaptureSignal[] = [];
  private readonly ids = new Set<string>();
  private readonly comments: string[] = [];
  private version = '';
  private tickNs = 0;
  private looksSimulated = false;
  private hasVectors = false;

  constructor(private readonly path: string) {}

  add([keyword, ...words]: string[], line: number): void {
    if (keyword === '$comment') this.comments.push(words.join(' '));
    else if (keyword === '$version') this.version = words.join(' ');
    else if (keyword === '$scope')
      this.scopes.push(`${this.scopes.at(-1) ?? ''}${words.slice(1).join(' ')}.`);
    else if (keyword === '$upscope') this.scopes.pop();
    else if (keyword === '$var') this.addVariable(words, line);
    else if (keyword === '$timescale') {
      const [, count = '', unit = ''] = /^([\d.]{1,20})([a-z]+)$/i.exec(words.join('')) ?? [];
      this.tickNs = Number(count) * (nanosecondsIn(unit) ?? 0);
      if (!this.tickNs)
        throw new InputError(`${quoted(words.join(' '))} is not a timescale. Write it like 10 ns.`, {
          file: this.path,
          line,
        });
    }
  }

  finish(): Omit<VcdHeader, 'end'> {
    const { ids, signals, comments, tickNs, version, path: file } = this;
    if (!tickNs)
      throw new InputError(
        "The file has no timescale, so its times are unknown. Add a line like '$timescale 1 ns $end' at the top.",
        { file },
      );
    if (!this.channels.size)
      throw new InputError('The file declares no digital signal. Dump the pins of the display.', { file });
    const uses = new Map<string, number>();
    for (const { name } of this.channels.values()) uses.set(name, (uses.get(name) ?? 0) + 1);
    const channels = Array.from(this.channels.values(), ({ name, scope, id, bit }) => ({
      name: uses.get(name) === 1 ? name : scope + name,
      id,
      bit,
    }));
    const rateHz = parseRate(/Acquisition with \S+ channels at (.*)/.exec(comments.join('\n'))?.[1] ?? '');
    const exact = SIMULATOR.test(version) || (this.looksSimulated && !ANALYSER.test(version));
    const simulated = exact || (this.hasVectors && !ANALYSER.test(version));
    return {
      channels,
      signals,
      simulated,
      ids,
      comments,
      tickNs,
      resolutionNs: rateHz ? 1e9 / rateHz : exact ? 0 : tickNs,
    };
  }

  private addVariable(words: string[], line: number): void {
    const [type, widthText, id] = words;
    if (words.length < 4 || !/^\d+$/.test(widthText))
      throw new InputError("This $var is not like '$var wire 1 ! name $end'. Export the file again.", {
        file: this.path,
        line,
      });
    this.ids.add(id);
    // Analysers write nothing but wires, in one scope.
    this.looksSimulated ||= type !== 'wire' || this.scopes.length > 1;
    if (NEVER_A_PIN.test(type)) return;
    const width = Number(widthText);
    checkChannelCount(width, this.path);
    this.hasVectors ||= width > 1;
    const scope = this.scopes.at(-1) ?? '';
    const reference = words.slice(3).join(' ').replace(/^\\/, '').replaceAll(' [', '[');
    const range = /\[(-?\d+) ?: ?(-?\d+)\]$/.exec(reference);
    const stem = reference.slice(0, range?.index);
    const [left, right] = range ? [Number(range[1]), Number(range[2])] : [width - 1, 0];
    for (let bit = 0; bit < width; bit++) {
      const name = range || width > 1 ? `${stem}[${left < right ? right - bit : right + bit}]` : stem;
      const key = `${id} ${name}`;
      const channel = this.channels.get(key) ?? { name, id, bit, scope, index: this.channels.size };
      this.channels.set(key, channel);
      if (this.signals.length < MAX_SIGNALS)
        this.signals.push({ name, scope, depth: this.scopes.length, channel: channel.index });
    }
    checkChannelCount(this.channels.size, this.path);
  }
}
