import { readText } from '../common/files';
import { baseName, extensionOf, joinPath } from '../common/paths';
import { newestBuild } from '../project/builds';
import { projectOf } from '../project/projects';
import { editorComputer } from './building';
import { workspaceFiles } from './workspace-files';

const BUILD_FILES = ['Makefile', 'makefile', 'CMakeLists.txt'];
const FOR_FIRMWARE = /<avr\/\w+\.h>|\bavr-g(?:cc|\+\+)|-mmcu=|arm-none-eabi/;

async function namesProcessor(paths: string[]): Promise<boolean> {
  const texts = await Promise.all(paths.map((path) => readText(workspaceFiles, path).catch(() => '')));
  return texts.some((text) => FOR_FIRMWARE.test(text));
}

/** Whether a source is part of a sketch, or of a project that is for an AVR or an STM32 or has a firmware file. */
export async function isInFirmwareProject(path: string): Promise<boolean> {
  const computer = await editorComputer();
  const project = await projectOf(path, computer, workspaceFiles);
  return (
    project.tool !== 'other' ||
    (await computer.list(project.folder)).some((name) => extensionOf(name) === 'ioc') ||
    (await newestBuild(project, path, computer, workspaceFiles)) !== undefined ||
    (await namesProcessor([path, ...BUILD_FILES.map((name) => joinPath(project.folder, name))]))
  );
}

/** Gives the file that stands for all the sources of a program: its platformio.ini, its main sketch or its build. */
export async function fileOfProgram(source: string): Promise<string> {
  const computer = await editorComputer();
  const project = await projectOf(source, computer, workspaceFiles);
  const { tool, folder } = project;
  if (tool === 'other') return (await newestBuild(project, source, computer, workspaceFiles)) ?? source;
  const name = tool === 'platformio' ? 'platformio.ini' : `${baseName(folder)}.ino`;
  return (await computer.list(folder)).includes(name) ? joinPath(folder, name) : source;
}
