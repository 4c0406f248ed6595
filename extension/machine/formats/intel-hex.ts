import { hex, inWords } from '../../common/format';
import { encodingOf } from '../../common/encoding';
import { InputError, type Place } from '../../common/input-error';
import type { Architecture, RefuseUnsupported } from './architecture';
import { Programmer } from './programmer';

const RECORD = { data: 0, end: 1, segment: 2, startSegment: 3, upperAddress: 4, startAddress: 5 };
/** By record type. A data record may have any length. */
const DATA_LENGTHS = [undefined, 0, 2, 4, 2, 4];
/** The length, two bytes of address, the type and the checksum. */
const FRAME_BYTES = 5;
const GET_IT_AGAIN = 'Build or copy the file again.';

interface HexRecord {
  type: number;
  offset: number;
  data: Uint8Array;
}

/** The architecture is one whose memories hold all the data. Where several do, `recognises` decides. */
export function readIntelHex(
  bytes: Uint8Array,
  file: string,
  architectures: readonly Architecture[],
  refuseUnsupported: RefuseUnsupported,
): { flash: Uint8Array; eeprom: Uint8Array; architecture: string } {
  let candidates: Programmer[] = [];
  let base = 0;
  let last: { type: number; place: Place } | undefined;
  // Records after an end record count too: that is how a boot loader is joined to a program.
  // PowerShell's `>` writes UTF-16.
  for (const { text, line } of filledLines(new TextDecoder(encodingOf(bytes)).decode(bytes))) {
    if (!last && !text.startsWith(':'))
      throw new InputError(
        'This is neither an ELF nor an Intel HEX file. Choose the .elf or .hex file that the build made.',
        { file, line },
      );
    const place = { file, line };
    const { type, offset, data } = parseRecord(text, place);
    if (type === RECORD.segment) base = bigEndian(data) * 0x10;
    else if (type === RECORD.end) base = 0;
    else if (type === RECORD.upperAddress) base = bigEndian(data) * 0x10000;
    else if (type === RECORD.data && data.length > 0) {
      const address = base + offset;
      if (!candidates.length) {
        const fitting = architectures.filter((each) => each.placeOf(address));
        if (!fitting.some((each) => each.placeOf(address)?.memory === 'flash'))
          refuseUnsupported({ address });
        candidates = (fitting.length ? fitting : [architectures[0]]).map((each) => new Programmer(each));
      }
      const { name } = candidates[0].architecture;
      candidates = candidates.filter((programmer) => programmer.write(address, data));
      if (!candidates.length) {
        refuseUnsupported({ address });
        const runnable = inWords(
          architectures.map((each) => `${each.article} ${each.name}`),
          'or',
        );
        throw new InputError(
          `The data at ${hex(address)} lies beyond the memory of any ${name}. Build for ${runnable}, or record the display's pins with a logic analyser and open the capture.`,
          place,
        );
      }
    }
    last = { type, place };
  }
  if (!last) throw new InputError(`The file is empty. ${GET_IT_AGAIN}`, { file });
  if (last.type !== RECORD.end)
    throw new InputError(`The file is cut short: its end record is missing. ${GET_IT_AGAIN}`, last.place);
  const programmer =
    candidates.find((each) => each.architecture.recognises?.(each.contents().flash)) ?? candidates.at(0);
  const contents = programmer?.contents();
  if (!programmer || !contents?.flash.length)
    throw new InputError('The file holds no program. Choose the .elf or .hex file that the build made.', {
      file,
    });
  return { ...contents, architecture: programmer.architecture.name };
}

function* filledLines(whole: string): Generator<{ text: string; line: number }> {
  let line = 0;
  for (const [, content] of whole.matchAll(/([^\r\n]*)(?:\r\r\n|\r\n?|\n|$)/g)) {
    line++;
    // DOS tools end a file with Ctrl+Z.
    const text = content.replace('\x1a', '').trim();
    if (text) yield { text, line };
  }
}

const bigEndian = (bytes: Uint8Array) => (bytes[0] << 8) | bytes[1];

function parseRecord(text: string, place: Place): HexRecord {
  const fault = (what: string) => new InputError(`${what} ${GET_IT_AGAIN}`, place);
  if (!text.startsWith(':')) throw fault("A record must start with ':'.");
  const stray = /[^0-9a-f]/iu.exec(text.slice(1));
  if (stray) throw fault(`${JSON.stringify(stray[0])} is not a hexadecimal digit.`);

  const byteAt = (index: number) => parseInt(text.slice(1 + 2 * index, 3 + 2 * index), 16);
  const length = FRAME_BYTES + (text.length > 2 ? byteAt(0) : 0);
  const digits = text.length - 1;
  if (digits < 2 * length) throw fault(`The record is cut short: it has ${digits} of ${2 * length} digits.`);
  if (digits > 2 * length)
    throw fault(`The record has ${digits} digits, but its length asks for ${2 * length}.`);

  const bytes = new Uint8Array(length).map((_, index) => byteAt(index));
  const checksum = -bytes.subarray(0, -1).reduce((sum, byte) => sum + byte, 0) & 0xff;
  if (checksum !== bytes[length - 1])
    throw fault(`The checksum is ${hex(bytes[length - 1])}, but the record's bytes give ${hex(checksum)}.`);

  const type = bytes[3];
  const data = bytes.subarray(4, -1);
  if (type >= DATA_LENGTHS.length) throw fault(`Intel HEX has no record of type ${type}.`);
  const wanted = DATA_LENGTHS[type] ?? data.length;
  if (wanted !== data.length)
    throw fault(`A record of type ${type} holds ${wanted} bytes, not ${data.length}.`);
  return { type, offset: bigEndian(bytes.subarray(1)), data };
}
