// Writers of capture files, which share no code with the readers.
// A signal is { channels, changes: [timeNs, levels][], endNs, sampleRateHz }. Bit n of the levels is channel n, the
// first change is at 0, and times are moved to the nearest sample. Text formats give a string: see `sourceOf`.
import { zipSync } from 'fflate';

export const bytesOf = (content) =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content;

/** A `ByteSource` of a string or of bytes. */
export function sourceOf(content) {
  const bytes = bytesOf(content);
  return { size: bytes.length, read: async (offset, length) => bytes.subarray(offset, offset + length) };
}

/** As an analyser sees the signal: [sample, levels] for each change, and the number of the last sample. */
function sampled({ changes, endNs, sampleRateHz }) {
  const sampleAt = (timeNs) => Math.round((timeNs * sampleRateHz) / 1e9);
  const steps = [...new Map(changes.map(([timeNs, levels]) => [sampleAt(timeNs), levels]))];
  return { steps, last: Math.max(sampleAt(endNs), steps.at(-1)[0]) };
}

/** A row for each change and one for the end, or a row for every sample. */
function rowsOf(signal, everySample = false) {
  const { steps, last } = sampled(signal);
  if (!everySample) return last > steps.at(-1)[0] ? [...steps, [last, steps.at(-1)[1]]] : steps;
  return steps.flatMap(([from, levels], index) =>
    Array.from({ length: (steps[index + 1]?.[0] ?? last + 1) - from }, (_, n) => [from + n, levels]),
  );
}

const bitsOf = (channels, levels) => channels.map((_, n) => (levels >>> n) & 1);
const linesOf = (lines) => `${lines.join('\n')}\n`;
const rateText = (hertz) =>
  hertz >= 1e6 ? `${hertz / 1e6} MHz` : hertz >= 1e3 ? `${hertz / 1e3} kHz` : `${hertz} Hz`;

/** The members of a sigrok session, by name. */
export function srMembers(
  signal,
  { version = 2, unitSize = Math.ceil(signal.channels.length / 8), partBytes = 4 << 20 } = {},
) {
  const { steps, last } = sampled(signal);
  const samples = Buffer.alloc((last + 1) * unitSize);
  steps.forEach(([from, levels], index) => {
    const sample = Uint8Array.from({ length: unitSize }, (_, byte) => (byte < 4 ? levels >>> (byte * 8) : 0));
    samples.fill(sample, from * unitSize, (steps[index + 1]?.[0] ?? last + 1) * unitSize);
  });
  const settings = [
    ['capturefile', 'logic-1'],
    ['total probes', signal.channels.length],
    ['samplerate', rateText(signal.sampleRateHz)],
    ...signal.channels.map((name, n) => [`probe${n + 1}`, name]),
    ['unitsize', unitSize],
  ].map((pair) => pair.join(version === 1 ? ' = ' : '='));
  const members = {
    version: bytesOf(String(version)),
    metadata: bytesOf(linesOf(['[global]', 'sigrok version=0.5.2', '', '[device 1]', ...settings])),
  };
  if (version === 1) return { ...members, 'logic-1': samples };
  for (let at = 0; at < samples.length; at += partBytes)
    members[`logic-1-${at / partBytes + 1}`] = samples.subarray(at, at + partBytes);
  return members;
}

/** Takes the options of `srMembers`, and `level: 0` to store the members unpacked. */
export const writeSr = (signal, options = {}) =>
  zipSync(srMembers(signal, options), { level: options.level ?? 1 });

