// The glyph blocks of a script. A block that the parser would refuse is not one.
import { TALL_CELL_ROWS } from '../display/cell-size';
import type { FoundGlyph, TextRange } from './glyph';
import { lineFinder } from './lines';
import { CELL_COLUMNS, readDrawnRow, wholeCell } from './rows';
import { DOTS, STRING, Tokens } from './tokens';

export function findBlocks(text: string): FoundGlyph[] {
  const tokens = new Tokens(text, 'lcd');
  const { starts, ends } = tokens;
  const lineAt = lineFinder(text);
  const glyphs: FoundGlyph[] = [];
  for (let at = 0; at < tokens.count; at++) {
    const name = tokens.word(at).toLowerCase() === 'glyph' && tokens.word(at + 1);
    if (!name) continue;
    const line = lineAt(starts[at]);
    const hasCharacter = tokens.word(at + 2).toLowerCase() === 'for' && tokens.kind(at + 3) === STRING;
    const open = at + (hasCharacter ? 4 : 2);
    if (!tokens.is(open, '{') || (at > 0 && lineAt(starts[at - 1]) === line)) continue;

    const literals: TextRange[] = [];
    let close = open + 1;
    for (; tokens.kind(close) === DOTS && ends[close] - starts[close] === CELL_COLUMNS; close++)
      literals.push({ start: starts[close], end: ends[close] });
    if (!tokens.is(close, '}') || literals.length > TALL_CELL_ROWS) continue;
    glyphs.push({
      name: name.normalize('NFC'),
      rows: wholeCell(literals.map(({ start, end }) => readDrawnRow(text.slice(start, end)))),
      line,
      literals,
      start: starts[open],
      end: ends[close],
      declarationEnd: ends[close],
    });
  }
  return glyphs;
}
