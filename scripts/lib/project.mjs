import { cpSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const inRoot = (...parts) => join(root, ...parts);

export const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

export const makeTempFolder = (purpose) => mkdtempSync(join(tmpdir(), `lcd-${purpose}-`));

const NOT_SOURCES = /^(\.cache|\.git|dist|node_modules|.*\.(vsix|tgz))$/;

/** A temporary folder with the checkout's sources, uncommitted changes included. The caller removes it. */
export function copyOfSources(purpose) {
  const folder = makeTempFolder(purpose);
  for (const entry of readdirSync(root).filter((name) => !NOT_SOURCES.test(name)))
    cpSync(inRoot(entry), join(folder, entry), { recursive: true });
  return folder;
}