/** As sigrok writes it, or with `simulator` as Icarus Verilog does. */
export function writeVcd(signal, { simulator = false } = {}) {
  const { channels, sampleRateHz } = signal;
  const tickPs = [1e6, 1e3].find((tick) => (1e12 / sampleRateHz) % tick === 0) ?? 1;
  const idOf = (n) => String.fromCharCode(33 + n);
  const rows = rowsOf(signal);
  return linesOf([
    `$version ${simulator ? 'Icarus Verilog' : 'libsigrok 0.5.2'} $end`,
    ...(simulator
      ? []
      : [
          '$comment',
          `  Acquisition with ${channels.length}/${channels.length} channels at ${rateText(sampleRateHz)}`,
          '$end',
        ]),
    `$timescale 1 ${{ 1e6: 'us', 1e3: 'ns', 1: 'ps' }[tickPs]} $end`,
    '$scope module top $end',
    ...channels.map((name, n) => `$var ${simulator ? 'reg' : 'wire'} 1 ${idOf(n)} ${name} $end`),
    '$upscope $end',
    '$enddefinitions $end',
    ...rows.map(([sample, levels], index) => {
      const moved = index ? levels ^ rows[index - 1][1] : -1;
      const values = bitsOf(channels, levels).flatMap((bit, n) => ((moved >>> n) & 1 ? [bit + idOf(n)] : []));
      const time = `#${Math.round(sample * (1e12 / sampleRateHz / tickPs))}`;
      return [time, ...(simulator && !index ? ['$dumpvars', ...values, '$end'] : values)].join(
        simulator ? '\n' : ' ',
      );
    }),
  ]);
}

/** The options are sigrok's own. `modern` times each row from its sample number, as releases after 0.5.2 do. */
export function writeSigrokCsv(
  signal,
  { time = false, dedup = false, label = 'units', header = true, modern = false } = {},
) {
  const { channels, sampleRateHz } = signal;
  const [unit, perSecond] = Object.entries({ milliseconds: 1e3, microseconds: 1e6, nanoseconds: 1e9 }).find(
    ([, count]) => count >= sampleRateHz,
  );
  const timeOf = (sample) =>
    modern
      ? Math.floor((sample * perSecond) / sampleRateHz)
      : (sample + 1) * Math.floor(perSecond / sampleRateHz);
  const titles = label === 'channel' ? ['Time', ...channels] : [unit, ...channels.map(() => 'logic')];
  const comments = [
    `; CSV generated by libsigrok ${modern ? '0.6.0' : '0.5.2'}`,
    '; from Demo device on Mon Jan  1 00:00:00 2024',
    `; Channels (${channels.length}/${channels.length}): ${channels.join(', ')}`,
    `; Samplerate: ${rateText(sampleRateHz)}`,
  ];
  const rows = rowsOf(signal, !dedup).map(([sample, levels]) => [
    timeOf(sample),
    ...bitsOf(channels, levels),
  ]);
  return linesOf([
    ...(header ? comments : []),
    ...(label === 'off' ? rows : [titles, ...rows]).map((cells) => cells.slice(time ? 0 : 1).join(',')),
  ]);
}

function changeTable(signal, titles, separator, decimals, cellsOf, triggerNs = 0) {
  const rows = rowsOf(signal).map(([sample, levels]) => [
    (sample / signal.sampleRateHz - triggerNs / 1e9).toFixed(decimals),
    ...cellsOf(levels),
  ]);
  return linesOf([...(titles ? [titles] : []), ...rows].map((cells) => cells.join(separator)));
}

export const writeLogic1Csv = (signal, { header = true, separator = ', ' } = {}) =>
  changeTable(signal, header && ['Time[s]', ...signal.channels], separator, 15, (levels) =>
    bitsOf(signal.channels, levels),
  );

export const writeLogic1HexCsv = (signal) =>
  changeTable(signal, ['Time[s]', 'Data[Hex]'], ', ', 15, (levels) => [levels.toString(16).toUpperCase()]);

export const writeLogic2Csv = (signal) =>
  changeTable(signal, ['Time [s]', ...signal.channels], ',', 9, (levels) => bitsOf(signal.channels, levels));

export const writeKingstCsv = (signal, { triggerNs = 1e6 } = {}) =>
  changeTable(
    signal,
    ['Time[s]', ...signal.channels],
    ', ',
    9,
    (levels) => bitsOf(signal.channels, levels),
    triggerNs,
  );

