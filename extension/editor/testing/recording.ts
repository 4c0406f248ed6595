import * as vscode from 'vscode';
import { isTestFile } from '../../common/file-endings';
import { baseName, folderOf, pathKey } from '../../common/paths';
import { withChoices } from '../../common/resting-choices';
import { type TestRecording, recordingOf, writeTest } from '../../sources/screen-test/record/record';
import { editorComputer } from '../building';
import { withProgress } from '../progress';
import type { Run } from '../runs';
import { saveFile } from '../save-file';
import { ignoredRules } from '../settings';
import { programOf, type SetupChoices } from '../setup-choices';
import { pathOf, uriOf, workspaceFiles, workspaceFolders } from '../workspace-files';

/** Takes the run as it is now, and gives the function that saves it. */
export function testSaver(run: Run, choices: SetupChoices): () => Promise<void> {
  const { session } = run.player;
  const program = programOf(run);
  const given: Record<string, unknown> = {
    ...withChoices({ ...run.debugSession?.configuration }, choices.of(program)),
    program,
  };
  const folder = `${pathKey(folderOf(program))}/`;
  const hasSourcesBeside = session.facts.sourceFiles?.some((file) => pathKey(file).startsWith(folder));
  const recording = recordingOf(session, {
    ...given,
    // Every launch has the workspace's folder among these.
    sources: hasSourcesBeside === true || !session.facts.sourceFiles?.length ? [] : given.sources,
    ignore: [...ignoredRules(), given.ignore ?? []].flat(),
  });
  return () => saveAsTest(recording, program);
}

async function newTestName(program: string): Promise<string> {
  const taken = new Set((await workspaceFolders.list(folderOf(program))).map((name) => name.toLowerCase()));
  const stem = baseName(program).replace(/\.[^.]*$/, '');
  let name = `${stem}.test.lcd`;
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}-${count}.test.lcd`;
  return name;
}

/** Asks where to save a run as a test, beside its program unless the user says otherwise, and opens that. */
async function saveAsTest(recording: TestRecording, program: string): Promise<void> {
  const write = async (uri: vscode.Uri) => {
    const computer = await editorComputer();
    const text = await withProgress('Writing the test, and trying it', (watcher) =>
      writeTest(recording, pathOf(uri), workspaceFiles, { ...watcher, computer }),
    );
    return new TextEncoder().encode(text);
  };
  // The suggested name is a new one, so a test is replaced only when the user picks it and the dialog has asked.
  const options = { folder: uriOf(folderOf(program)), isEarlier: isTestFile };
  const saved = await saveFile(await newTestName(program), write, options);
  if (!saved) return;
  await vscode.window.showTextDocument(saved, { viewColumn: vscode.ViewColumn.One, preview: false });
  if (!isTestFile(saved.path))
    void vscode.window.showWarningMessage('Only files whose names end in .test.lcd are found as tests.');
}
