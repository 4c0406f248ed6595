import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildSketch, compile } from '../../../support/avr';
import { runFile } from '../../../support/firmware';
import { holds } from '../../../support/property';
import { runPython } from '../../../support/python';
import { respell, spellings } from '../../../support/respell';

/** Saves a text in a folder that is named after it, so that a later run finds its build in the cache. */
function saved(text, name) {
  const folder = `.cache/respelled/${createHash('sha1').update(text).digest('hex').slice(0, 10)}/program`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/${name}`, text);
  return folder;
}

const RUNNERS = {
  c: (text) => runFile(compile(`${saved(text, 'main.c')}/main.c`), { until: '500ms' }),
  sketch: (text) => runFile(buildSketch(saved(text, 'program.ino')), { until: '500ms' }),
  python: (text) => runPython(text, { unaided: true, until: '1.5s' }),
};

/** A fact's reason and a part's label may quote the source, so they are left out. */
const outcomeOf = ({ setup, parts, text, rules }) => ({
  setup: JSON.parse(JSON.stringify(setup, (key, value) => (key === 'because' ? undefined : value))),
  parts: parts.map(({ type, wiring, from }) => ({ type, wiring, from })),
  text,
  rules,
});

describe.each([
  ['gauge.c', 'c', ['Ready', 'Echo'], 'hc-sr04'],
  ['lock.ino', 'sketch', ['Locked', '-'], 'keypad'],
  ['weather.py', 'python', ['Ready', 'Warm', '', ''], 'dht22'],
])('%s', (file, language, rows, part) => {
  const text = readFileSync(`test/firmware/respelled/${file}`, 'utf8');
  const run = async (spelled) => outcomeOf(await RUNNERS[language](spelled));
  let original;
  const asWritten = () => (original ??= run(text));

  test('shows its screen, and has its part', async () => {
    expect(await asWritten()).toMatchObject({ text: rows });
    expect((await asWritten()).parts.map(({ type }) => type)).toContain(part);
  });

  test.each(['neutral', 'misleading'])(
    'runs the same with %s names, and other comments, macros and layout',
    (names) =>
      holds(
        fc.asyncProperty(fc.noShrink(spellings(names)), async (spelling) => {
          expect(await run(respell(text, language, spelling))).toEqual(await asWritten());
        }),
        1,
      ),
  );
});
