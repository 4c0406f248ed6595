import { findModule } from '../display/catalogue';
import type { Preferences, ViewMessage } from '../protocol';

export type Guard = (value: unknown) => boolean;

export const isBoolean: Guard = (value) => typeof value === 'boolean';
export const isNumber: Guard = (value) => Number.isFinite(value);
export const orNull =
  (guard: Guard): Guard =>
  (value) =>
    value === null || guard(value);

export function isObjectOf(fields: Record<string, Guard>): Guard {
  return (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(fields).every(([name, guard]) => guard(Reflect.get(value, name)));
}

export function isModuleName(value: unknown): boolean {
  try {
    return typeof value === 'string' && findModule(value).columns > 0;
  } catch {
    return false;
  }
}

/** A guard for each field of each message, so that a new message cannot go unchecked. */
export type Shapes<Message extends { type: string }> = {
  [Each in Message as Each['type']]: Record<Exclude<keyof Each, 'type'>, Guard>;
};

/** A webview is another process, so what it sends is checked like any input. */
export function messageGuard<Message extends { type: string }>(shapes: Shapes<Message>) {
  return (value: unknown): value is Message =>
    Object.entries<Record<string, Guard>>(shapes).some(([type, fields]) =>
      isObjectOf({ type: (given) => given === type, ...fields })(value),
    );
}

const preferenceFields: Record<keyof Preferences, Guard> = {
  module: orNull(isModuleName),
  contrastV: orNull(isNumber),
  smear: isBoolean,
};

export const isViewMessage = messageGuard<ViewMessage>({
  ready: {},
  setPreferences: { preferences: isObjectOf(preferenceFields) },
});
