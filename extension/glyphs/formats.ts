import { drawRow } from '../display/describe';
import { hex } from '../common/format';
import { isTall, type Language, type NamedGlyph } from './glyph';
import { identifierMaker } from './identifiers';
import { binaryRow, wholeCell } from './rows';

export type FormatId = 'arduino' | 'c' | 'micropython' | 'rplcd' | 'rust' | 'asm' | 'lcd';

export const FORMATS: { id: FormatId; title: string }[] = [
  { id: 'arduino', title: 'Arduino, with createChar' },
  { id: 'c', title: 'C' },
  { id: 'micropython', title: 'MicroPython' },
  { id: 'rplcd', title: 'Python, for RPLCD' },
  { id: 'rust', title: 'Rust' },
  { id: 'asm', title: 'Assembler bytes' },
  { id: 'lcd', title: 'LCD script' },
];

type Declared = NamedGlyph & { character?: string };
type Placed = Declared & { slot: number };

const DEFAULT_INDENT = { lcd: '  ', c: '  ', python: '    ', rust: '    ' };

/** The lines before and after the rows. */
function frameOf(
  { name, rows, character }: Declared,
  format: Exclude<FormatId, 'asm'>,
  qualifiers: string,
): [string, string] {
  switch (format) {
    case 'arduino':
      return [`byte ${name}[${rows.length}] = {`, '};'];
    case 'c':
      return [`${qualifiers} unsigned char ${name}[${rows.length}] = {`, '};'];
    case 'micropython':
      return [`${name} = bytearray([`, '])'];
    case 'rplcd':
      return [`${name} = (`, ')'];
    case 'rust':
      return [`const ${name}: [u8; ${rows.length}] = [`, '];'];
    case 'lcd':
      return [`glyph ${name}${character ? ` for "${escapeInScript(character)}"` : ''} {`, '}'];
  }
}

const SCRIPT_ESCAPES: Record<string, string> = { '\n': 'n', '\r': 'r', '\t': 't', '"': '"', '\\': '\\' };
const escapeInScript = (text: string) =>
  text.replace(/[\n\r\t"\\]/g, (found) => `\\${SCRIPT_ESCAPES[found]}`);

function declaration(glyph: Declared, format: FormatId, indent: string, qualifiers = 'const'): string[] {
  if (format === 'asm')
    return [`${glyph.name}:`, `${indent}.db ${glyph.rows.map((row) => hex(row)).join(', ')}`];
  const [opening, closing] = frameOf(glyph, format, qualifiers);
  const rows = glyph.rows.map((row) => indent + (format === 'lcd' ? drawRow(row) : `0b${binaryRow(row)},`));
  return [opening, ...rows, closing];
}

export interface DeclarationStyle {
  arduino?: boolean;
  /** The words before the type in plain C. */
  qualifiers?: string;
  /** One level of indentation, for the rows. */
  indent?: string;
  eol?: string;
  /** The text that the declaration goes into. The new name must differ from its words. */
  takenIn?: string;
}

/** A bare declaration, with no line end after it. */
export function declareGlyph(glyph: Declared, language: Language, style: DeclarationStyle): string {
  const { arduino, qualifiers, indent = DEFAULT_INDENT[language], eol = '\n', takenIn } = style;
  const name = identifierMaker(language, takenIn)(glyph.name);
  const format = language === 'python' ? 'micropython' : language === 'c' && arduino ? 'arduino' : language;
  return declaration({ ...glyph, name, rows: wholeCell(glyph.rows) }, format, indent, qualifiers).join(eol);
}

const LANGUAGES: Record<FormatId, Language> = {
  arduino: 'c',
  c: 'c',
  micropython: 'python',
  rplcd: 'python',
  rust: 'rust',
  asm: 'c',
  lcd: 'lcd',
};

/** Declarations, and the calls that upload them where the format has a usual library. */
export function formatGlyphs(glyphs: (NamedGlyph & { slot?: number })[], format: FormatId): string {
  const language = LANGUAGES[format];
  const identifier = identifierMaker(language, 'createGlyphs');
  const placed = glyphs.map(({ name, rows, slot }, index) => ({
    // The prefix keeps a label clear of every processor's mnemonics and registers.
    name: identifier(format === 'asm' && !name.startsWith('glyph') ? `glyph_${name}` : name),
    rows: wholeCell(rows),
    slot: slot ?? index,
  }));
  return [
    ...placed.map((glyph) => declaration(glyph, format, DEFAULT_INDENT[language])),
    uploading(placed, format),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

function uploading(glyphs: Placed[], format: FormatId): string[] {
  if (glyphs.length === 0) return [];
  const calls = (comment: string, call: (glyph: Placed) => string) =>
    glyphs.map((glyph) => {
      // These libraries send eight rows to an eight-byte slot.
      if (isTall(glyph.rows))
        return `${comment} ${glyph.name} is 5x10: write its 11 rows to CGRAM from address ${(glyph.slot % 4) * 16}.`;
      if (glyph.slot < 8) return call(glyph);
      return `${comment} CGRAM has eight slots. When it is needed: ${call({ ...glyph, slot: glyph.slot % 8 })}`;
    });
  if (format === 'micropython') return calls('#', ({ slot, name }) => `lcd.custom_char(${slot}, ${name})`);
  if (format === 'rplcd') return calls('#', ({ slot, name }) => `lcd.create_char(${slot}, ${name})`);
  if (format !== 'arduino') return [];
  return [
    '// Call this after lcd.begin(), and set the cursor before printing.',
    'void createGlyphs() {',
    ...calls('//', ({ slot, name }) => `lcd.createChar(${slot}, ${name});`).map((line) => `  ${line}`),
    '}',
  ];
}
