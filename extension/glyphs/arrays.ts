// Gathers the arrays of C and the like that have a glyph's length, with the evidence about each.
import { SHORT_CELL_ROWS, TALL_CELL_ROWS } from '../display/cell-size';
import { readByteLists } from './byte-lists';
import type { GlyphEvidence } from './evidence';
import type { FoundGlyph, SourceLanguage } from './glyph';
import { type Group, groupsOf } from './groups';
import { lineFinder } from './lines';
import type { Literal } from './literal';
import { headOf, type Owner, ownerOf } from './owner';
import { inChunks, isOneGlyphLong, TALL_SLOT_BYTES } from './rows';
import { STRING, Tokens } from './tokens';
import { type Uploads, uploadsIn } from './uploads';
import { isUpload, type Meaning, meaningOf } from './vocabulary';

/** An array or a table, and the glyphs that it would give. */
export interface ArrayCandidate extends GlyphEvidence {
  glyphs: FoundGlyph[];
  /** For a single named array: its type and size, and the token numbers of its brackets. */
  declared?: { type: string; open: number; close: number };
}

export function candidatesIn(text: string, language: SourceLanguage): ArrayCandidate[] {
  const tokens = new Tokens(text, language);
  const groups = groupsOf(tokens);
  const uploads = uploadsIn(tokens, groups);
  const lineAt = lineFinder(text);
  const mentionsTallFont = /5x1[01]|5_?by_?10/i.test(text);
  const candidates: ArrayCandidate[] = [];
  const tables = new Map<Group, Map<string, ArrayCandidate>>();

  const lists = groups.flatMap((group) =>
    readByteLists(tokens, group).map((list, nth) => ({ ...list, group, nth })),
  );
  for (const { group, bytes, size, branch, nth } of lists) {
    const entries = size ? [bytes] : cutIntoGlyphs(bytes, mentionsTallFont);
    if (!entries) continue;
    const owner = ownerOf(tokens, group);
    const isUploaded = isUploadedIn(uploads, owner);
    const isPlainString = tokens.kind(group.open) === STRING && !/b/i.test(text[tokens.starts[group.open]]);
    if (isPlainString && !isUploaded) continue;

    const isFlat = entries.length > 1;
    const meaning = meaningOfOwner(owner);
    const [top] = entries;
    // Entries are judged together only where they are alike, since a dictionary may hold anything.
    const likeness = `${size ?? bytes.length} ${meaning} ${String(isUploaded)}`;
    let candidate = tables.get(owner.root)?.get(likeness);
    if (!candidate) {
      const head = headOf(tokens, owner.root);
      const isDeclared = owner.variable !== '' && owner.callee === '';
      const type = [
        ...head.split(' ').filter((word) => word && word !== owner.variable),
        size ?? bytes.length,
      ].join(' ');
      candidate = {
        glyphs: [],
        entries: [],
        meaning,
        isUploaded,
        isFlat,
        isDeclared,
        isShort: true,
        isText: /["']/.test(text[top[0].start]) && tokens.kind(group.open) !== STRING,
        declared:
          isDeclared && !isFlat && !owner.isEntry
            ? { type, open: group.open, close: group.close }
            : undefined,
        hasRowPerLine: lineAt(top[top.length - 1].start) - lineAt(top[0].start) >= top.length - 1,
        head,
      };
      candidates.push(candidate);
      if (owner.isEntry)
        tables.set(
          owner.root,
          (tables.get(owner.root) ?? new Map<string, ArrayCandidate>()).set(likeness, candidate),
        );
    }
    candidate.isShort &&= bytes.length < SHORT_CELL_ROWS - 1;
    const name = nth > 0 ? `${owner.name} (${nth + 1})` : owner.name;
    const start = tokens.starts[branch?.from ?? group.open];
    const end = tokens.ends[branch ? branch.to - 1 : group.close];
    for (const [index, rows] of entries.entries()) {
      // Rows of a table that are outside its condition have been seen with the first branch.
      if (nth > 0 && isFlat && (rows[0].start < start || rows[0].start > end)) continue;
      candidate.entries.push(rows);
      candidate.glyphs.push({
        name: isFlat ? `${name}[${index}]` : name,
        rows: Array.from({ length: size ?? rows.length }, (_, row) => rows.at(row)?.value ?? 0),
        line: lineAt(isFlat ? rows[0].start : branch ? start : owner.start),
        literals: rows.map(({ start, end }) => ({ start, end })),
        start: isFlat ? rows[0].start : start,
        end: isFlat ? rows[rows.length - 1].end : end,
        declarationEnd: owner.declarationEnd,
      });
    }
  }
  return candidates.filter(({ glyphs }) => glyphs.length > 0);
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
