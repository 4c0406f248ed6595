// Reads the YAML files of the Arduino tools.
import { FAILSAFE_SCHEMA, load, YAMLException } from 'js-yaml';
import { InputError } from '../common/input-error';

/** Every plain value stays text, so that a profile or a folder may be called `1.0` or `no`. */
export function parseYaml(text: string, file: string): unknown {
  try {
    return load(text, { schema: FAILSAFE_SCHEMA, json: true });
  } catch (error) {
    const known = error instanceof YAMLException ? (error as Partial<YAMLException>) : undefined;
    throw new InputError(
      `This is not valid YAML: ${known?.reason ?? 'it is nested too deeply'}. Correct it or remove the file.`,
      { file, line: (known?.mark?.line ?? 0) + 1 },
    );
  }
}

/** The entries of a mapping. Any other value has none. */
export const fieldsOf = (value: unknown): Partial<Record<string, unknown>> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? { ...value } : {};

export const textOf = (value: unknown) => (typeof value === 'string' && value ? value : undefined);
