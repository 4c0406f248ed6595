// Completion of parts, keys and controls in a screen test.
import type { Control, PartView } from '../../board/parts/controls';
import { same } from '../../board/parts/operate';
import { PART_TYPES } from '../../board/parts/table';
import { InputError } from '../../common/input-error';
import type { ScriptProgram } from '../syntax';
import { inputsOfParts } from '../test/parts';
import { PROGRAM_OPTIONS } from '../test/parse';

export interface TestCompletion {
  label: string;
  detail?: string;
  /** How many characters before the cursor the completion replaces. */
  typed: number;
}

export const TEST_HELP: Record<string, string> = {
  program: 'Makes this a screen test of a sketch, a project or a firmware',
  part: 'Puts a part on the board',
  press: 'Holds a button or a key for 100 ms, and then lets 100 ms pass',
  hold: 'Presses a button or a key, and leaves it down',
  release: 'Lets go of a button or a key',
  turn: 'Turns an encoder by some detents; negative is anticlockwise',
  set: "Sets a sensor's reading, a clock or a voltage",
  send: "Sends text to the program's serial port",
};

function partsOfTest(texts: string[]): PartView[] {
  try {
    return inputsOfParts(texts).parts;
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The parts that a test names and those that a run of it has shown. With neither, any that its program may use. */
export function partsFor({ files }: ScriptProgram, lastRun: readonly PartView[] = []): PartView[] {
  const named = files.flatMap(({ parts }) => parts.map(({ text }) => text));
  const usual = () => [...PART_TYPES.values()].flatMap(({ example }) => partsOfTest([example]));
  const parts = [...partsOfTest(named), ...lastRun];
  return (parts.length ? parts : usual()).filter(
    ({ name }, index, all) => all.findIndex((other) => same(other.name, name)) === index,
  );
}

/** `line` is the text before the cursor. Undefined where a name or a value may come, as in any script. */
export function completeTest(line: string, parts: () => PartView[]): TestCompletion[] | undefined {
  const [, first = '', rest = ''] = /(?:^|[{}])\s*(\w+)\s+(?![-+]?=)([^{}]*)$/.exec(line) ?? [];
  const keyword = first.toLowerCase();
  const words = rest.split(/\s+/);
  const typed = words[words.length - 1];
  const offer = (label: string, detail?: string): TestCompletion => ({ label, detail, typed: typed.length });
  const having = (kind: Control['kind']) =>
    parts()
      .filter(({ controls }) => controls.some((control) => control.kind === kind))
      .map(({ name, type, wiring }) => offer(name, `${type} ${wiring}`));
  if (/\/[/*]/.test(line.replace(/"[^"]*"?/g, ''))) return undefined;
  if (keyword === 'program')
    return /^"[^"]*"\s/.test(rest) && !typed.includes('=')
      ? PROGRAM_OPTIONS.map((name) => offer(`${name}=`))
      : [];
  if (keyword === 'part') {
    if (words.length === 1) return Array.from(PART_TYPES, ([type, { example }]) => offer(type, example));
    const options = [...(PART_TYPES.get(words[0].toLowerCase())?.options ?? []), 'name'];
    return typed.includes('=') ? [] : options.map((name) => offer(`${name}=`));
  }
  if (keyword === 'turn' && words.length === 1) return having('knob');
  if (keyword === 'set' && words.length === 1 && !typed.includes('='))
    return parts().flatMap(({ name, controls }) =>
      controls.flatMap((control) => {
        if (!('control' in control)) return [];
        const range =
          control.kind === 'slider' ? `${control.min} to ${control.max} ${control.unit}` : control.value;
        return offer(control.control === 'volts' ? name : `${name}.${control.control}`, range);
      }),
    );
  if (!['press', 'hold', 'release'].includes(keyword) || words.length > 3 || words.at(-2) === 'for')
    return undefined;
  if (words.length === 1) return having('keys');
  const controls =
    words.length === 2 ? (parts().find(({ name }) => same(name, words[0]))?.controls ?? []) : [];
  const keys = controls.flatMap((control) => (control.kind === 'keys' ? control.rows.flat() : []));
  const named = keys.flatMap((place) => (place?.key ? offer(JSON.stringify(place.key)) : []));
  return named.length || keyword !== 'press' ? named : [offer('for', 'How long it is held')];
}
