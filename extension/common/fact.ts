/** The source of a set-up fact. These are in order of trust, and the first that knows the fact decides it. */
export type Provenance = 'given' | 'project' | 'program' | 'traffic' | 'assumed';

export interface Fact<Value> {
  value: Value;
  from: Provenance;
  /** The evidence in a few words, such as `begin(16, 2)` or `platformio.ini`. */
  because?: string;
}

export const factOf = <Value>(
  value: Value | undefined,
  from: Provenance,
  because?: string,
): Fact<Value> | undefined => (value === undefined ? undefined : { value, from, because });
