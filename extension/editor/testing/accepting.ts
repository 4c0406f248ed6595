import * as vscode from 'vscode';
import { baseName } from '../../common/paths';
import type { Miss } from '../../sources/screen-test/misses';
import type { RowChange } from '../../sources/screen-test/new-screens';
import { editorComputer } from '../building';
import type { Problems } from '../problems/problems';
import { withProgress } from '../progress';
import { rangeOf } from '../scripts';
import { ignoredRules } from '../settings';
import { pathOf, uriOf, workspaceFiles } from '../workspace-files';
import { registerCommand, showFailure } from '../failures';

type Edit = Omit<RowChange, 'stillFails'>;

/** A failure that has shown its screen, and the edits that would accept that. */
interface Acceptance {
  test: vscode.TestItem;
  uri: vscode.Uri;
  line: number;
  edits: Edit[];
}

/** Rewrites the rows that a test expects, from a failure's button or from the link above its line. */
export class Accepting implements vscode.Disposable {
  private offers: Acceptance[] = [];
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly problems: Problems,
    private readonly rerun: (test: vscode.TestItem) => void,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      registerCommand(ACCEPT, (target?: { message?: vscode.TestMessage }) =>
        this.accept(target?.message?.location),
      ),
      vscode.languages.registerCodeLensProvider('lcd', {
        onDidChangeCodeLenses: this.changes.event,
        provideCodeLenses: (document) =>
          this.offers
            .filter(
              (offer) => offer.uri.toString() === document.uri.toString() && stillFits(offer.edits, document),
            )
            .map(({ uri, line }) => {
              const location = new vscode.Location(uri, new vscode.Position(line, 0));
              const command = {
                title: 'Accept new screen',
                command: ACCEPT,
                arguments: [{ message: { location } }],
              };
              return new vscode.CodeLens(location.range, command);
            }),
      }),
    );
  }

  forget(test: vscode.TestItem): void {
    this.offers = this.offers.filter((offer) => offer.test !== test);
    this.changes.fire();
  }

  /** Resolves to whether there is anything to accept. */
  async offer(test: vscode.TestItem, { accept, lines }: Miss): Promise<boolean> {
    if (accept.length === 0) return false;
    const document = await vscode.workspace.openTextDocument(uriOf(lines[0].file));
    const edits = accept.map(({ at, text }) => ({ at, old: document.getText(rangeOf(at)), text }));
    this.offers.push({ test, uri: document.uri, line: lines[0].line - 1, edits });
    this.changes.fire();
    return true;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async accept(location?: vscode.Location): Promise<void> {
    if (!location) return;
    const offer = this.offers.findLast(
      ({ uri, line }) => uri.toString() === location.uri.toString() && line === location.range.start.line,
    );
    const document = await vscode.workspace.openTextDocument(location.uri);
    if (!offer?.test.uri || !stillFits(offer.edits, document)) {
      sayChanged(document);
      return;
    }
    const found = await this.findChanges(offer.test.uri);
    const chosen = found && (await (await import('./choose-changes')).chooseChanges(found, offer.edits));
    if (chosen && (await rewrite(chosen))) this.rerun(offer.test);
  }

  private async findChanges(test: vscode.Uri): Promise<RowChange[] | undefined> {
    const { findNewScreens } = await import('../../sources/screen-test/new-screens');
    const options = { program: pathOf(test), ignore: ignoredRules() };
    const loader = { computer: await editorComputer(), built: this.problems.builds.built };
    return withProgress('Finding the screens that have changed', (watcher) =>
      findNewScreens(options, workspaceFiles, { ...watcher, ...loader }).catch((error: unknown) => {
        if (!watcher.isCancelled?.() && !this.problems.builds.announce(error)) showFailure(error);
        return undefined;
      }),
    );
  }
}

const ACCEPT = 'hd44780.acceptScreen';

const stillFits = (edits: Edit[], document: vscode.TextDocument) =>
  edits.every(({ at, old }) => /^".*"$/.test(old) && document.getText(rangeOf(at)) === old);

function sayChanged({ uri }: vscode.TextDocument): void {
  void vscode.window.showInformationMessage(
    `${baseName(uri.path)} has changed since that failure. Run the test again.`,
  );
}

/** Makes the edits as one undo step, and saves the files that had nothing else to save. */
async function rewrite(edits: Edit[]): Promise<boolean> {
  const all = new vscode.WorkspaceEdit();
  const toSave = new Set<vscode.TextDocument>();
  for (const edit of edits) {
    const document = await vscode.workspace.openTextDocument(uriOf(edit.at.file));
    if (!stillFits([edit], document)) {
      sayChanged(document);
      return false;
    }
    all.replace(document.uri, rangeOf(edit.at), edit.text);
    if (!document.isDirty) toSave.add(document);
  }
  if (!(await vscode.workspace.applyEdit(all))) return false;
  for (const document of toSave) await document.save();
  return true;
}
