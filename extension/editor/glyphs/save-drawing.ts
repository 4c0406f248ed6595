// Writes what was drawn in a run's CGRAM into the program's source.
import * as vscode from 'vscode';
import { baseName } from '../../common/paths';
import { languageOf } from '../../glyphs/find';
import { canDeclareIn, type FoundGlyph, type NamedGlyph } from '../../glyphs/glyph';
import { rewriteGlyph } from '../../glyphs/rewrite';
import { planDeclaration, planUpload, type TargetFile } from '../../glyphs/writing/plan';
import { glyphsInSlots } from '../../views/cgram';
import { loadedRows, loadedSlots, originsOf } from '../../views/loaded-glyphs';
import type { Run } from '../runs';
import { uriOf } from '../workspace-files';
import { glyphsIn, languageOfDocument } from './finder';
import { applyChanges, READ_ONLY, targetOf } from './insert';

type Document = vscode.TextDocument;

interface DrawnSlot extends NamedGlyph {
  slot: number;
  /** The rows that the program itself last wrote to the slot. */
  loaded: number[];
}

interface SaveResult {
  message: string;
  changed?: Document;
  /** Whether the next run will show less than the drawing. */
  isPartial?: boolean;
}

export async function saveDrawing(run: Run, controller: number, slots: number[]): Promise<void> {
  const { session } = run.player;
  const taken = loadedSlots(session, controller);
  const drawings = glyphsInSlots(session.display, controller, slots).map((glyph) => ({
    ...glyph,
    loaded: loadedRows(session, controller, glyph.slot),
  }));
  const documents = await openSources(session.facts.sourceFiles ?? [], session.facts.test?.files ?? []);
  const outcomes: SaveResult[] = [];
  for (const drawing of drawings) {
    const outcome = await writeDrawing(drawing, documents, taken);
    if (outcome) outcomes.push(outcome);
  }
  for (const document of new Set(outcomes.flatMap(({ changed }) => changed ?? []))) await document.save();
  const message = [...new Set(outcomes.map((outcome) => outcome.message))].join(' ');
  if (outcomes.some(({ isPartial }) => isPartial)) void vscode.window.showWarningMessage(message);
  else if (message) vscode.window.setStatusBarMessage(message, 8000);
}

async function openSources(paths: string[], leftOut: string[]): Promise<Document[]> {
  const opened = paths
    .filter((path) => languageOf(path) && !leftOut.includes(path))
    .map(async (path) => vscode.workspace.openTextDocument(uriOf(path)).then(undefined, () => undefined));
  return (await Promise.all(opened)).filter((document) => document !== undefined);
}

/** Gives nothing if the user backs out of a question. */
async function writeDrawing(
  drawing: DrawnSlot,
  documents: Document[],
  taken: number[],
): Promise<SaveResult | undefined> {
  const targets = new Map<Document, TargetFile>();
  for (const document of documents) {
    const language = languageOfDocument(document);
    if (canDeclareIn(language)) targets.set(document, await targetOf(document, language));
  }
  const names = [...targets.values()]
    .flatMap(({ outline }) => outline.uploads)
    .flatMap(({ slot, glyphName }) => (slot === drawing.slot ? glyphName : []));
  const declared = documents.flatMap((document) =>
    glyphsIn(document).map((glyph) => ({ ...glyph, document, version: document.version })),
  );
  const origins = originsOf(declared, drawing.loaded, names);
  if (origins.length === 0) return declareDrawing(drawing, targets, taken);
  const items = origins.map((glyph) => ({
    label: glyph.name,
    description: `${nameOf(glyph.document)}:${glyph.line}`,
    glyph,
  }));
  const title = `Slot ${drawing.slot} could be any of these. Which one gets the drawing?`;
  const origin = (items.length > 1 ? await vscode.window.showQuickPick(items, { title }) : items[0])?.glyph;
  if (origin && origin.version !== origin.document.version) return writeDrawing(drawing, documents, taken);
  return origin && redraw(drawing, origin.document, origin);
}

async function redraw({ rows }: DrawnSlot, document: Document, glyph: FoundGlyph): Promise<SaveResult> {
  const language = languageOfDocument(document);
  const changes = language ? rewriteGlyph(document.getText(), language, glyph, rows) : [];
  if (!(await applyChanges(document, changes))) return { message: READ_ONLY, isPartial: true };
  const isPartial = rows.slice(glyph.rows.length).some(Boolean);
  const loss = isPartial
    ? ` It has only ${glyph.rows.length} rows, so the dots below them are left out.`
    : '';
  return { message: `Saved to ${glyph.name} in ${nameOf(document)}.${loss}`, changed: document, isPartial };
}

async function declareDrawing(
  drawing: DrawnSlot,
  targets: Map<Document, TargetFile>,
  taken: number[],
): Promise<SaveResult> {
  const files = [...targets];
  const home = files.find(([, { outline }]) => typeof outline.findDisplay(0) !== 'string') ?? files.at(0);
  if (!home)
    return {
      message: 'This run has no source that a glyph can be added to. Use "Copy as code".',
      isPartial: true,
    };
  const [document, target] = home;
  const { slot } = drawing;
  const glyph = { name: `glyph${slot}`, rows: drawing.rows };
  // The new glyph joins the others, after the last of them.
  const cursor = glyphsIn(document).at(-1)?.declarationEnd ?? 0;
  const upload = planUpload(target, glyph, { cursor, show: false, slot, loadedSlots: taken });
  const isPartial = typeof upload === 'string';
  const { changes, name } = isPartial ? planDeclaration(target, [glyph], cursor) : upload;
  if (!(await applyChanges(document, changes))) return { message: READ_ONLY, isPartial: true };
  const ending = isPartial ? `. No upload was written, since ${upload}` : `, and loaded into slot ${slot}.`;
  return { message: `Saved as ${name} in ${nameOf(document)}${ending}`, changed: document, isPartial };
}

const nameOf = ({ uri }: Document) => baseName(uri.path);
