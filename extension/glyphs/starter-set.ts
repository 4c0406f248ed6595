import type { NamedGlyph } from './glyph';

export interface StarterGlyph extends NamedGlyph {
  /** The character that the glyph draws, for ROMs that lack it. */
  character?: string;
}

function drawn(name: string, picture: string, character?: string): StarterGlyph {
  const rows = picture.split(' ').map((row) => parseInt(row.replaceAll('.', '0').replaceAll('#', '1'), 2));
  return { name, rows, character };
}

const computed = (name: string, rowAt: (row: number) => number): StarterGlyph => ({
  name,
  rows: Array.from({ length: 8 }, (_, row) => rowAt(row)),
});

const battery = (level: number) =>
  computed(`battery${level}`, (row) =>
    row === 0 ? 0b01110 : row === 1 || row >= 7 - level ? 0b11111 : 0b10001,
  );

export const STARTER_SET: { title: string; glyphs: StarterGlyph[] }[] = [
  {
    title: 'Bar graphs',
    glyphs: [
      ...[1, 2, 3, 4, 5].map((width) => computed(`bar${width}`, () => (0b11111 << (5 - width)) & 0b11111)),
      ...[1, 2, 3, 4, 5, 6, 7].map((height) =>
        computed(`level${height}`, (row) => (row >= 8 - height ? 0b11111 : 0)),
      ),
    ],
  },
  {
    title: 'Big digits',
    glyphs: [
      drawn('bigTopLeft', '...## .#### .#### ##### ##### ##### ##### #####'),
      drawn('bigTopRight', '##... ####. ####. ##### ##### ##### ##### #####'),
      drawn('bigBottomLeft', '##### ##### ##### ##### ##### .#### .#### ...##'),
      drawn('bigBottomRight', '##### ##### ##### ##### ##### ####. ####. ##...'),
      drawn('bigTop', '##### ##### ##### ..... ..... ..... ..... .....'),
      drawn('bigBottom', '..... ..... ..... ..... ..... ##### ##### #####'),
      drawn('bigBoth', '##### ##### ##### ..... ..... ..... ##### #####'),
      drawn('bigColon', '..... ..... ..... .###. .###. .###. ..... .....'),
    ],
  },
  {
    title: 'Arrows',
    glyphs: [
      drawn('arrowUp', '..#.. .###. ##### ..#.. ..#.. ..#.. ..#.. .....', '↑'),
      drawn('arrowDown', '..#.. ..#.. ..#.. ..#.. ##### .###. ..#.. .....', '↓'),
      drawn('arrowLeft', '..... ..#.. .##.. ##### .##.. ..#.. ..... .....', '←'),
      drawn('arrowRight', '..... ..#.. ..##. ##### ..##. ..#.. ..... .....', '→'),
      drawn('arrowBoth', '..#.. .###. ##### ..... ##### .###. ..#.. .....', '↕'),
      drawn('play', '.#... .##.. .###. .#### .###. .##.. .#... .....', '▶'),
      drawn('enter', '....# ....# ..#.# .##.# ##### .##.. ..#.. .....', '↵'),
    ],
  },
  {
    title: 'Battery',
    glyphs: [
      ...[0, 1, 2, 3, 4, 5].map(battery),
      drawn('plug', '.#.#. .#.#. ##### ##### .###. ..#.. ..#.. ...##'),
    ],
  },
  {
    title: 'Symbols',
    glyphs: [
      drawn('degree', '.##.. #..#. #..#. .##.. ..... ..... ..... .....', '°'),
      drawn('euro', '..### .#... ####. .#... ####. .#... ..### .....', '€'),
      drawn('hryvnia', '.###. ....# ##### ..#.. ##### #.... .###. .....', '₴'),
      drawn('rouble', '.###. .#..# .#..# ####. .#... ###.. .#... .....', '₽'),
      drawn('plusMinus', '..#.. ..#.. ##### ..#.. ..#.. ..... ##### .....', '±'),
      drawn('backslash', '..... #.... .#... ..#.. ...#. ....# ..... .....', '\\'),
      drawn('tilde', '..... ..... .#... #.#.# ...#. ..... ..... .....', '~'),
      drawn('leftBrace', '...## ..#.. ..#.. ##... ..#.. ..#.. ...## .....', '{'),
      drawn('rightBrace', '##... ..#.. ..#.. ...## ..#.. ..#.. ##... .....', '}'),
      drawn('pipe', '..#.. ..#.. ..#.. ..#.. ..#.. ..#.. ..#.. ..#..', '|'),
      drawn('heart', '..... .#.#. ##### ##### .###. ..#.. ..... .....', '♥'),
      drawn('tick', '..... ....# ...#. #..#. .##.. .#... ..... .....', '✓'),
      drawn('cross', '..... ##.## .###. ..#.. .###. ##.## ..... .....', '✗'),
      drawn('bell', '..#.. .#.#. .#.#. .#.#. #...# ##### ..#.. .....'),
      drawn('clock', '..... .###. #.#.# #.### #...# .###. ..... .....'),
      drawn('lock', '.###. .#.#. .#.#. ##### ##.## ##.## ##### .....'),
      drawn('drop', '..#.. ..#.. .###. .###. ##### ###.# .###. .....'),
      drawn('thermometer', '.#... .#.## .#... .#.## .#... ###.. ###.. .....'),
      drawn('signal', '....# ....# ..#.# ..#.# #.#.# #.#.# #.#.# .....'),
    ],
  },
  {
    title: 'Cyrillic',
    glyphs: [
      drawn('capitalYe', '.###. #...# #.... ###.. #.... #...# .###. .....', 'Є'),
      drawn('smallYe', '..... ..... .###. #...# ###.. #...# .###. .....', 'є'),
      drawn('capitalI', '.###. ..#.. ..#.. ..#.. ..#.. ..#.. .###. .....', 'І'),
      drawn('smallI', '..#.. ..... .##.. ..#.. ..#.. ..#.. .###. .....', 'і'),
      drawn('capitalYi', '.#.#. ..... .###. ..#.. ..#.. ..#.. .###. .....', 'Ї'),
      drawn('smallYi', '.#.#. ..... .##.. ..#.. ..#.. ..#.. .###. .....', 'ї'),
      drawn('capitalGhe', '....# ##### #.... #.... #.... #.... #.... .....', 'Ґ'),
      drawn('smallGhe', '..... ...#. ####. #.... #.... #.... #.... .....', 'ґ'),
      drawn('capitalSoftSign', '#.... #.... #.... ####. #...# #...# ####. .....', 'Ь'),
    ],
  },
];

export const starterFor = (character: string) =>
  STARTER_SET.flatMap(({ glyphs }) => glyphs).find((glyph) => glyph.character === character);
