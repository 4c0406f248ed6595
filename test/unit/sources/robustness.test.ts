import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../extension/common/input-error';
import { joinPath, pathKey } from '../../../extension/common/paths';
import { isGlyphMessage, isViewMessage } from '../../../extension/editor/view-messages';
import { MAX_SCRIPT_BYTES } from '../../../extension/common/files';
import { reportOf } from '../../../extension/views/report';
import { holds } from '../../support/property';
import { failure, open, run } from '../../support/run';

describe('a script gives the same result', () => {
  const SCRIPT = '// Ёлка\ninit\nwait 40 µs\nprint "Ёж и йод é"\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['with a byte-order mark', Buffer.from(`\uFEFF${SCRIPT}`)],
    ['as UTF-16', utf16(`\uFEFF${SCRIPT}`)],
    ['as big-endian UTF-16', utf16(`\uFEFF${SCRIPT}`).swap16()],
    ['as UTF-16 with no mark', utf16(SCRIPT)],
    ['with CRLF', SCRIPT.replaceAll('\n', '\r\n')],
    ['with CR', SCRIPT.replaceAll('\n', '\r')],
    ['with decomposed accents', SCRIPT.normalize('NFD')],
    ['with no-break spaces', SCRIPT.replaceAll(' ', '\u00A0')],
    ['with the Greek mu', SCRIPT.replace('\u00B5', '\u03BC')],
    [
      'with a legacy code page in a comment',
      Buffer.concat([Buffer.from('// \xA8\xEB\n', 'latin1'), Buffer.from(SCRIPT)]),
    ],
  ])('%s', async (_, content) => {
    const { codes, timeNs } = await run(SCRIPT);
    expect(codes[0].slice(0, 10)).toEqual([0xa2, 0xb6, 0x20, 0xb8, 0x20, 0xb9, 0x6f, 0xe3, 0x20, 0xea]);
    expect(await run(content)).toMatchObject({ codes, timeNs });
  });
});

test.each([
  ['init\nprint "\xCF\xF0\xE8"', '2:8: This text is not UTF-8, so the file is in a legacy code page'],
  ['wait 40\xB5s', 'legacy code page'],
])('a legacy code page in %j is named', async (text, message) => {
  expect(await failure(Buffer.from(text, 'latin1'))).toContain(message);
});

test('a script past the size limit is refused unread', async () => {
  expect(await failure(new Uint8Array(MAX_SCRIPT_BYTES + 1))).toContain(
    'the limit for such a file is 16 MiB',
  );
});

test('past the limit on findings, an error is still not missed', async () => {
  const { rules, notes } = await run(`module 16x2\ninit\n${'home\ndata "1°"\n'.repeat(1100)}home\nexpect 0`);
  expect([rules.filter((rule) => rule === 'utf8-bytes').length, rules.at(-1), notes]).toEqual([
    1000,
    'expect-failed',
    [expect.stringContaining('first 1000 findings')],
  ]);
});

test.each([
  ['C:\\Мои файлы\\a', '..\\b.lcd', 'C:\\Мои файлы\\b.lcd'],
  ['/home/я', '/etc/../b.lcd', '/b.lcd'],
  ['', '../b.lcd', '../b.lcd'],
  ['/', 'b.lcd', '/b.lcd'],
  ['/', '..', '/'],
  ['vscode-vfs://host/my%20repo', 'a b/c.lcd', 'vscode-vfs://host/my%20repo/a b/c.lcd'],
])('from %s, %s is %s', (folder, relative, path) => expect(joinPath(folder, relative)).toBe(path));

test('two spellings of one file have one key', () => {
  expect(pathKey('C:\\Dir\\Й.lcd')).toBe(pathKey('c:/dir/и\u0306.lcd'));
  expect(pathKey('vscode-vfs://host/a%20b/c.lcd')).toBe(pathKey('vscode-vfs://host/a b/c.lcd'));
  expect(pathKey('/a/B.lcd')).not.toBe(pathKey('/a/b.lcd'));
});

test('a mutated script runs or is refused with a place, and never crashes', async () => {
  const samples = readdirSync('examples', { recursive: true })
    .filter((name) => name.endsWith('.lcd'))
    .map((name) => readFileSync(`examples/${name}`, 'utf8'));
  const words = [
    ...new Set(samples.join(' ').split(/\s+/)),
    ...'{ } ( ) [ ] " \' \\ /* */ , . = - \n e2. ddram[ read 1e99 0.5 ⓪ 😀 return include'.split(' '),
  ];
  const mutation = fc.record({
    at: fc.nat(1000),
    cut: fc.nat(12),
    text: fc.oneof(fc.constantFrom(...words), fc.string({ unit: 'binary', maxLength: 3 })),
  });
  await holds(
    fc.asyncProperty(
      fc.constantFrom(...samples),
      fc.array(mutation, { minLength: 1, maxLength: 4 }),
      async (sample, mutations) => {
        const script = mutations.reduce(
          (text, { at, cut, text: added }) =>
            text.slice(0, at % text.length) + added + text.slice((at % text.length) + cut),
          sample,
        );
        const session = await open(script).catch(
          (error) =>
            void expect([error instanceof InputError, error.place?.line > 0], String(error.stack)).toEqual([
              true,
              true,
            ]),
        );
        if (!session) return;
        session.run(session.goal('continue'), {
          untilNs: Infinity,
          isOver: () => session.source.position > 3000,
        });
        expect(reportOf(session).timeNs).toBeGreaterThanOrEqual(0);
      },
    ),
    400,
  );
});

test('a malformed message from a webview is never let through', async () => {
  const types = [
    'draw',
    'add',
    'seek',
    'drawCgram',
    'goToWrite',
    'setPreferences',
    'getBusPage',
    'setInput',
    'explain',
    'constructor',
  ];
  await holds(
    fc.property(fc.constantFrom(...types), fc.anything(), (type, junk) => {
      const message = {
        type,
        changes: [junk],
        glyphs: [junk],
        position: [junk],
        place: junk,
        preferences: junk,
        count: [junk],
        change: junk,
        rule: junk,
      };
      expect([message, junk].some((each) => isViewMessage(each) || isGlyphMessage(each))).toBe(false);
    }),
  );
  expect(isViewMessage({ type: 'seek', timeNs: 3, settled: true })).toBe(true);
});
