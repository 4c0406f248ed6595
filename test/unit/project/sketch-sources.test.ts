import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prerequisitesIn } from '../../../extension/project/changed-sources';
import { forCompiler } from '../../../extension/project/sketch-encoding';
import { holds } from '../../support/property';

test('any text reaches the compiler as plain UTF-8, however it was saved', () => {
  holds(
    fc.property(fc.string({ unit: 'grapheme' }), (rest) => {
      const text = `//${rest}\r\n`;
      const wide = () => Buffer.from(`\ufeff${text}`, 'utf16le');
      for (const saved of [
        Buffer.from(text),
        Buffer.from(`\ufeff${text}`),
        wide(),
        wide().swap16(),
        wide().subarray(2),
      ])
        expect(Buffer.from(forCompiler(saved))).toEqual(Buffer.from(text));
    }),
  );
});

test('text in a code page keeps its bytes, since they are what the display gets', () => {
  const bytes = Uint8Array.of(0x22, 0xb0, 0x43, 0x22);
  expect(forCompiler(bytes)).toBe(bytes);
});

test.each([
  ['/o/a.o: /l/a.cpp \\\n /my\\ lib/\\#1$$.h\n', ['/l/a.cpp', '/my lib/#1$.h']],
  ['C:\\o\\a.o: \\\r\n C:\\My\\ Lib\\a.cpp C:\\b.h\r\n\r\nC:\\b.h:\r\n', ['C:\\My Lib\\a.cpp', 'C:\\b.h']],
  ['', []],
])('the rule %j depends on %j', (rule, files) => expect(prerequisitesIn(rule)).toEqual(files));
