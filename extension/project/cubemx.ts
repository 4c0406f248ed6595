// Reads the chip, its crystal and the labels of its pins from a CubeMX project (.ioc).
import { type Files, readText } from '../common/files';
import { baseName, joinPath } from '../common/paths';
import { foldersAround } from './source-files';

export interface CubeProject {
  path: string;
  mcu: string;
  crystalHz?: number;
  /** Maps each label to its pin. */
  pinLabels: Map<string, string>;
}

/** CubeMX names the file after the project, as it does the build and, at first, the folder. */
export async function findCubeProject(
  program: string,
  files: Files,
  source?: string,
): Promise<CubeProject | undefined> {
  const stem = baseName(program).replace(/\.\w+$/, '');
  for (const folder of [program, ...(source ? [joinPath(source, stem)] : [])].flatMap(foldersAround))
    for (const name of new Set([stem, baseName(folder)])) {
      const path = joinPath(folder, `${name}.ioc`);
      const found = readIoc(await readText(files, path).catch(() => ''));
      if (found) return { path, ...found };
    }
  return undefined;
}

export function readIoc(text: string): Omit<CubeProject, 'path'> | undefined {
  const mcu = /^Mcu\.UserName=(STM32\w{2,6})/m.exec(text)?.[1].toLowerCase();
  const crystalHz = Number(/^RCC\.HSE_VALUE=(\d{6,8})\s*$/m.exec(text)?.[1]) || undefined;
  // A key may carry the pin's other names, and a label a remark in brackets.
  const labels = text.matchAll(/^(P[A-K]\d{1,2})[^=\n]{0,60}\.GPIO_Label=(\w+)/gm);
  return mcu
    ? { mcu, crystalHz, pinLabels: new Map(Array.from(labels, ([, pin, label]) => [label, pin])) }
    : undefined;
}
