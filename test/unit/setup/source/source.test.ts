import fc from 'fast-check';
import { expect, test } from 'vitest';
import { atOnce } from '../../../../extension/common/time-slicer';
import { readEvidence } from '../../../../extension/setup/source/source';
import { holds } from '../../../support/property';

const read = (text, { header = '', debug = undefined } = {}) =>
  atOnce(
    readEvidence({ symbols: [], debug }, [
      { file: '/p/pins.h', text: header },
      { file: '/p/a.ino', text },
    ]),
  );
const callsOf = (...args) =>
  read(...args).calls.map(({ callee, object = '', args }) => `${object} ${callee}(${args.join()})`.trim());

test('macros, constants, enumerators and arrays are resolved', () => {
  const { constants } = read(`
    #define BASE (1 << 2) // four
    #define KIND DHT22
    #define HZ 8e6
    #define LONG 0x10 + \\
      010
    const int rs = BASE * 3, en = (uint8_t)23 / 2;
    enum { FIRST = 5, SECOND };
    byte rowPins[2] = {rs, A0};
    const char keys[2][2] PROGMEM = {{'1', ','}, {'*', '#'},};
    void loop() { int count = 3; }`);
  expect(Object.fromEntries(constants)).toEqual({
    BASE: '4',
    KIND: 'DHT22',
    HZ: '8000000',
    LONG: '24',
    rs: '12',
    en: '11',
    FIRST: '5',
    SECOND: '6',
    rowPins: ['12', 'A0'],
    keys: ["'1'", "','", "'*'", "'#'"],
  });
});

test('objects and calls are found, and functions, comments and strings are not', () =>
  expect(
    callsOf(
      `#include "pins.h"
      DHT dht(PIN, DHT11); RTC_DS1307 rtc; Encoder knob{2, 3};
      Keypad pad = Keypad(keys, 4);
      String describe(int value); void show(Mode);
      // Lcd old(1, 2);
      void setup() { lcd = new Lcd(0x27); lcd->begin(16, 2); /* lcd.begin(20, 4); */ puts("// x(1)"); if (a) wait(); }`,
      { header: '#define PIN A1' },
    ),
  ).toEqual([
    'dht DHT(A1,DHT11)',
    'rtc RTC_DS1307()',
    'knob Encoder(2,3)',
    'pad Keypad(keys,4)',
    'lcd Lcd(39)',
    'lcd begin(16,2)',
    'puts("// x(1)")',
    'wait()',
  ]));

test('dead branches are left out', () =>
  expect(
    callsOf(
      '#define BIG 2\n#if 0\na();\n#elif BIG > 1 && defined(BIG)\nb();\n#else\nc();\n#endif\n#ifndef BIG\nd();\n#endif',
    ),
  ).toEqual(['b()']));

test('a macro that depends on the command line is not known, and a default gives way', () => {
  const text =
    '#ifdef BIG\n#define W 20\n#else\n#define W 16\n#endif\n#define F_CPU 8000000UL\n#include "pins.h"';
  const { constants } = read(text, { header: '#ifndef F_CPU\n#define F_CPU 1000000\n#endif' });
  expect(Object.fromEntries(constants)).toEqual({ F_CPU: '8000000' });
});

test('the line table tells which branch was built', () => {
  const text = '/* two\nlines */\n#ifdef A\na();\n#elif B\nb();\n#else\nc();\n#endif';
  const debug = { lines: [{ file: 'C:\\old\\a.ino', line: 6 }], functions: [], globals: [] };
  expect(callsOf(text)).toEqual(['a()', 'b()', 'c()']);
  expect(callsOf(text, { debug })).toEqual(['b()']);
});

test('a header counts only if it may have been included', () => {
  const header = 'Keypad pad(1);';
  const debug = { lines: [], functions: [], globals: [] };
  expect(callsOf('#if 0\n#include "pins.h"\n#endif', { header })).toEqual([]);
  expect(callsOf('#if A\n#include "pins.h"\n#endif', { header })).toEqual(['pad Keypad(1)']);
  expect(callsOf('#if A\n#include "pins.h"\n#endif', { header, debug })).toEqual([]);
});

test.each([
  '(',
  'f(',
  '{',
  '-',
  '"',
  "'",
  '/*',
  '#if A\n',
  'a\\\n',
  'int a = ',
  '#define A A A\n',
  'enum {',
  'a,',
])('a long run of %j comes to an end', (piece) =>
  expect(read(`#define LAST 1\n${piece.repeat(10_000)}`).constants.get('LAST')).toBe('1'),
);

test('line ends make no difference to any text', () => {
  const pieces =
    '#if |#else|#endif|#define |A |B|1|(|)|{|}|[|]|,|;|=|\n|\n|\\|"|/*|*/|//|int |enum |Lcd |.'.split('|');
  holds(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 60, size: 'max' }), (parts) => {
      expect(read(parts.join('').replaceAll('\n', '\r\n'))).toEqual(read(parts.join('')));
    }),
    500,
  );
});
