// Parses and writes the names by which a breakpoint gives its watched byte and its program.
import { hex } from '../common/format';
import { pathKey } from '../common/paths';
import type { Display } from '../display/display';
import type { MemoryPlace } from '../protocol';

/** A byte of memory, or a controller's AC. */
export type DataTarget = MemoryPlace | { controller: number; memory: 'ac' };

/** Ids describe themselves, as in `e1.ddram[0x05]`, so that they hold from one run to the next. */
export function dataIdOf(target: DataTarget): string {
  return `e${target.controller + 1}.${target.memory}${target.memory === 'ac' ? '' : `[${hex(target.address)}]`}`;
}

export function parseDataId(id: string, display: Display): DataTarget | undefined {
  const parts = /^(?:e([12])\.)?(?:ac|(ddram|cgram)\[(0x[\da-f]+|\d+)\])$/.exec(
    id.toLowerCase().replaceAll(' ', ''),
  );
  const controller = Number(parts?.at(1) ?? 1) - 1;
  if (!parts || controller >= display.module.controllers) return undefined;
  const memory = parts.at(2) as MemoryPlace['memory'] | undefined;
  if (!memory) return { controller, memory: 'ac' };
  const address = Number(parts[3]);
  return address < (memory === 'ddram' ? 0x80 : 0x40) ? { controller, memory, address } : undefined;
}

/** A function breakpoint that watches a cell. It is the only kind without a line that an extension can list in VS Code. */
export interface CellBreakpoint {
  dataId: string;
  /** The end of its program's path. Without one, it holds in every program. */
  program?: string;
}

const CELL_NAME = /^((?:e[12]\.)?(?:ddram|cgram)\[[^\]]*\])(?: in (.+))?$/i;

/** Names a cell as in `DDRAM[0x05] in clock/main.py`. */
export function cellBreakpointName({ controller, memory, address }: MemoryPlace, program: string): string {
  return `${controller > 0 ? `E${controller + 1}.` : ''}${memory.toUpperCase()}[${hex(address)}] in ${program}`;
}

export function parseCellBreakpoint(name: string): CellBreakpoint | undefined {
  const parts = CELL_NAME.exec(name.trim());
  return parts ? { dataId: parts[1], program: parts.at(2) } : undefined;
}

export function holdsIn({ program }: CellBreakpoint, paths: string[]): boolean {
  if (program === undefined) return true;
  const end = pathKey(program);
  return paths.map(pathKey).some((whole) => {
    // The key of a Windows path is in lower case, and that of a relative path is not.
    const ending = /^(?:[a-z]:|\/)\//.test(whole) ? end.toLowerCase() : end;
    return `/${whole}`.endsWith(`/${ending}`);
  });
}
