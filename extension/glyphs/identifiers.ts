// Turns what users call their glyphs into names that each language accepts.
import type { Language } from './glyph';

const RESERVED: Record<Language, string> = {
  c: `alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl concept const consteval
    constexpr constinit continue decltype default delete do double else enum explicit export extern false float for
    friend goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private
    protected public register requires restrict return short signed sizeof static static_assert struct switch
    template this throw true try typedef typeid typename typeof union unsigned using virtual void volatile while
    xor xor_eq main NULL std linux unix
    byte word boolean bit lcd setup loop delay millis micros tone map min max abs round sq degrees radians random
    constrain yield init Serial String Wire HIGH LOW INPUT OUTPUT PI PROGMEM LiquidCrystal
    clock time signal index div exit free rand sin cos tan log exp pow sqrt floor ceil gamma y0 y1 j0 j1 remove
    rename pause pipe link read write sleep alarm`,
  python: `False None True and as assert async await break class continue def del elif else except finally for from
    global if import in is lambda nonlocal not or pass raise return try while with yield
    lcd bytes bytearray chr print range len time machine`,
  // Constants are in capitals, which no keyword is.
  rust: '',
  lcd: `read true false ready as into for ac busy shift time ir dr displayon cursoron blinkon increment entryshift
    tallfont eightbit twolines ddram cgram screen e1 e2`,
};

const MAX_LENGTH = 60;

function spell(name: string, language: Language): string {
  const words =
    language === 'lcd'
      ? name.normalize('NFC').match(/[\p{L}\d]+/gu)
      : name
          .normalize('NFD')
          .replace(/\p{M}/gu, '')
          .match(/[A-Za-z\d]+/g);
  const joined = Array.from(words?.join('_') ?? '')
    .slice(0, MAX_LENGTH)
    .join('');
  const valid = /^\p{L}/u.test(joined) ? joined : `glyph${joined}`;
  return language === 'rust' ? valid.replace(/([a-z\d])([A-Z])/g, '$1_$2').toUpperCase() : valid;
}

function isReserved(name: string, language: Language): boolean {
  // Arduino's binary constants and analogue pins, and the standard types.
  if (language === 'c' && /^(?:B[01]+|A\d+|\w+_t|\w+_cast)$/.test(name)) return true;
  return RESERVED[language].split(/\s+/).includes(language === 'lcd' ? name.toLowerCase() : name);
}

/** Gives a function that never returns the same identifier twice, nor any word of `takenIn`. */
export function identifierMaker(language: Language, takenIn = ''): (name: string) => string {
  const taken = new Set(takenIn.match(/[\p{L}\p{M}\d_]+/gu));
  const lastNumbers = new Map<string, number>();
  return (name) => {
    const spelt = spell(name, language);
    const stem = isReserved(spelt, language) ? `${spelt}_glyph` : spelt;
    let identifier = stem;
    let number = lastNumbers.get(stem) ?? 1;
    while (taken.has(identifier) || isReserved(identifier, language))
      identifier = `${stem}${/\d$/.test(stem) ? '_' : ''}${++number}`;
    lastNumbers.set(stem, number);
    taken.add(identifier);
    return identifier;
  };
}
