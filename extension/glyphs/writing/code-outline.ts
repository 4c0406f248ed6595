import { hasError, parseSource, type ParsedLanguage } from '../../common/syntax-tree';
import { findDisplayUse } from './display-use';
import { DRIVERS } from './drivers';
import { methodCallsIn, uploadCallsIn } from './objects';
import type { SourceOutline, SourceFile, UploadCall } from './outline';
import { importsEndOf, pointAfter, statementOf, topLevelPlaces } from './places';

const DECLARATIONS = ['Declaration', 'AssignStatement', 'LetDeclaration', 'ConstItem', 'StaticItem'];

/** The outline of a file of C, Python or Rust. Its neighbours may load glyphs too, or be the driver. */
export async function outlineOfCode(
  source: SourceFile & { language: ParsedLanguage },
  neighbours: SourceFile[] = [],
): Promise<SourceOutline> {
  const { text, language } = source;
  const root = await parseSource(text, language);
  const calls = methodCallsIn(text, root);
  const uploads: UploadCall[] = uploadCallsIn(text, root, calls);
  for (const other of neighbours) {
    if (!DRIVERS.some(({ uploadMethod }) => other.text.includes(uploadMethod))) continue;
    const otherRoot = await parseSource(other.text, language);
    uploads.push(...uploadCallsIn(other.text, otherRoot, methodCallsIn(other.text, otherRoot)));
  }
  return {
    places: topLevelPlaces(source, root),
    importsEnd: importsEndOf(source, root),
    pointAfter(declarationEnd) {
      const statement = statementOf(root.resolveInner(declarationEnd, -1));
      if (!statement || !DECLARATIONS.includes(statement.name) || hasError(statement)) return undefined;
      const point = pointAfter(source, statement);
      return point?.indent === undefined ? undefined : point;
    },
    uploads,
    findDisplay: (cursor) => findDisplayUse(source, root, calls, neighbours, cursor),
  };
}
