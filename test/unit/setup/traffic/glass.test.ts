import { expect, test } from 'vitest';
import { holdsCyrillic, readsAsCyrillic } from '../../../../extension/setup/traffic/guess-rom';
import { SizeGuess } from '../../../../extension/setup/traffic/guess-size';
import { finish, open } from '../../../support/run';

// The codes are from the ROM charts of Winstar's and Hitachi's sheets.
test.each([
  ['Привет мир', '\xA8p\xB8\xB3e\xBF \xBC\xB8p', true],
  ['Температура 21°', 'Te\xBC\xBEepa\xBFypa 21\xEF', true],
  ['Привет in UTF-8', '\xD0\x9F\xD1\x80\xD0\xB8\xD0\xB2\xD0\xB5\xD1\x82', true],
  ['a degree sign and an arrow', 'Room 21.5\xDFC \x7E ok', false],
  ['a degree sign in UTF-8', 'Temp\xC2\xB0C', false],
  ['katakana', '\xBA\xDD\xC6\xC1\xCA \xBE\xB6\xB2', false],
  ['German', 'W\xE1rme Stra\xE2e 5\xE4A', false],
  [
    'the whole font',
    Array.from({ length: 96 }, (_, code) => String.fromCharCode(0xa0 + code)).join(''),
    false,
  ],
])('%s', (_, codes, cyrillic) => {
  expect(readsAsCyrillic(codes)).toBe(cyrillic);
});

test("a Cyrillic string is found among a program's bytes", () => {
  const bytes = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
  expect(['\x0C\x94\0\xA8p\xB8\xB3e\xBF\0', '\x0C\x94\0Hello\0'].map(bytes).map(holdsCyrillic)).toEqual([
    true,
    false,
  ]);
});

test.each([
  ['text that runs on', 'data "This line is longer than sixteen"', undefined],
  ['text that waits to scroll in', 'cmd 0x91\ndata "soon"\ncmd 0x18', undefined],
  ['a third row', 'cmd 0x94\ndata "third"', '20x4'],
  ['the middle of a fourth row', 'cmd 0xD9\ndata "fourth"', '20x4'],
  ['a value in column 18', 'cmd 0x92\ndata "21"', '20x4'],
  ['a rule of twenty', 'data "--------------------"', '20x4'],
  ['the third row of a 16x4', 'cmd 0x90\ndata "third row"', '16x4'],
])('the glass for %s', async (_, script, name) => {
  const session = await open(`module 40x2\ninit\n${script}`);
  const guess = new SizeGuess();
  session.display.strobeWatchers.push({ strobed: guess.add });
  finish(session);
  expect(guess.size?.name).toBe(name);
});
