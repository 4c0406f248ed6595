// The names that a script defines, for the outline, completion and going to a definition.
import type { ScriptProgram } from '../program';
import type { Name, ScriptFile } from '../syntax';
import { localsOf, variablesOf } from '../validate';

export interface NameDefinition {
  kind: 'glyph' | 'procedure' | 'variable';
  name: Name;
  detail: string;
  /** The last line of a glyph or a procedure. */
  lastLine: number;
  locals: NameDefinition[];
}

const variables = (names: Name[]): NameDefinition[] =>
  [...new Map(names.toReversed().map((name) => [name.text, name])).values()].map((name) => ({
    kind: 'variable',
    name,
    detail: '',
    lastLine: name.at.line,
    locals: [],
  }));

export function definitionsIn({ body, glyphs, procedures, topLevelBlocks }: ScriptFile): NameDefinition[] {
  const lastLines = new Map(topLevelBlocks.map(({ firstLine, lastLine }) => [firstLine, lastLine]));
  const lastLineOf = ({ at }: Name) => lastLines.get(at.line) ?? at.line;
  const definitions: NameDefinition[] = [
    ...glyphs.map(({ name, character = '' }) => ({
      kind: 'glyph' as const,
      name,
      detail: character,
      lastLine: lastLineOf(name),
      locals: [],
    })),
    ...procedures.map((procedure) => ({
      kind: 'procedure' as const,
      name: procedure.name,
      detail: `(${procedure.parameters.map(({ text }) => text).join(', ')})`,
      lastLine: lastLineOf(procedure.name),
      locals: variables(localsOf(procedure)),
    })),
    ...variables(variablesOf(body)),
  ];
  return definitions.sort((a, b) => a.name.at.line - b.name.at.line);
}

/** Lists the names that a line can refer to, the innermost first. */
export function visibleAt(program: ScriptProgram, script: ScriptFile, line: number): NameDefinition[] {
  const around = definitionsIn(script).find(
    ({ kind, name, lastLine }) => kind === 'procedure' && line >= name.at.line && line <= lastLine,
  );
  return [...(around?.locals ?? []), ...program.files.flatMap(definitionsIn)];
}
