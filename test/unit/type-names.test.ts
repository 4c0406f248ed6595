import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const DECLARATION = /^(?:export )?(?:abstract |const )?(?:class|interface|type|enum) ([A-Z]\w*)/gm;

test('no type name is declared twice, so that each has one meaning', () => {
  const filesByName = new Map<string, string[]>();
  for (const folder of ['extension', 'webview'])
    for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
      if (!file.endsWith('.ts') || file.endsWith('.d.ts')) continue;
      const path = join(folder, file);
      for (const [, name] of readFileSync(path, 'utf8').matchAll(DECLARATION))
        filesByName.set(name, [...(filesByName.get(name) ?? []), path]);
    }
  expect(filesByName.get('Session')).toHaveLength(1);
  expect([...filesByName].filter(([, files]) => files.length > 1)).toEqual([]);
});
