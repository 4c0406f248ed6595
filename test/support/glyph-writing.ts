import { languageOf } from '../../extension/glyphs/find';
import { outlineOfCode } from '../../extension/glyphs/writing/code-outline';
import { outlineOfScript } from '../../extension/script/assist/glyph-outline';

export const HEART = { name: 'heart', rows: [0, 10, 31, 31, 14, 4, 0, 0] };

/** A file as the editor reads it before it adds a glyph. */
export async function targetOf(path, text, others = {}) {
  const language = languageOf(path);
  const neighbours = Object.entries(others).map(([path, text]) => ({ path, language, text }));
  const outline =
    language === 'lcd'
      ? outlineOfScript(text, path)
      : await outlineOfCode({ path, language, text }, neighbours);
  return { path, language, text, outline, neighbours };
}

export const applied = (text, { changes }) =>
  changes.reduceRight(
    (result, change) => result.slice(0, change.start) + change.text + result.slice(change.end),
    text,
  );
