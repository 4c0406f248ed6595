import * as vscode from 'vscode';
import { rangeOf, type Scripts } from '../scripts';

/** Offers a glyph for a character that `print` meets and the ROM lacks. */
export function registerMissingCharacterFix(scripts: Scripts): vscode.Disposable {
  const provideCodeActions = async (document: vscode.TextDocument, range: vscode.Range) => {
    const problems = (await scripts.problemsIn(document)).filter(
      ({ missingCharacter }) => missingCharacter !== undefined,
    );
    const onLine = problems.filter(
      ({ at }) => rangeOf(at).start.line >= range.start.line && rangeOf(at).start.line <= range.end.line,
    );
    const characters = [...new Set(onLine.flatMap(({ missingCharacter }) => missingCharacter ?? []))];
    if (characters.length === 0) return [];
    const { starterFor } = await import('../../glyphs/starter-set');
    const { planDeclaration } = await import('../../glyphs/writing/plan');
    const { targetOf, workspaceEdit } = await import('./insert');
    const target = await targetOf(document, 'lcd');
    const lineStart = document.offsetAt(range.start.with({ character: 0 }));
    const fix = (title: string, wanted: string[]) => {
      const glyphs = wanted.map(
        (character) => starterFor(character) ?? { name: 'custom', character, rows: Array<number>(8).fill(0) },
      );
      const edit = workspaceEdit(document, planDeclaration(target, glyphs, lineStart).changes);
      return Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), {
        edit,
        isPreferred: wanted.every(starterFor),
      });
    };
    const drawn = characters.filter(starterFor);
    return [
      ...(drawn.length > 1 ? [fix(`Add glyphs for ${drawn.join(' ')}`, drawn)] : []),
      ...characters.map((character) =>
        fix(`Add a ${starterFor(character) ? '' : 'blank '}glyph for '${character}'`, [character]),
      ),
    ];
  };
  return vscode.languages.registerCodeActionsProvider(
    'lcd',
    { provideCodeActions },
    { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
  );
}
