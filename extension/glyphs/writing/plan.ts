// The changes to a source file that declare glyphs, upload them and show them.
import { range } from '../../common/range';
import { findGlyphs } from '../find';
import { declareGlyph } from '../formats';
import { type FoundGlyph, isTall, type TextChange } from '../glyph';
import { identifierMaker } from '../identifiers';
import type { StarterGlyph } from '../starter-set';
import { DRIVERS } from './drivers';
import {
  indentAt,
  type InsertionPoint,
  lineStartAt,
  nextLineAt,
  type SourceOutline,
  type SourceFile,
} from './outline';

/** A file that is about to get a glyph. */
export interface TargetFile extends SourceFile {
  outline: SourceOutline;
  /** The other files of its folder, whose names a new glyph must not take. */
  neighbours: SourceFile[];
}

export interface EditPlan {
  /** Insertions, in the order of their offsets. */
  changes: TextChange[];
  /** Where the first new declaration begins once the changes are made. */
  offset: number;
  /** The name of the first new glyph. */
  name: string;
  /** The statements that are added beside the declarations. */
  statements: string[];
}

export interface UploadRequest {
  cursor: number;
  show: boolean;
  /** If no slot is given, the lowest free slot is taken. */
  slot?: number;
  /** Slots that a run has been seen to load. */
  loadedSlots?: number[];
}

const COMMENT_LINE = /^\s*(?:\/\/|#(?![a-z])|\/?\*)|\*\/\s*$/;

const eolOf = (text: string) => (text.includes('\r\n') ? '\r\n' : '\n');
const lineBefore = (text: string, offset: number) =>
  offset === 0 ? '' : text.slice(lineStartAt(text, offset - 1), offset);
const isBlankFrom = (text: string, offset: number) => !text.slice(offset, nextLineAt(text, offset)).trim();

/** Declares glyphs at the legal place nearest to the cursor. From inside a glyph, that is just after it. */
export function planDeclaration(target: TargetFile, glyphs: StarterGlyph[], cursor: number): EditPlan {
  const { text, language, path } = target;
  const around = findGlyphs(text, language, { path }).find(
    ({ start, declarationEnd }) => cursor >= lineStartAt(text, start) && cursor <= declarationEnd,
  );
  return around
    ? planDeclarationAfter(target, glyphs, around)
    : declare(target, glyphs, placeNear(target, cursor));
}

/** Declares glyphs after another, so that they follow it in the editor's slots. */
export function planDeclarationAfter(target: TargetFile, glyphs: StarterGlyph[], last: FoundGlyph): EditPlan {
  const { outline, text } = target;
  const offset = outline.places.find((place) => place >= last.declarationEnd);
  const point = outline.pointAfter(last.declarationEnd);
  return declare(target, glyphs, point ?? (offset ? { offset, indent: '' } : placeNear(target, text.length)));
}

/** Declares a glyph and uploads it. A string says why that cannot be done. */
export function planUpload(
  target: TargetFile,
  glyph: StarterGlyph,
  request: UploadRequest,
): EditPlan | string {
  const { outline, text } = target;
  const display = outline.findDisplay(request.cursor);
  if (typeof display === 'string') return display;
  if (isTall(glyph.rows) && !display.managesSlots) return 'the driver uploads only glyphs of 5x8 dots.';
  const needsUpload = !display.managesSlots || !request.show;
  const slot = needsUpload ? chooseSlot(outline, request) : 0;
  if (typeof slot === 'string') return slot;
  const { uploadAt, showAt } = display;
  const place = placeNear(target, request.cursor, uploadAt.offset - 1);
  const plan = declare(target, [glyph], place);
  const upload = needsUpload ? display.upload(slot, plan.name) : [];
  const show = request.show ? display.show(slot, plan.name) : [];
  const added =
    showAt.offset === uploadAt.offset
      ? [insertion(text, uploadAt, [...upload, ...show])]
      : [insertion(text, uploadAt, upload), insertion(text, showAt, show)];
  const statements = added.filter((change) => change.text.trim());
  // Where both have one offset, the statement ends the block above, so it comes before the declaration.
  const changes = [...statements, ...plan.changes];
  const before = statements.filter(({ start }) => start <= place.offset);
  return {
    changes: changes.sort((a, b) => a.start - b.start),
    offset: before.reduce((offset, change) => offset + change.text.length, plan.offset),
    name: plan.name,
    statements: [...upload, ...show],
  };
}

function chooseSlot({ uploads }: SourceOutline, { slot, loadedSlots }: UploadRequest): number | string {
  if (!loadedSlots && uploads.some((upload) => upload.slot === undefined))
    return 'the program works out its slots as it runs. Run it first, so that a free one can be found.';
  const taken = [...uploads.map((upload) => upload.slot), ...(loadedSlots ?? [])];
  if (slot !== undefined) return taken.includes(slot) ? `the program loads slot ${slot} itself.` : slot;
  return range(8).find((each) => !taken.includes(each)) ?? 'all eight slots are in use.';
}

/** The last legal place up to the cursor's line that does not part a comment from what it describes. */
function placeNear({ text, outline }: TargetFile, cursor: number, limit = text.length): InsertionPoint {
  const lineStart = lineStartAt(text, cursor);
  const isPastItem = cursor > lineStart && indentAt(text, cursor) === '';
  const wanted = Math.max(outline.importsEnd, isPastItem ? nextLineAt(text, cursor) : lineStart);
  const offset = outline.places.findLast(
    (place) =>
      place <= Math.min(wanted, limit) &&
      (isBlankFrom(text, place) || !COMMENT_LINE.test(lineBefore(text, place))),
  );
  return { offset: offset ?? outline.places[0], indent: '' };
}

function declare(target: TargetFile, glyphs: StarterGlyph[], point: InsertionPoint): EditPlan {
  const { text, language, path, neighbours } = target;
  const identifier = identifierMaker(language, [target, ...neighbours].map((file) => file.text).join(' '));
  const named = glyphs.map((glyph) => ({ ...glyph, name: identifier(glyph.name) }));
  const style = { arduino: /\.(?:ino|pde)$/i.test(path), qualifiers: qualifiersFor(target) };
  const lines = [
    ...(lineBefore(text, point.offset).trim() ? [''] : []),
    ...named
      .map((glyph) => declareGlyph(glyph, language, style))
      .join('\n\n')
      .split('\n'),
    ...(isBlankFrom(text, point.offset) ? [] : ['']),
  ];
  const change = insertion(text, point, lines);
  return {
    changes: [change],
    offset: change.start + change.text.search(/\S/),
    name: named.at(0)?.name ?? '',
    statements: [],
  };
}

function qualifiersFor({ text, path }: SourceFile): string {
  // LiquidCrystal takes no constant array, and hd44780 would look for one in flash.
  const words = text.match(/\w+/g) ?? [];
  if (words.some((word) => DRIVERS.some(({ language, classes }) => language === 'c' && classes.test(word))))
    return 'static';
  // Several files may include a header.
  return /\.h\w*$/i.test(path) ? 'static const' : 'const';
}

function insertion(text: string, { offset, indent }: InsertionPoint, lines: string[]): TextChange {
  const at = { start: offset, end: offset };
  if (indent === undefined) return { ...at, text: ` ${lines.join(' ')}` };
  const eol = eolOf(text);
  const opening = offset === lineStartAt(text, offset) ? '' : eol;
  return { ...at, text: opening + lines.map((line) => (line && indent + line) + eol).join('') };
}
