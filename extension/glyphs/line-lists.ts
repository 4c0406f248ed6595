// Glyphs in languages that have no brackets around them: assembler bytes, and ESPHome's YAML.
import { SHORT_CELL_ROWS } from '../display/cell-size';
import type { ArrayCandidate } from './arrays';
import { DIRECTIVE } from './bare-rows';
import { valuesOf } from './evidence';
import { lineFinder } from './lines';
import { type Literal, readLiteral } from './literal';
import { inChunks, isOneGlyphLong } from './rows';
import { meaningOf } from './vocabulary';

interface List {
  name: string;
  start: number;
  bytes: Literal[];
}

const linesOf = (text: string) => text.matchAll(/[^\r\n]+/g);

/** Undefined unless every word is a byte. */
function bytesIn(
  text: string,
  start: number,
  words: string,
  language: 'asm' | 'yaml',
): Literal[] | undefined {
  const bytes = Array.from(words.matchAll(/[^\s,[\]]+/g), ({ 0: word, index }) =>
    readLiteral(text, start + index, start + index + word.length, language),
  );
  return bytes.every((byte) => byte !== undefined) ? bytes : undefined;
}

export function candidatesInAssembler(text: string): ArrayCandidate[] {
  const lists: List[] = [];
  let list: List | undefined;
  const uncommented = text.replace(/\/\*[^]*?(?:\*\/|$)/g, (comment) => comment.replace(/[^\r\n]/g, ' '));
  for (const { 0: line, index } of linesOf(uncommented)) {
    const [code] = line.split(/;|\/\/|#|@/, 1);
    const labelled = /^\s*(?:([A-Za-z_.][\w.]*):+\s*|(?<=^)([A-Za-z_]\w*)\s*$)?/.exec(code);
    const rest = code.slice(labelled?.[0].length);
    const directive = DIRECTIVE.exec(rest);
    const name = labelled?.[1] ?? labelled?.[2] ?? directive?.[1];
    if (name) lists.push((list = { name, start: index, bytes: [] }));
    if (!rest.trim()) continue;
    const words = rest.slice(directive?.[0].length);
    const bytes = directive && bytesIn(text, index + code.length - words.length, words, 'asm');
    // A PIC's table has a jump between its label and its bytes.
    if (!bytes) list = list?.bytes.length === 0 && /\bpcl\b/i.test(rest) ? list : undefined;
    else if (list) for (const byte of bytes) list.bytes.push(byte);
    else lists.push((list = { name: 'glyph', start: index, bytes }));
  }
  return candidatesOf(text, lists, false);
}

export function candidatesInYaml(text: string): ArrayCandidate[] {
  const lists: List[] = [];
  let sectionIndent = Infinity;
  let list: List | undefined;
  for (const { 0: line, index } of linesOf(text)) {
    const [code] = line.split('#', 1);
    const indent = code.search(/\S/);
    if (indent < 0) continue;
    const [head = '', key] = /^[\s-]*(?:(\w+):)?/.exec(code) ?? [];
    if (indent < sectionIndent || (indent === sectionIndent && code[indent] !== '-'))
      sectionIndent = Infinity;
    if (key === 'user_characters') sectionIndent = head.indexOf(key);
    if (sectionIndent === Infinity) continue;
    if (key)
      list =
        key === 'data' ? { name: `user_characters[${lists.length}]`, start: index, bytes: [] } : undefined;
    if (key && list) lists.push(list);
    const bytes = list && bytesIn(text, index + head.length, code.slice(head.length), 'yaml');
    if (list && bytes) for (const byte of bytes) list.bytes.push(byte);
    else if (list) [list.bytes, list] = [[], undefined];
  }
  return candidatesOf(text, lists, true);
}

function candidatesOf(text: string, lists: List[], isUploaded: boolean): ArrayCandidate[] {
  const lineAt = lineFinder(text);
  return lists.flatMap(({ name, start, bytes }) => {
    const isFlat = !isOneGlyphLong(bytes.length);
    if (bytes.length === 0 || (isFlat && bytes.length % SHORT_CELL_ROWS !== 0)) return [];
    const entries = isFlat ? inChunks(bytes, SHORT_CELL_ROWS) : [bytes];
    const glyphs = entries.map((rows, index) => ({
      name: isFlat ? `${name}[${index}]` : name,
      rows: valuesOf(rows),
      line: lineAt(isFlat ? rows[0].start : start),
      literals: rows.map(({ start, end }) => ({ start, end })),
      start: rows[0].start,
      end: rows[rows.length - 1].end,
      declarationEnd: bytes[bytes.length - 1].end,
    }));
    const hasRowPerLine = lineAt(bytes[bytes.length - 1].start) - lineAt(bytes[0].start) >= bytes.length - 1;
    return {
      glyphs,
      entries,
      meaning: meaningOf(name),
      isUploaded,
      isFlat,
      isDeclared: true,
      hasRowPerLine,
      head: '',
    };
  });
}
