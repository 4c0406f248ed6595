import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { inRoot, readJson } from './project.mjs';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

function noticeOf(folder) {
  const { name, version, license } = readJson(inRoot(folder, 'package.json'));
  const file = readdirSync(inRoot(folder)).find((entry) => /^licen[cs]e/i.test(entry));
  const text = file ? readFileSync(inRoot(folder, file), 'utf8').trim() : '';
  return `== ${name} ${version} (${license}) ==\n\n${text}\n`;
}

/** Bundling leaves each package's licence file behind, and the licences ask that it travel with the code. */
export function writeLicences(bundledSources, file) {
  const folders = new Set(bundledSources.flatMap((source) => PACKAGE_FOLDER.exec(source) ?? []));
  writeFileSync(file, [...folders].sort().map(noticeOf).join('\n'));
}
