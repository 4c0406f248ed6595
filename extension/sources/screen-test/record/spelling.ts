// Writes a run's set-up and inputs as the statements of a test.
import { extensionOf, relativePath } from '../../../common/paths';
import { PROGRAM_OPTIONS } from '../../../script/test/parse';
import type { UserInput } from '../../../session/input-log';
import { quote } from '../misses';

/** Writes a time in the largest unit that it fills, with every nanosecond kept. */
export const spellTime = (ns: number) => (ns >= 1e9 ? `${ns / 1e9}s` : `${Number((ns / 1e6).toFixed(6))}ms`);

export const spellKey = ({ name, key }: { name: string; key?: string }) =>
  key ? `${name} ${quote(key)}` : name;

/** A script has no exponents. */
const spellValue = (value: number | string) =>
  typeof value === 'string'
    ? quote(value)
    : value.toLocaleString('en', { useGrouping: false, maximumFractionDigits: 20 });

/** The statement that makes an input and takes no time. */
export function spellInput(event: UserInput): string {
  if ('serial' in event) return `send ${quote(event.serial)}`;
  if ('pressed' in event) return `${event.pressed ? 'hold' : 'release'} ${spellKey(event)}`;
  if ('detents' in event) return `turn ${event.name} ${event.detents} nowait`;
  if ('volts' in event) return `set ${event.name} = ${spellValue(event.volts)}`;
  return `set ${event.name}.${event.control} = ${spellValue(event.value)}`;
}

/** The lines that open a program with the options of its launch. Paths are as seen from `folder`. */
export function spellSetup(launch: Record<string, unknown>, folder: string): string[] {
  const listed = (name: string) => textsOf(launch[name]).filter(Boolean);
  const program = String(launch.program);
  const options = PROGRAM_OPTIONS.flatMap((name) => {
    // A test names one folder, and the editor adds the workspace's to every launch.
    const values = name === 'sources' ? sourcesFor(program, listed(name), folder) : listed(name);
    const text = values.join(',');
    return text ? `${name}=${/^[\w=,.!+-]+$/.test(text) ? text : quote(text)}` : [];
  });
  return [
    ['program', quote(relativePath(folder, program)), ...options].join(' '),
    ...['module', 'rom'].flatMap((name) => listed(name).map((value) => `${name} ${value}`)),
    ...listed('parts').map((text) => `part ${text.replace(/\s+/g, ' ')}`),
  ];
}

/** Only a build has to be told where its sources are. */
const sourcesFor = (program: string, sources: string[], folder: string) =>
  extensionOf(program) === 'elf'
    ? sources
        .slice(0, 1)
        .map((path) => relativePath(folder, path))
        .filter((path) => path !== '.')
    : [];

/** An option is a text, a number, a list, or pins by their roles. */
function textsOf(value: unknown): string[] {
  if (typeof value === 'string' || typeof value === 'number') return [String(value)];
  if (Array.isArray(value)) return value.flatMap(textsOf);
  return Object.entries(value ?? {}).map((pair) => pair.join('='));
}
