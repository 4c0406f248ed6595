import * as vscode from 'vscode';
import { canDeclareIn } from '../../glyphs/glyph';
import { STARTER_SET, type StarterGlyph } from '../../glyphs/starter-set';
import { dotPatternUri } from '../../picture/dot-pattern';
import { type EditPlan, planDeclaration, planUpload } from '../../glyphs/writing/plan';
import { loadedSlots } from '../../views/loaded-glyphs';
import type { Live } from '../live';
import { languageOfDocument } from './finder';
import { applyChanges, READ_ONLY, targetOf } from './insert';

const BLANK: StarterGlyph = { name: 'custom', rows: Array<number>(8).fill(0) };

export async function insertGlyph(
  editor: vscode.TextEditor | undefined,
  live: Live,
): Promise<{ uri: vscode.Uri; offset: number } | undefined> {
  const language = editor && languageOfDocument(editor.document);
  if (!editor || !canDeclareIn(language)) {
    void vscode.window.showInformationMessage(
      'Put the cursor in a .lcd, C, C++, Arduino, Python or Rust file first.',
    );
    return undefined;
  }
  const glyph = await pickStarter();
  if (!glyph) return undefined;
  const { document } = editor;
  const target = await targetOf(document, language);
  const cursor = document.offsetAt(editor.selection.active);
  const session = live.runOf(document.uri)?.player.session;
  const request = { cursor, loadedSlots: session && loadedSlots(session) };
  const declared = planDeclaration(target, [glyph], cursor);
  const shown = planUpload(target, glyph, { ...request, show: true });
  const uploaded = planUpload(target, glyph, { ...request, show: false });
  const plan = typeof shown === 'string' ? declared : await pickPlan(shown, uploaded, declared);
  if (!plan) return undefined;
  const isStale = document.getText() !== target.text;
  if (isStale || !(await applyChanges(document, plan.changes))) {
    void vscode.window.showWarningMessage(isStale ? 'The file changed meanwhile. Try again.' : READ_ONLY);
    return undefined;
  }
  if (typeof shown === 'string')
    void vscode.window.showInformationMessage(
      `${plan.name} is declared. No upload was written, since ${shown}`,
    );
  else if (plan !== declared) live.glyphDrawn(document);
  return { uri: document.uri, offset: plan.offset };
}

async function pickPlan(
  shown: EditPlan,
  uploaded: EditPlan | string,
  declared: EditPlan,
): Promise<EditPlan | undefined> {
  const item = (label: string, plan: EditPlan | string) =>
    typeof plan === 'string' ? [] : { label, plan, detail: plan.statements.join('   ') };
  const items = [item('Show it', shown), item('Only upload it', uploaded), item('Only declare it', declared)];
  const title = `New glyph: ${declared.name}`;
  return (await vscode.window.showQuickPick(items.flat(), { title, placeHolder: 'Lines to add' }))?.plan;
}

async function pickStarter(): Promise<StarterGlyph | undefined> {
  const item = (glyph: StarterGlyph, label = glyph.name) => ({
    label,
    glyph,
    description: glyph.character,
    iconPath: vscode.Uri.parse(dotPatternUri(glyph.rows, 16)),
  });
  const items: (vscode.QuickPickItem & { glyph?: StarterGlyph })[] = [
    item(BLANK, 'Blank'),
    ...STARTER_SET.flatMap(({ title, glyphs }) => [
      { label: title, kind: vscode.QuickPickItemKind.Separator },
      ...glyphs.map((glyph) => item(glyph)),
    ]),
  ];
  return (
    await vscode.window.showQuickPick(items, {
      title: 'New glyph',
      placeHolder: 'Start from',
      matchOnDescription: true,
    })
  )?.glyph;
}
