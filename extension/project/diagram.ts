import { joinPath } from '../common/paths';
import { readDiagram } from './wokwi';
import { type Files, readText } from '../common/files';
import { foldersAround } from './source-files';

export type FoundDiagram = NonNullable<ReturnType<typeof readDiagram>> & { path: string };

/** The nearest Wokwi diagram.json that has a character LCD in it. */
export async function findDiagram(
  { program, sources = [] }: { program: string; sources?: string[] },
  files: Files,
  isWiringGiven = false,
): Promise<FoundDiagram | undefined> {
  for (const folder of new Set([...foldersAround(program), ...sources])) {
    const path = joinPath(folder, 'diagram.json');
    const text = await readText(files, path).catch(() => undefined);
    const diagram = text === undefined ? undefined : readDiagram(text, path, isWiringGiven);
    if (diagram) return { ...diagram, path };
  }
  return undefined;
}
