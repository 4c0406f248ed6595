import { join } from 'node:path';
import { findRule, type Rule, RULES } from '../checks/rules';
import { readText } from '../common/files';
import { files } from './disk';
import { print } from './terminal';

/** The pages ship beside the bundle's folder. */
export const pageOf = (rule: Rule) => join(__dirname, '..', 'docs', 'rules', `${rule}.md`);

export async function explainCommand(names: string[]): Promise<number> {
  if (names.length === 0)
    for (const [rule, severity] of Object.entries(RULES)) print(`${rule.padEnd(26)}${severity}`);
  for (const rule of names.map(findRule)) print(await readText(files, pageOf(rule)));
  return 0;
}
