import { PLAIN_MODULES, WINSTAR_MODULES } from '../../display/catalogue';
import { ROM_IDS } from '../../display/rom';
import { DISPLAY_NAMES } from '../display-names';
import { FUNCTIONS } from '../functions';
import { PIN_NAMES } from '../parse-simple';
import type { NameDefinition } from './names';
import { TEST_HELP } from './test-completion';

export interface Completion {
  label: string;
  kind: NameDefinition['kind'] | 'keyword' | 'value' | 'function' | 'register';
  detail?: string;
}

/** A line of help on each statement, for completion and hover. */
export const STATEMENT_HELP: Record<string, string> = {
  module: 'The module: a Winstar part number, or COLUMNSxROWS',
  rom: "Overrides the module's character ROM",
  bus: 'How many data lines are wired: 4 or 8',
  pace: 'auto waits for the controller before each strobe; manual leaves that to you',
  select: 'Which enable line of a 40x4 is strobed',
  include: 'Runs another file, and brings in its glyphs and procedures',
  cmd: 'Sends instruction bytes',
  data: 'Sends data bytes; a string is its raw UTF-8',
  nibble: 'One strobe on DB7-4',
  read: 'Reads the status, or a data byte',
  wait: 'Lets time pass, polls until ready, or in a test waits until something holds',
  pins: 'Sets pins at this instant',
  backlight: 'Switches the backlight',
  clear: 'Clear Display, 0x01',
  home: 'Return Home, 0x02',
  entry: 'Entry Mode Set: which way AC counts, and whether the display shifts',
  display: 'Display Control: display, cursor and blink',
  shift: 'Moves the cursor or the whole display by one cell',
  function: 'Function Set: bus width, lines and font',
  address: 'Set DDRAM or CGRAM Address',
  init: "Hitachi's reset by instruction, ending cleared and switched on",
  at: 'Moves the cursor to a column and row, from zero',
  print: "Sends text through the ROM's Unicode table, glyphs by name and numbers in decimal",
  glyph: 'Names a custom character, drawn with # and .',
  load: 'Uploads a glyph into a slot',
  expect: 'Checks a row or a condition',
  log: 'Writes to the Debug Console',
  let: 'Declares a variable',
  if: 'Runs a block when a condition holds',
  repeat: 'Runs a block so many times, or for ever',
  while: 'Runs a block as long as a condition holds',
  break: 'Leaves the loop',
  continue: 'Goes on with the next turn of the loop',
  proc: 'Defines a procedure',
  return: 'Leaves the procedure',
};

/** For the words typed so far, this gives the words that may come next, and whether a value may too. */
const NEXT_WORDS: [words: RegExp, next: readonly string[], orValue?: true][] = [
  [/^module$/, [...WINSTAR_MODULES, ...PLAIN_MODULES]],
  [/^rom$/, ROM_IDS],
  [/^bus$|^function.* bits$/, ['4', '8']],
  [/^pace$/, ['auto', 'manual']],
  [/^select$/, ['1', '2', 'both']],
  [/^nibble$/, ['cmd', 'data']],
  [/\bread$/, ['status', 'data']],
  [/^(?:backlight|display)$/, ['on', 'off']],
  [/^display /, ['cursor', 'blink']],
  [/^entry$/, ['increment', 'decrement']],
  [/^entry \w+$/, ['shift']],
  [/^shift$/, ['cursor', 'display']],
  [/^shift (?:cursor|display)$/, ['left', 'right']],
  [/^function.* lines$/, ['1', '2']],
  [/^function.* font$/, ['5x8', '5x10']],
  [/^function\b/, ['bits', 'lines', 'font']],
  [/^address$/, ['ddram', 'cgram']],
  [/^pins(?:.*\w)?$/, PIN_NAMES],
  [/^load \S+$/, ['into']],
  [/^glyph \S+$/, ['for']],
  [/^repeat .*[\w)]$/, ['as']],
  [/^wait$/, ['ready'], true],
  [/^expect$/, ['row'], true],
  [/^(?:let|proc|glyph|include|init|clear|home)$|^proc | as$|^[.#]+$/, []],
];

const NEXT_WORDS_IN_TEST: typeof NEXT_WORDS = [
  [/^wait$/, ['until'], true],
  [/^wait until$/, ['row'], true],
  [/^wait until .*[\w)\]]$/, ['within']],
  [/^turn \S+ .*[\w)]$/, ['for', 'nowait']],
  ...NEXT_WORDS,
];

/** The statements of any script that leave the bus alone. */
const ALSO_IN_TESTS =
  /^(?:module|rom|include|wait|glyph|expect|log|let|if|repeat|while|break|continue|proc|return)$/;

/** `before` is the line up to the word being typed. */
export function complete(before: string, visible: NameDefinition[], inTest = false): Completion[] {
  const code = before.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g, '0');
  if (/["']|\/[/*]/.test(code)) return [];
  const own = (wanted: (kind: NameDefinition['kind']) => boolean) =>
    visible
      .filter(({ kind }) => wanted(kind))
      .map(({ name, kind, detail }) => ({ label: name.text, kind, detail }));
  const registers = DISPLAY_NAMES.map((label): Completion => ({ label, kind: 'register' }));
  const words = (code.split(/[{}]/).at(-1) ?? '').trim().toLowerCase().replace(/\s+/g, ' ');
  if (words === '') {
    const usual = Object.entries(STATEMENT_HELP).filter(([word]) => !inTest || ALSO_IN_TESTS.test(word));
    return [
      ...[...usual, ...Object.entries(TEST_HELP).filter(([word]) => inTest || word === 'program')].map(
        ([label, detail]): Completion => ({
          label,
          kind: 'keyword',
          detail,
        }),
      ),
      ...own((kind) => kind !== 'glyph'),
    ];
  }
  if (/\be[12]\.$/.test(words)) return registers;
  const [, next = [], orValue = false] = (inTest ? NEXT_WORDS_IN_TEST : NEXT_WORDS).find(([pattern]) =>
    pattern.test(words),
  ) ?? [undefined, [], true];
  const choices = next.map((label): Completion => ({ label, kind: 'value' }));
  if (!orValue) return choices;
  const functions = Array.from(FUNCTIONS, ([label, { usage }]): Completion => ({
    label,
    kind: 'function',
    detail: usage,
  }));
  return [...choices, ...own((kind) => kind !== 'procedure'), ...registers, ...functions];
}