// I2C traffic is a list of { timeNs, address, read?, bytes, answered?, stop? }, at 100 kHz.
const BIT_NS = 10_000;

/** Each byte on the bus, the address first, with the time at which its first bit begins. */
const framesOf = ({ timeNs, address, read = false, bytes, answered = true }) =>
  [address * 2 + Number(read), ...bytes].map((value, index) => ({
    value,
    startNs: timeNs + BIT_NS + index * 9 * BIT_NS,
    ack: answered && !(read && index > 0 && index === bytes.length),
  }));

/** The signal on SDA and SCL. A transaction takes 90 µs a byte, the address included, and 20 µs more. */
export function i2cSignal(transactions, sampleRateHz = 2e6) {
  const changes = [[0, 3]];
  const set = (timeNs, sda, scl) => {
    if (sda + scl * 2 !== changes.at(-1)[1]) changes.push([timeNs, sda + scl * 2]);
  };
  const clock = (timeNs, sda) => {
    set(timeNs, changes.at(-1)[1] & 1, 0);
    set(timeNs + BIT_NS / 5, sda, 0);
    set(timeNs + BIT_NS / 2, sda, 1);
  };
  for (const transaction of transactions) {
    const frames = framesOf(transaction);
    set(transaction.timeNs + BIT_NS / 2, 0, 1);
    for (const { value, startNs, ack } of frames)
      for (let bit = 0; bit < 9; bit++)
        clock(startNs + bit * BIT_NS, bit < 8 ? (value >> (7 - bit)) & 1 : Number(!ack));
    const endNs = frames.at(-1).startNs + 9 * BIT_NS;
    clock(endNs, Number(transaction.stop === false));
    set(endNs + BIT_NS, 1, 1);
  }
  return { channels: ['SDA', 'SCL'], changes, endNs: changes.at(-1)[0] + BIT_NS, sampleRateHz };
}

const inHex = (value) => `0x${value.toString(16).toUpperCase().padStart(2, '0')}`;

/** `shape` is 'table' (Logic 2's data table), 'export' (the analyser's own) or 'prose' (Logic 1's decoded protocols). */
export function writeSaleaeI2c(transactions, { shape = 'table', eightBit = false, spell = inHex } = {}) {
  const rows = transactions.flatMap((transaction, packet) => {
    const { timeNs, read = false } = transaction;
    const [first, ...data] = framesOf(transaction);
    const address = spell(eightBit ? first.value : transaction.address);
    const direction = read ? 'Read' : 'Write';
    const at = ({ startNs }) => (startNs / 1e9).toFixed(15);
    const answer = ({ ack }) => (ack ? 'ACK' : 'NAK');
    if (shape === 'table')
      return [
        `"I2C","start",${timeNs / 1e9},4e-08,,,,`,
        `"I2C","address",${first.startNs / 1e9},8.5e-05,${first.ack},${address},${read},`,
        ...data.map(
          ({ startNs, ack, value }) => `"I2C","data",${startNs / 1e9},8.5e-05,${ack},,,${spell(value)}`,
        ),
        `"I2C","stop",${((data.at(-1) ?? first).startNs + 10 * BIT_NS) / 1e9},4e-08,,,,`,
      ];
    if (shape === 'prose')
      return [
        `${at(first)},I2C,Setup ${direction} to [${address}] + ${answer(first)}`,
        ...data.map((frame) => `${at(frame)},I2C,${spell(frame.value)} + ${answer(frame)}`),
      ];
    if (!first.ack) return [`${at(first)},,${address},,${direction},NAK`];
    return data.map(
      (frame) => `${at(frame)},${packet},${address},${spell(frame.value)},${direction},${answer(frame)}`,
    );
  });
  const heading = {
    table: 'name,type,start_time,duration,"ack","address","read","data"',
    export: 'Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK',
    prose: 'Time [s], Analyzer Name, Decoded Protocol Result',
  }[shape];
  return linesOf([heading, ...rows]);
}
