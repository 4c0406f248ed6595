// A finding's cure as a change to a line of C, C++ or Python, where it is mechanical.
import type { Rule } from '../checks/rules';
import type { Rom } from '../display/rom';
import { encodeCharacter } from '../display/text';
import type { Rewrite } from '../script/fixes';

export type FixLanguage = 'c' | 'python';

/** Comments come first, so that a quote inside one opens no string. */
const TOKENS: Record<FixLanguage, RegExp> = {
  c: /\/\/.*|\/\*.*?(?:\*\/|$)|(\w*)("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/gu,
  python: /#.*|(\w*)("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/gu,
};
/** Raw and wide strings take no escape for one code. */
const PLAIN_PREFIX = /^[fb]?$/i;
/** The time that the patterns take grows with its square. */
const MAX_LINE_LENGTH = 2000;
const NOT_ASCII = /\P{ASCII}/gu;
const PRINTLN = /(?<!\b\w*serial\w*\s*(?:\.|->)\s*)\bprintln(?=\s*\(\s*[^\s)])/gi;

/** A hex escape in C would swallow a `C` or a digit after it, and an octal one ends after three digits. */
function spell(code: number, language: FixLanguage): string {
  const character = String.fromCharCode(code);
  if (/[A-Za-z ]/.test(character)) return character;
  return language === 'c'
    ? `\\${code.toString(8).padStart(3, '0')}`
    : `\\x${code.toString(16).padStart(2, '0')}`;
}

/** Gives undefined if the line holds nothing to change, or a character that the ROM lacks. */
export function fixSourceLine(
  line: string,
  language: FixLanguage,
  rule: Rule,
  rom: Rom,
): Rewrite | undefined {
  if (line.length > MAX_LINE_LENGTH) return undefined;
  if (rule === 'utf8-bytes') return inRomCodes(line, language, rom);
  if (rule !== 'undefined-glyph') return undefined;
  const code = line.replace(TOKENS[language], (token) => ' '.repeat(token.length));
  const calls = [...line.matchAll(PRINTLN)].filter(({ index }) => code[index] !== ' ');
  if (calls.length === 0) return undefined;
  const mended = calls.reduceRight(
    (text, { index }) => text.slice(0, index + 'print'.length) + text.slice(index + 'println'.length),
    line,
  );
  return { title: 'Use print, which sends no line end', lines: [mended] };
}

function inRomCodes(line: string, language: FixLanguage, rom: Rom): Rewrite | undefined {
  const characters = new Set<string>();
  const mended = line.replace(TOKENS[language], (token, prefix: string | undefined) => {
    if (prefix === undefined || !PLAIN_PREFIX.test(prefix)) return token;
    return token.normalize('NFC').replace(NOT_ASCII, (character) => {
      characters.add(character);
      return (encodeCharacter(rom, character) ?? []).map((code) => spell(code, language)).join('');
    });
  });
  if (characters.size === 0 || [...characters].some((character) => !encodeCharacter(rom, character)))
    return undefined;
  const what = characters.size === 1 ? `'${[...characters].join('')}' as its code` : 'the text in the codes';
  return {
    title: `Write ${what} ${characters.size === 1 ? 'in' : 'of'} the ${rom.title} ROM`,
    lines: [mended],
  };
}
