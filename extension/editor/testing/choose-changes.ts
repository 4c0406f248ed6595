import * as vscode from 'vscode';
import { baseName, pathKey } from '../../common/paths';
import { differenceOf, type RowChange } from '../../sources/screen-test/new-screens';

type Shown = Omit<RowChange, 'stillFails'>;

/** A quick pick would draw several spaces as one, so they become no-break spaces. */
const spaced = (text: string) => text.replaceAll(' ', '\u00A0');

/** The changes to make. Unless the user has seen them all, they are listed, with those like the seen ones ticked. */
export async function chooseChanges(changes: RowChange[], shown: Shown[]): Promise<RowChange[] | undefined> {
  const wasShown = ({ at, text }: RowChange) =>
    shown.some(
      (each) => pathKey(each.at.file) === pathKey(at.file) && each.at.line === at.line && each.text === text,
    );
  if (changes.every((change) => wasShown(change) && !change.stillFails)) return changes;
  const differences = new Set(shown.map(differenceOf));
  const items = changes.map((change) => {
    const { at, old, text, stillFails } = change;
    const isAlike = differences.has(differenceOf(change));
    const remark = stillFails ? ' · fails with this text too' : isAlike ? '' : ' · a different change';
    return {
      change,
      label: `${spaced(old)} → ${spaced(text)}`.replaceAll('$(', '\\$('),
      description: `${baseName(at.file)}:${at.line}${remark}`,
      picked: isAlike && !stillFails,
    };
  });
  const chosen = await vscode.window.showQuickPick(items, {
    title: 'Accept new screens',
    placeHolder: 'Enter rewrites the ticked rows of the test. Escape changes nothing.',
    canPickMany: true,
    ignoreFocusOut: true,
  });
  return chosen?.map(({ change }) => change);
}
