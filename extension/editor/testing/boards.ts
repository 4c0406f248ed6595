// The controls that each program's board had when it last ran, for completion in its tests.
import type { PartView } from '../../board/parts/controls';
import { folderOf, joinPath, pathKey } from '../../common/paths';
import type { ScriptProgram } from '../../script/program';
import type { Session } from '../../session/session';

const boards = new Map<string, PartView[]>();

export function rememberBoard({ source, facts, program }: Session): void {
  if (source.board) boards.set(pathKey(facts.test?.program ?? program), source.board.inputs.view);
}

export function lastBoardOf({ files }: ScriptProgram): PartView[] | undefined {
  const path = files.flatMap(({ programs }) => programs).at(0)?.path;
  return path && boards.get(pathKey(joinPath(folderOf(path.at.file), path.text)));
}
