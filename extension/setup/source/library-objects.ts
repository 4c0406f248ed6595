// What LCD libraries keep in RAM. They descend from LiquidCrystal, and name their members much alike.
import type { PinNames, PinRole, Wiring } from '../../board/wiring';
import type { Cpu } from '../../machine/cpu';
import type { DataType, FirmwareImage } from '../../machine/image';

export interface LibraryObject {
  name: string;
  columns?: number;
  rows?: number;
  wiring?: Partial<Wiring>;
}

/** Members by their plain names. A number is a list of one. */
type MemberValues = Map<string, number[]>;

export const DISPLAY_CLASS = /lcd|liquid_?crystal|hd44780/i;
export const isBackpackAddress = (address: number) =>
  address >> 3 === 0x20 >> 3 || address >> 3 === 0x38 >> 3;

export const COLUMNS_NAME = /^(?:num)?(?:cols|columns|width)$/;
export const ROWS_NAME = /^(?:num)?(?:rows|lines|height)$/;
/** A member's or a parameter's name in lower case, without prefixes and underscores. */
export const plainName = (name: string) => name.toLowerCase().replace(/^m_|lcd|_/g, '');

const MAX_DEPTH = 3;
const MAX_PINS = 8;
const NO_PIN = 255;
const EIGHT_BIT = 0x10;
const LINE_2_ADDRESS = 0x40;

export function libraryObjects({ debug }: FirmwareImage, cpu: Cpu): LibraryObject[] {
  const found = new Map<number, LibraryObject>();
  const numberAt = (address: number, size: number) =>
    cpu.bytesAt('ram', address, Math.min(size, 4)).reduceRight((value, byte) => value * 256 + byte, 0);
  const numbersAt = (type: DataType, address: number): number[] =>
    type.kind === 'array' && type.element.kind === 'integer' && type.length <= MAX_PINS
      ? Array.from({ length: type.length }, (_, at) =>
          numberAt(address + at * type.element.size, type.element.size),
        )
      : ['integer', 'enum'].includes(type.kind)
        ? [numberAt(address, type.size)]
        : [];
  const visit = (name: string, type: DataType, address: number, depth: number): void => {
    if (!address || depth > MAX_DEPTH || found.has(address)) return;
    if (type.kind === 'pointer' && typeof type.target === 'object')
      visit(name, type.target, numberAt(address, type.size), depth + 1);
    if (type.kind !== 'struct') return;
    const keys = type.members.map((member) => plainName(member.name));
    if (keys.includes('displayfunction') || DISPLAY_CLASS.test(type.name)) {
      const fields: MemberValues = new Map(
        type.members.map((member, at) => [keys[at], numbersAt(member.type, address + member.offset)]),
      );
      const object = { name, ...sizeIn(fields), wiring: wiringIn(fields) };
      if (object.rows ?? object.columns ?? object.wiring) return void found.set(address, object);
    }
    for (const member of type.members)
      visit(`${name}.${member.name}`, member.type, address + member.offset, depth + 1);
  };
  for (const variable of debug?.globals ?? []) {
    const place = variable.locate(0, () => undefined)?.at(0);
    if (place && 'memory' in place && place.memory === 'ram')
      visit(variable.name, variable.type, place.address, 0);
  }
  return [...found.values()];
}

const listIn = (fields: MemberValues, pattern: RegExp) => [...fields].find(([key]) => pattern.test(key))?.[1];
const numberIn = (fields: MemberValues, pattern: RegExp) => listIn(fields, pattern)?.at(0);

function sizeIn(fields: MemberValues): Pick<LibraryObject, 'columns' | 'rows'> {
  const rows = numberIn(fields, /^(?:num)?(?:rows|height)$/);
  const lines = numberIn(fields, /^(?:num)?lines$/);
  // The constructor and begin() were told different sizes, and only the lines of begin() are kept.
  if (rows && lines && rows !== lines && [2, 4].includes(lines)) return { rows: lines };
  // The third row starts where the first ends.
  const offsets = listIn(fields, /^rowoffsets?$/);
  const fromOffsets = offsets?.[1] === LINE_2_ADDRESS ? offsets.at(2) : undefined;
  return {
    columns: numberIn(fields, COLUMNS_NAME) ?? fromOffsets,
    rows: rows ?? lines,
  };
}

function wiringIn(fields: MemberValues): Partial<Wiring> | undefined {
  const address = numberIn(fields, /^(?:i2c)?addr(?:ess)?$/) ?? NO_PIN;
  const lines = linesIn(fields);
  if (address === NO_PIN) {
    const isShifted = (numberIn(fields, /^spi|latch|shift/) ?? NO_PIN) !== NO_PIN;
    const wired = lines?.filter(([, pin]) => pin !== NO_PIN);
    return wired && !isShifted && areDistinct(wired) ? { pins: pinNames(wired, String) } : undefined;
  }
  if (!isBackpackAddress(address)) return undefined;
  // Behind a backpack each line is kept as the mask of its port.
  const masks = lines?.filter(([role, mask]) => mask !== 0 || role !== 'rw');
  if (!masks || !areDistinct(masks) || !masks.every(([, mask]) => Number.isInteger(Math.log2(mask))))
    return { i2c: address };
  const pins = pinNames(masks, (mask) => `P${Math.log2(mask)}`);
  const backlight = Math.log2(numberIn(fields, /^(?:backlightpinmask|bl)$/) ?? 0);
  const isInverted = numberIn(fields, /^polarity$/) === 1 || numberIn(fields, /^bllevel$/) === 0;
  if (Number.isInteger(backlight)) pins.backlight = `${isInverted ? '!' : ''}P${backlight}`;
  return { i2c: address, pins };
}

function linesIn(fields: MemberValues): [PinRole, number][] | undefined {
  const rs = numberIn(fields, /^rs(?:pin)?$/);
  const e = numberIn(fields, /^(?:e|en|enable)(?:pin)?$/);
  const data = listIn(fields, /^datapins$/) ?? [4, 5, 6, 7].flatMap((bit) => fields.get(`d${bit}`) ?? []);
  if (rs === undefined || e === undefined || data.length < 4) return undefined;
  const width = data.length === 8 && (numberIn(fields, /^displayfunction$/) ?? 0) & EIGHT_BIT ? 8 : 4;
  const rw = numberIn(fields, /^rw(?:pin)?$/);
  const lines = data
    .slice(0, width)
    .map((pin, at): [PinRole, number] => [`d${8 - width + at}` as PinRole, pin]);
  if (rw !== undefined) lines.push(['rw', rw]);
  return [['rs', rs], ['e', e], ...lines];
}

const areDistinct = (lines: [PinRole, number][]) =>
  lines.length >= 6 && new Set(lines.map(([, pin]) => pin)).size === lines.length;
const pinNames = (lines: [PinRole, number][], nameOf: (value: number) => string): PinNames =>
  Object.fromEntries(lines.map(([role, value]) => [role, nameOf(value)]));
