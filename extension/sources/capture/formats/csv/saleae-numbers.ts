// Bytes as Saleae's software writes them, in whichever radix was on show.
import { quoted } from '../lines';
import type { CsvRow } from './row';

const NAMED = new Map(Object.entries({ COMMA: 44, "' '": 32, '\\0': 0, '\\t': 9, '\\n': 10, '\\r': 13 }));

/** `8` is a number or a character. The address tells which, because no device has one below 10. */
export const isAsciiAddress = (address: string) => !/^\d{2,3}$|^0[xb]/i.test(address);

export function parseByte(text: string, ascii: boolean, row: CsvRow): number {
  const value = NAMED.get(text) ?? (text.length === 1 && ascii ? text.charCodeAt(0) : numberIn(text));
  if (!(value <= 0xff))
    throw row.fault(
      `${quoted(text)} is not a byte. Export the I2C data again with the radix set to hexadecimal.`,
    );
  return value;
}

function numberIn(text: string): number {
  const hex = /(?:^0x|^\\x)([\da-f]{2})$|\(0x([\da-f]{2})\)$/i.exec(text);
  if (hex) return parseInt(hex.at(1) ?? hex[2], 16);
  const compact = text.replaceAll(' ', '');
  if (/^0b[01]{7,8}$/.test(compact)) return Number(compact);
  // In ASCII, a code with no character is a number in apostrophes, of which a spreadsheet drops the first.
  return Number(/^'?(\d{1,3})'?$/.exec(text)?.[1]);
}
