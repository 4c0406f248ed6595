import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds } from '../../support/property';
import { finish, move, run } from '../../support/run';

const byte = fc.integer({ min: 0, max: 0xff });
const statement = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.stringMatching(/^[A-C ]{1,24}$/, { size: 'medium' }).map((text) => `data "${text}"`),
  },
  { weight: 2, arbitrary: fc.integer({ min: 0x80, max: 0xe7 }).map((address) => `cmd ${address}`) },
  byte.map((value) => `cmd ${value}`),
  byte.map((value) => `data ${value}`),
  fc.constantFrom(
    ...['data 0', 'data 0xD0, 0x96', 'clear', 'cmd 0x04', 'cmd 0x06', 'cmd 0x07', 'cmd 0x08', 'cmd 0x18'],
    ...['wait 200ms', 'read data', 'ac = 18', 'shift = 3', 'shift = 0', 'twoLines = 0'],
    ...['increment = 0', 'entryShift = 1', 'displayOn = 0', 'displayOn = 1'],
  ),
);

test('text gets the same findings when it is replayed from the start', () =>
  holds(
    fc.asyncProperty(
      fc.constantFrom('8x1', '16x1', '16x2', '16x4', '20x4', '40x2', '40x4'),
      fc.constantFrom(4, 8),
      fc.array(statement, { maxLength: 12, size: 'max' }),
      async (module, bus, statements) => {
        const script = [`module ${module}`, `bus ${bus}`, 'init', ...statements].join('\n');
        const { session, findings } = await run(script);
        move(session, 'reverse');
        expect(finish(session).findings).toEqual(findings);
      },
    ),
    300,
  ));

test.each([
  ['ac = 19', 'row-overflow'],
  ['shift = 20', 'row-overflow'],
  ['displayOn = 0', 'display-off'],
])('text that goes on after `%s` is judged by the edited register', async (edit, rule) => {
  expect((await run(`module 20x4\ninit\ndata "ab"\n${edit}\ndata "cd"`)).rules).toEqual([rule]);
});

test.each([
  ['covers an undefined glyph that has been seen', 'at 2, 0\ndata 0\nwait 200ms\nhome', 'undefined-glyph'],
  ['passes the end of a line in the middle of a shifted row', 'shift = 30\nac = 0x66', 'row-overflow'],
])('text that %s is reported', async (_, before, rule) => {
  expect((await run(`module 20x4\ninit\n${before}\ndata "abc"`)).rules).toEqual([rule]);
});
