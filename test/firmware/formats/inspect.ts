// Looks into firmware files, with the toolchain and with the readers.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { readFirmware } from '../../../extension/sources/firmware/read';
import { compile } from '../../support/avr';

export const source = (name) => `test/firmware/formats/${name}`;
export const build = (name, ...flags) => compile(source(name), { flags });
export const load = (path) => readFirmware(readFileSync(path), path);
export const tool = (name, ...args) =>
  execFileSync(`avr-${name}`, args, { encoding: 'utf8', maxBuffer: 1e8 });
export const named = (items, name) => items.find((item) => item.name === name);
export const covers = ({ start, end }, address) => start <= address && address < end;

/** The number of the first line of a test source that holds the text. */
export const lineOf = (name, text) =>
  readFileSync(source(name), 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(text)) + 1;

/** Where each section lies in the file. */
export function sectionsOf(elf) {
  const rows = tool('readelf', '-SW', elf).matchAll(/\] (\.\S+) +\w+ +\w+ (\w+) (\w+)/g);
  return Object.fromEntries(
    [...rows].map(([, name, offset, size]) => [
      name,
      { offset: parseInt(offset, 16), size: parseInt(size, 16) },
    ]),
  );
}

/** The scopes that hold an address, outermost first. */
export function scopesAt(scopes, address) {
  const scope = scopes.find(({ ranges }) => ranges.some((range) => covers(range, address)));
  return scope ? [scope, ...scopesAt(scope.inlined, address)] : [];
}

export const allScopes = (scopes) => scopes.flatMap((scope) => [scope, ...allScopes(scope.inlined)]);
