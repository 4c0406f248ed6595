import { isRule } from '../checks/rules';
import { findModule } from '../display/catalogue';
import type { MemoryPlace, Preferences, Choices, ViewMessage } from '../protocol';
import type { GlyphViewMessage } from '../protocol-glyphs';

type Guard = (value: unknown) => boolean;

const isBoolean: Guard = (value) => typeof value === 'boolean';
const isNumber: Guard = (value) => Number.isFinite(value);
const orNull =
  (guard: Guard): Guard =>
  (value) =>
    value === null || guard(value);

const isIndex: Guard = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const isText: Guard = (value) => typeof value === 'string' && value.length <= 1000;
const isListOf =
  (guard: Guard): Guard =>
  (value) =>
    Array.isArray(value) && value.length <= 256 && value.every(guard);

function isObjectOf(fields: Record<string, Guard>): Guard {
  return (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(fields).every(([name, guard]) => guard(Reflect.get(value, name)));
}

export function isModuleName(value: unknown): value is string {
  try {
    return typeof value === 'string' && findModule(value).columns > 0;
  } catch {
    return false;
  }
}

/** A guard for each field of each message, so that a new message cannot go unchecked. */
type Shapes<Message extends { type: string }> = {
  [Each in Message as Each['type']]: Record<Exclude<keyof Each, 'type'>, Guard>;
};

/** A webview is another process, so what it sends is checked like any input. */
function messageGuard<Message extends { type: string }>(shapes: Shapes<Message>) {
  return (value: unknown): value is Message =>
    Object.entries<Record<string, Guard>>(shapes).some(([type, fields]) =>
      isObjectOf({ type: (given) => given === type, ...fields })(value),
    );
}

const preferenceFields: Record<keyof Preferences, Guard> = {
  contrastV: orNull(isNumber),
  smear: isBoolean,
  module: orNull(isModuleName),
};

const SETUP_OPTIONS: string[] = [
  'module',
  'rom',
  'mcu',
  'clock',
  'crystal',
  'pins',
  'i2c',
  'adapter',
  'rests',
] satisfies (keyof Choices)[];

/** Choices are spread over a launch's options, so no other name may pass. */
const isChoices: Guard = (value) =>
  isObjectOf({})(value) &&
  Object.entries(value as object).every(([name, text]) => SETUP_OPTIONS.includes(name) && isText(text));

const INPUT_CHANGES: Record<string, Guard>[] = [
  { name: isText, pressed: isBoolean },
  { name: isText, pressed: isBoolean, key: isText },
  { name: isText, detents: isNumber },
  { name: isText, control: isText, value: (value) => isNumber(value) || isText(value) },
];

/** The fields of an input change tell its kind, so it may have no others. */
const isInputChange: Guard = (value) =>
  INPUT_CHANGES.some(
    (fields) =>
      isObjectOf(fields)(value) && Object.keys(value as object).length === Object.keys(fields).length,
  );

const isRows: Guard = (value) =>
  isListOf((row) => isIndex(row) && (row as number) <= 0x1f)(value) && (value as unknown[]).length <= 11;
const isChanges = isListOf(isObjectOf({ slot: isIndex, before: isRows, rows: isRows }));

const placeFields: Record<keyof MemoryPlace, Guard> = {
  controller: isIndex,
  memory: (value) => value === 'ddram' || value === 'cgram',
  address: isIndex,
};

export const isMemoryPlace = (value: unknown): value is MemoryPlace => isObjectOf(placeFields)(value);

export const isViewMessage = messageGuard<ViewMessage>({
  ready: {},
  drawn: { serial: isIndex },
  picture: { action: (value) => value === 'png' || value === 'svg' || value === 'copy' },
  pictureCopied: { copied: isBoolean },
  setPreferences: { preferences: isObjectOf(preferenceFields) },
  drawCgram: { controller: isIndex, changes: isChanges },
  exportCgram: { controller: isIndex, slots: isListOf(isIndex) },
  saveCgram: { controller: isIndex, slots: isListOf(isIndex) },
  seek: { timeNs: isNumber, settled: isBoolean },
  goToWrite: { place: isMemoryPlace },
  goToTransfer: { index: isIndex },
  goToFinding: { key: isText },
  explain: { rule: isRule },
  explainBlank: {},
  restart: {},
  choose: { choices: isChoices },
  setInput: { change: isInputChange },
  getBusPage: { filter: isText, start: orNull(isIndex), count: isIndex },
  getWaveform: { index: isIndex },
});

export const isGlyphMessage = messageGuard<GlyphViewMessage>({
  ready: {},
  draw: { changes: isChanges },
  add: { glyphs: isListOf(isObjectOf({ name: isText, rows: isRows })) },
  showBank: { bank: isIndex },
  setModule: { module: orNull(isModuleName) },
  reveal: { slot: isIndex },
  export: { slots: isListOf(isIndex) },
});
