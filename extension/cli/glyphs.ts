import { hasPngSignature } from 'fast-png';
import { drawRow } from '../display/describe';
import { withoutControlCodes } from '../common/format';
import type { IsEarlierOutput } from '../common/output-file';
import { didYouMean, InputError } from '../common/input-error';
import { extensionOf } from '../common/paths';
import type { ListedGlyph } from '../glyphs/bare-rows';
import { findGlyphs, languageOf } from '../glyphs/find';
import { formatGlyphs, type FormatId, FORMATS } from '../glyphs/formats';
import { canDeclareIn } from '../glyphs/glyph';
import { readAnyGlyphs } from '../glyphs/import';
import { glyphsFromPng, glyphsToPng } from '../glyphs/png';
import { decodeFile, MAX_SCRIPT_BYTES, readWhole } from '../common/files';
import { readArguments } from './arguments';
import { files, writeOutput } from './disk';
import { printError, writeRaw } from './terminal';

type OutputFormat = FormatId | 'png';

const TARGETS = new Map<string, OutputFormat>([
  ...FORMATS.map(({ id }) => [id, id] as const),
  ['python', 'micropython'],
  ['png', 'png'],
]);

export async function glyphsCommand(args: string[]): Promise<number> {
  const { file, options } = readArguments('glyphs', args, ['to', 'out'], ['json']);
  if (options.to && options.json) throw new InputError('Give either --to or --json, not both.');
  const target = options.to === undefined ? undefined : targetNamed(options.to);
  if (target === 'png' && !options.out && process.stdout.isTTY)
    throw new InputError('A PNG cannot be shown here. Add --out FILE, or pipe the output.');

  const glyphs = await readGlyphs(file);
  if (glyphs.length === 0 && !options.json) {
    printError(`${file} has no glyphs.`);
    return 0;
  }
  const output = options.json ? asJson(glyphs) : convert(glyphs, target);
  if (options.out) await writeOutput(options.out, output, holdsOnlyGlyphs);
  else writeRaw(typeof output === 'string' ? withoutControlCodes(output) : output);
  return 0;
}

/** A generated header may be generated again, but not once someone has added to it. */
const holdsOnlyGlyphs: IsEarlierOutput = async (path, read) => {
  const text = await read();
  const language = languageOf(path);
  const readings = [
    readAnyGlyphs(text),
    language ? findGlyphs(text, language, { path, lcdKnown: true }) : [],
  ];
  const packed = (code: string) => code.replace(/\s/g, '');
  return readings.some((glyphs) =>
    FORMATS.some(({ id }) => packed(formatGlyphs(glyphs, id)) === packed(text)),
  );
};

function targetNamed(name: string): OutputFormat {
  const target = TARGETS.get(name.toLowerCase());
  if (target) return target;
  throw new InputError(
    `'${name}' is not a format.${didYouMean(name, TARGETS.keys())} The formats are ${[...TARGETS.keys()].join(', ')}.`,
  );
}

async function readGlyphs(file: string): Promise<ListedGlyph[]> {
  const bytes = await readWhole(files, file, MAX_SCRIPT_BYTES);
  if (hasPngSignature(bytes) || extensionOf(file) === 'png') return readPicture(bytes, file);
  const text = decodeFile(bytes);
  if (text.includes('\0'))
    throw new InputError('This is neither text nor a PNG. Name a source file or a picture.', { file });
  const language = languageOf(file);
  const found = language ? findGlyphs(text, language, { path: file, lcdKnown: true }) : [];
  if (canDeclareIn(language) || language === 'yaml') return found;
  const loose = readAnyGlyphs(text);
  const glyphs = loose.length > found.length ? loose : found;
  if (glyphs.length > 0 || language || extensionOf(file) === 'txt') return glyphs;
  throw new InputError(
    'This kind of file is not known. Name a script, a PNG, or source in C, C++, Arduino, Python, Rust, JavaScript, Go, assembler or ESPHome YAML.',
    { file },
  );
}

function readPicture(bytes: Uint8Array, file: string): ListedGlyph[] {
  try {
    return glyphsFromPng(bytes).map((glyph) => ({ ...glyph, line: 1 }));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { file }) : error;
  }
}

const asJson = (glyphs: ListedGlyph[]) =>
  `${JSON.stringify(glyphs.map(({ name, line, rows }) => ({ name, line, rows })))}\n`;

function convert(glyphs: ListedGlyph[], target?: OutputFormat): string | Uint8Array {
  if (target === 'png') return glyphsToPng(glyphs);
  if (target) return formatGlyphs(glyphs, target);
  return glyphs
    .map(({ name, line, rows }) => `${printable(name)} (line ${line})\n${rows.map(drawRow).join('\n')}\n`)
    .join('\n');
}

/** A name from a dictionary key or a picture could hold a terminal's escape codes. */
const printable = (name: string) => name.replace(/\p{Cc}/gu, '?');
