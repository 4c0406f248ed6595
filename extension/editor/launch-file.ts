import * as vscode from 'vscode';
import { isSourceFile } from '../common/file-endings';
import { messageOf } from '../common/input-error';
import { baseName, folderOf, joinPath, pathKey } from '../common/paths';
import { newestBuild } from '../project/builds';
import { isSketchFile, projectOf } from '../project/projects';
import { editorComputer } from './building';
import { pathInFolder, pathOf, uriOf, workspaceFiles } from './workspace-files';

/** The configuration of launch.json that runs this file: by itself, as part of its project, or as its build. */
export async function savedConfiguration(
  workspace: vscode.WorkspaceFolder | undefined,
  type: string,
  path: string,
): Promise<vscode.DebugConfiguration | undefined> {
  if (!workspace) return undefined;
  const saved = vscode.workspace
    .getConfiguration('launch', workspace.uri)
    .get<vscode.DebugConfiguration[]>('configurations', [])
    .filter((configuration) => configuration.type === type)
    .map((configuration) => {
      const relative = String(configuration.program).replace(/^\$\{workspace(?:Folder|Root)\}/, '.');
      return { configuration, program: pathInFolder(workspace.uri, relative) };
    });
  const running = (wanted?: string) =>
    saved.find(({ program }) => wanted && pathKey(program) === pathKey(wanted));
  const exact = running(path);
  if (exact || saved.length === 0 || !isSourceFile(path)) return exact?.configuration;

  const computer = await editorComputer();
  const project = await projectOf(path, computer, workspaceFiles);
  for (const { configuration, program } of saved) {
    const isSource = isSourceFile(program) || (await computer.list(program)).length > 0;
    // Two sketches may share a folder that is named after neither.
    const isOtherSketch = isSketchFile(path) && isSketchFile(program) && !isNamedAfterFolder(program);
    if (
      isSource &&
      !isOtherSketch &&
      pathKey((await projectOf(program, computer, workspaceFiles)).folder) === pathKey(project.folder)
    )
      return configuration;
  }
  const main =
    project.tool === 'arduino' && !isSketchFile(path)
      ? joinPath(project.folder, `${baseName(project.folder)}.ino`)
      : path;
  const ofBuild = running(await newestBuild(project, main, computer, workspaceFiles))?.configuration;
  // A configuration with no task to build its file would run the old build, without the user's edit.
  return ofBuild && (ofBuild.preLaunchTask ? ofBuild : { ...ofBuild, program: path });
}

const isNamedAfterFolder = (path: string) => /([^\\/]+)[\\/]\1\.\w+$/.test(path);

export async function offerToSave(
  message: string,
  workspace: vscode.WorkspaceFolder,
  configuration: vscode.DebugConfiguration,
): Promise<void> {
  if (!(await vscode.window.showInformationMessage(message, 'Save in launch.json'))) return;
  try {
    await addLaunchConfiguration(workspace, configuration);
  } catch (error) {
    void vscode.window.showErrorMessage(`Could not write launch.json: ${messageOf(error)}`);
  }
}

/** Adds a configuration to launch.json, and keeps those that are there. */
async function addLaunchConfiguration(
  workspace: vscode.WorkspaceFolder,
  configuration: vscode.DebugConfiguration,
): Promise<void> {
  const [root, path] = [pathOf(workspace.uri), String(configuration.program)];
  const program =
    path === root || folderOf(path).startsWith(root)
      ? `\${workspaceFolder}${uriOf(path).path.slice(workspace.uri.path.length)}`
      : path;
  const entry = { ...configuration, program };
  const settings = vscode.workspace.getConfiguration('launch', workspace.uri);
  const entries = settings.inspect<object[]>('configurations')?.workspaceFolderValue ?? [];
  const target = vscode.ConfigurationTarget.WorkspaceFolder;
  if (entries.length === 0) await settings.update('version', '0.2.0', target);
  if (!entries.some((other) => JSON.stringify(other) === JSON.stringify(entry)))
    await settings.update('configurations', [...entries, entry], target);
  await vscode.window.showTextDocument(vscode.Uri.joinPath(workspace.uri, '.vscode', 'launch.json'), {
    preserveFocus: true,
    viewColumn: vscode.ViewColumn.One,
  });
}
