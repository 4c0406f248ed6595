// Gathers the arrays of C, Python and Rust that have a glyph's length, with the evidence about each.
import { SHORT_CELL_ROWS, TALL_CELL_ROWS } from '../display/cell-size';
import { readByteList } from './byte-lists';
import { type Evidence, valuesOf } from './evidence';
import type { FoundGlyph, Language } from './glyph';
import { type Group, groupsOf } from './groups';
import { lineFinder } from './lines';
import type { Literal } from './literal';
import { headOf, type Owner, ownerOf } from './owner';
import { inChunks, isOneGlyphLong, TALL_SLOT_BYTES } from './rows';
import { STRING, Tokens } from './tokens';
import { type Uploads, uploadsIn } from './uploads';
import { isUpload, type Meaning, meaningOf } from './vocabulary';

/** An array or a table, and the glyphs that it would give. */
export interface Candidate extends Evidence {
  glyphs: FoundGlyph[];
}

export function candidatesIn(text: string, language: Language): Candidate[] {
  const tokens = new Tokens(text, language);
  const groups = groupsOf(tokens);
  const uploads = uploadsIn(tokens, groups);
  const lineAt = lineFinder(text);
  const mentionsTallFont = /5x1[01]|5_?by_?10/i.test(text);
  const candidates: Candidate[] = [];
  const tables = new Map<Group, Map<string, Candidate>>();

  for (const group of groups) {
    const bytes = readByteList(tokens, group);
    const entries = bytes && cutIntoGlyphs(bytes, mentionsTallFont);
    if (!entries) continue;
    const owner = ownerOf(tokens, group);
    const isUploaded = isUploadedIn(uploads, owner);
    const isPlainString = tokens.kind(group.open) === STRING && !/b/i.test(text[tokens.starts[group.open]]);
    if (isPlainString && !isUploaded) continue;

    const isFlat = entries.length > 1;
    const meaning = meaningOfOwner(owner);
    const [top] = entries;
    // Entries are judged together only where they are alike, since a dictionary may hold anything.
    const likeness = `${bytes.length} ${meaning} ${String(isUploaded)}`;
    let candidate = tables.get(owner.root)?.get(likeness);
    if (!candidate) {
      candidate = {
        glyphs: [],
        entries: [],
        meaning,
        isUploaded,
        isFlat,
        isDeclared: owner.variable !== '' && owner.callee === '',
        hasRowPerLine: lineAt(top[top.length - 1].start) - lineAt(top[0].start) >= top.length - 1,
        head: headOf(tokens, owner.root),
      };
      candidates.push(candidate);
      if (owner.isEntry)
        tables.set(
          owner.root,
          (tables.get(owner.root) ?? new Map<string, Candidate>()).set(likeness, candidate),
        );
    }
    for (const [index, rows] of entries.entries()) {
      candidate.entries.push(rows);
      candidate.glyphs.push({
        name: isFlat ? `${owner.name}[${index}]` : owner.name,
        rows: valuesOf(rows),
        line: lineAt(isFlat ? rows[0].start : owner.start),
        literals: rows.map(({ start, end }) => ({ start, end })),
        start: isFlat ? rows[0].start : tokens.starts[group.open],
        end: isFlat ? rows[rows.length - 1].end : tokens.ends[group.close],
        declarationEnd: owner.declarationEnd,
      });
    }
  }
  return candidates;
}

function cutIntoGlyphs(bytes: Literal[], mentionsTallFont: boolean): Literal[][] | undefined {
  if (isOneGlyphLong(bytes.length)) return [bytes];
  if (mentionsTallFont && bytes.length % TALL_SLOT_BYTES === 0) {
    const isPadded = bytes.every(({ value }, at) => at % TALL_SLOT_BYTES < TALL_CELL_ROWS || value === 0);
    if (isPadded) return inChunks(bytes, TALL_SLOT_BYTES).map((slot) => slot.slice(0, TALL_CELL_ROWS));
  }
  const heights = mentionsTallFont ? [SHORT_CELL_ROWS, TALL_CELL_ROWS, 10] : [SHORT_CELL_ROWS];
  const height = heights.find((rows) => bytes.length % rows === 0);
  return height ? inChunks(bytes, height) : undefined;
}

function isUploadedIn({ whole, indexed }: Uploads, { variable, key, callee, isEntry }: Owner): boolean {
  if (callee && isUpload(callee)) return true;
  if (key && meaningOf(key) === 'something else') return whole.has(key);
  return whole.has(variable) || whole.has(key) || (isEntry && indexed.has(variable));
}

/** The nearest name that says anything, except that no key makes a glyph out of a table of something else. */
function meaningOfOwner({ key, variable, callee }: Owner): Meaning {
  const meanings = [key, variable, callee].filter(Boolean).map(meaningOf);
  if (meanings[0] !== 'glyph' && meanings.includes('something else')) return 'something else';
  return meanings.find((meaning) => meaning !== 'unknown') ?? 'unknown';
}
