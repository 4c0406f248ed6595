// A finding's cure as a change to a script's text.
import type { Fix } from '../checks/findings';
import { SILENCER } from '../checks/silencing';
import { hex } from '../common/format';
import { parseScript } from './parser';
import { expressionsOf, forEachStatement, type Statement } from './syntax';

/** The lines that replace a faulty line. */
export interface Rewrite {
  title: string;
  lines: string[];
}

/** Gives undefined for a line on which the fix would not be safe. */
export function rewriteLine(line: string, fix: Fix): Rewrite | undefined {
  const { body, problems } = parseScript(line, '');
  const statements: Statement[] = [];
  forEachStatement(body, (statement) => statements.push(statement));
  // A line that opens, closes or holds a block has no plain before and after.
  if (problems.length || statements.length !== 1) return undefined;
  const [statement] = statements;
  const replace = ({ column, endColumn }: { column: number; endColumn: number }, text: string) => [
    line.slice(0, column - 1) + text + line.slice(endColumn - 1),
  ];

  if (fix.kind === 'print') {
    const allText = statement.kind === 'send' && statement.values.every(({ kind }) => kind === 'string');
    const { column } = statement.at;
    return allText
      ? {
          title: "Use 'print', which translates for the ROM",
          lines: replace({ column, endColumn: column + 'data'.length }, 'print'),
        }
      : undefined;
  }
  if (fix.kind === 'byte') {
    // `address` takes the instruction without its leading bit.
    const mask = statement.kind !== 'address' ? 0xff : statement.target === 'ddram' ? 0x7f : 0x3f;
    const literals = expressionsOf(statement).filter(
      (part) => part.kind === 'number' && part.value === (fix.from & mask),
    );
    const text = hex(fix.to & mask);
    return literals.length === 1
      ? { title: `Change ${hex(fix.from & mask)} to ${text}`, lines: replace(literals[0].at, text) }
      : undefined;
  }
  const indent = /^\s*/.exec(line)?.[0] ?? '';
  const added = fix.statements.map((each) => indent + each);
  const title = added.length > 1 ? 'Add the reset by instruction' : `Add '${fix.statements[0]}'`;
  return { title, lines: fix.kind === 'before' ? [...added, line] : [line, ...added] };
}

export const silenceLine = (line: string, rule: string, comment = '//'): Rewrite => ({
  title: `Silence ${rule} on this line`,
  lines: [
    new RegExp(`${comment}\\s*${SILENCER}\\s[\\w\\s,-]+$`).test(line)
      ? `${line.trimEnd()}, ${rule}`
      : `${line.trimEnd()} ${comment} ${SILENCER} ${rule}`,
  ],
});
