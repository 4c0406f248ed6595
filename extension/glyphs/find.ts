import { extensionOf } from '../common/paths';
import { candidatesIn } from './arrays';
import { findBlocks } from './blocks';
import { holdsGlyphs } from './evidence';
import type { FoundGlyph, SourceLanguage } from './glyph';
import { candidatesInAssembler, candidatesInYaml } from './line-lists';
import { withSiblings } from './siblings';
import { isForGraphicLcd, mentionsLcd } from './vocabulary';

const EXTENSIONS: [SourceLanguage, string[]][] = [
  ['lcd', ['lcd']],
  ['c', ['c', 'h', 'cpp', 'hpp', 'cc', 'hh', 'cxx', 'hxx', 'c++', 'h++', 'inl', 'ipp', 'tpp', 'ino', 'pde']],
  ['python', ['py', 'pyw']],
  ['rust', ['rs']],
  ['javascript', ['js', 'mjs', 'cjs']],
  ['go', ['go']],
  ['asm', ['asm', 's', 'inc', 'a51']],
  ['yaml', ['yaml', 'yml']],
];

export function languageOf(path: string): SourceLanguage | undefined {
  const extension = extensionOf(path);
  return EXTENSIONS.find(([, extensions]) => extensions.includes(extension))?.[0];
}

export interface FindContext {
  path: string;
  /** The file is known to be for a character LCD, so it need not say so. */
  lcdKnown?: boolean;
  /** The `start` of each glyph being edited. Its array stays a glyph even if a stroke leaves it blank. */
  editedAt?: readonly number[];
}

const BINARY_ROW = /(?:\bB|0[bB])[01_']{5}/;

/** The glyphs of a source file, in the order in which they are written. */
export function findGlyphs(text: string, language: SourceLanguage, context: FindContext): FoundGlyph[] {
  if (language === 'lcd') return findBlocks(text);
  const { path, editedAt = [] } = context;
  // Folders further up say more about the computer than about the project.
  const nearPath = path.split(/[\\/]/).slice(-3).join('/');
  if (language === 'yaml' && !text.includes('user_characters')) return [];
  const mentioned =
    context.lcdKnown === true || language === 'yaml' || mentionsLcd(nearPath) || mentionsLcd(text);
  const lcdKnown = mentioned && (language === 'yaml' || !isForGraphicLcd(text));
  // Little JavaScript or Go is written for a display, so such a file has to mention one.
  const mayBeDrawn = () => language !== 'javascript' && language !== 'go' && BINARY_ROW.test(text);
  if (!lcdKnown && editedAt.length === 0 && !mayBeDrawn()) return [];
  const read =
    language === 'asm' ? candidatesInAssembler : language === 'yaml' ? candidatesInYaml : candidatesIn;
  return withSiblings(
    read(text, language),
    (candidate) =>
      holdsGlyphs(candidate, lcdKnown) || candidate.glyphs.some(({ start }) => editedAt.includes(start)),
  )
    .flatMap(({ glyphs }) => glyphs)
    .sort((a, b) => a.start - b.start);
}
