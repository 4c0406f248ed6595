// The difference between two JSON values.

/** Either a new value, or changes to some members of a list or object that keeps its keys. */
export type JsonChange = { value: unknown } | { members: Record<string, JsonChange> };

type JsonObject = Record<string, unknown>;

const isContainer = (value: unknown): value is JsonObject => typeof value === 'object' && value !== null;

function haveSameKeys(a: JsonObject, b: JsonObject): boolean {
  if (Array.isArray(a) || Array.isArray(b))
    return Array.isArray(a) && Array.isArray(b) && a.length === b.length;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key));
}

/** Gives undefined where the two are equal. */
export function changeBetween(before: unknown, after: unknown): JsonChange | undefined {
  if (before === after) return undefined;
  if (!isContainer(before) || !isContainer(after) || !haveSameKeys(before, after)) return { value: after };
  const members: [string, JsonChange][] = [];
  for (const key of Object.keys(after)) {
    const change = changeBetween(before[key], after[key]);
    if (change) members.push([key, change]);
  }
  return members.length > 0 ? { members: Object.fromEntries(members) } : undefined;
}

/** Leaves `before` as it is. The result shares every unchanged member with it, so a view can compare by identity. */
export function applyChange<Value>(before: Value, change: JsonChange | undefined): Value {
  if (!change) return before;
  if ('value' in change) return change.value as Value;
  const after = (Array.isArray(before) ? [...before] : { ...before }) as JsonObject;
  for (const [key, member] of Object.entries(change.members)) after[key] = applyChange(after[key], member);
  return after as Value;
}
