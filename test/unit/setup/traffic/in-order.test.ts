import { expect, test } from 'vitest';
import { inferWiring } from '../../../../extension/setup/traffic/infer';
import { Survey } from '../../../../extension/setup/traffic/survey';

test('a set-up on eight lines in order outweighs unusual text', async () => {
  const [RS, E, DB0] = [0, 2, 3];
  // A driver that sets the address before every character makes bytes that seldom repeat.
  const text = Array.from('1)Qxz 2)KJW     3)MZI 4)VYQA >').flatMap((character, index) => [
    ...(index > 15 ? [0xc0 + index - 16] : []),
    0x100 | character.charCodeAt(0),
  ]);
  const survey = new Survey(11);
  let timeNs = 0;
  survey.change(0, 0);
  for (const symbol of [0x38, 0x0c, 0x01, 0x06, ...text]) {
    const levels = ((symbol >> 8) << RS) | ((symbol & 0xff) << DB0);
    survey.change((timeNs += symbol > 0xff ? 60_000 : 900_000), levels);
    survey.change((timeNs += 5000), levels | (1 << E));
    survey.change((timeNs += 5000), levels);
  }
  const found = await inferWiring(survey, () => Promise.resolve());
  expect(found.map(({ lines }) => lines)).toEqual([
    { rs: RS, e: E, d0: 3, d1: 4, d2: 5, d3: 6, d4: 7, d5: 8, d6: 9, d7: 10 },
  ]);
});

/** `strobes` are the levels of the lines at each pulse of `enable`. */
function surveyOf(strobes, enable) {
  const survey = new Survey(12);
  let timeNs = 0;
  survey.change(0, 0);
  for (const levels of strobes) {
    survey.change((timeNs += 60_000), levels);
    survey.change((timeNs += 1000), levels | (1 << enable));
    survey.change((timeNs += 1000), levels);
  }
  return survey;
}

const READING = 31;
const infer = async (survey) =>
  (await inferWiring(survey, () => Promise.resolve(), READING)).map(({ lines }) => lines);

test('the reset nibbles give the lines of a program that sends only glyphs', async () => {
  const lines = { rs: 3, e: 4, d4: 1, d5: 6, d6: 2, d7: 5 };
  const glyphs = Array.from({ length: 64 }, (_, row) => [0x40 + row, 0x100 | ((row * 11) & 0x1f)]).flat();
  const nibble = (rs, value) =>
    [lines.d4, lines.d5, lines.d6, lines.d7].reduce(
      (levels, line, bit) => levels | (((value >> bit) & 1) << line),
      rs << lines.rs,
    );
  const strobes = [0x33, 0x32, 0x28, 0x0c, 0x01, 0x06, ...glyphs].flatMap((symbol) =>
    [symbol >> 4, symbol].map((half) => nibble(symbol >> 8, half & 15)),
  );
  expect(await infer(surveyOf(strobes, lines.e))).toMatchObject([lines]);
});

test('of two lines that go high with the first text, the one beside E is RS', async () => {
  const [LAMP, RS, E] = [0, 9, 10];
  const text = Array.from('Temperature is rising', (character) => 0x100 | character.charCodeAt(0));
  const strobes = [0x38, 0x0c, 0x01, 0x06, ...text].map(
    (symbol) => ((symbol >> 8) * ((1 << LAMP) | (1 << RS))) | ((symbol & 0xff) << 1),
  );
  expect(await infer(surveyOf(strobes, E))).toMatchObject([{ rs: RS, e: E, d0: 1, d7: 8 }]);
});

test('a set-up with no text gives eight lines in order, and leaves RS open', async () => {
  const E = 10;
  // Function Set, Display On, Clear and Entry Mode, from table 6 of the HD44780U's datasheet.
  const found = await infer(surveyOf([0x38, 0x0f, 0x01, 0x06], E));
  expect(found).toMatchObject([{ e: E, d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7 }]);
  expect(found[0].rs).toBeUndefined();
  expect(await infer(surveyOf([0x01, 0x02, 0x04, 0x08, 0x10, 0x20], E))).toEqual([]);
});
