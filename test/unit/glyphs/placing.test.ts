import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { findGlyphs } from '../../../extension/glyphs/find';
import { planDeclaration, planDeclarationAfter, planUpload } from '../../../extension/glyphs/writing/plan';
import { parseScript } from '../../../extension/script/parser';
import { applied, HEART, targetOf } from '../../support/glyph-writing';
import { holds } from '../../support/property';

const SAMPLES = {
  'sketch.ino': `// A sketch.
#include <LiquidCrystal.h>
#define TWICE(x) \\
  ((x) * 2)
#ifdef WIDE
const int columns = 20;
#else
const int columns = 16;
#endif
LiquidCrystal screen(12, 11,
                     5, 4, 3, 2);
/* Two lines
   of comment. */
struct Point
{
  int x;
}
;
int pins[] = {
1, 2,
};
template <class T>
T same(T value) { return value; }

void show(int n)
{
  byte bell[8] = {0b00100, 0b01110, 0b01110, 0b01110, 0b11111, 0b00000, 0b00100, 0b00000};
  switch (n) {
    case 0:
      screen.print("a");
      break;
    default:
      screen.createChar(0, bell);
  }
  if (n)
    screen.print("b");
  else
    screen.print("c");
  screen.print("d"); /* and
  on */
}
void setup() { screen.begin(columns, 2); show(1); }`,
  'main.cpp': `#include "LiquidCrystal.h"
namespace ui {
LiquidCrystal *lcd;
}
using namespace ui;
int main() {
  if (lcd)
    lcd->begin(16, 2);
  do
    lcd->print("a");
  while (lcd);
}
`,
  'plain.c': `typedef struct {
  int a;
} pair;
static
int
twice(int a)
{
  return a * 2;
}
const char *text = "one"
"two";
int old(a)
int a;
{
  return a;
}
`,
  'guarded.h': `/* A header. */
#ifndef GUARDED_H
#define GUARDED_H
#if 0
int unused;
#endif
#ifdef __cplusplus
extern "C" {
#endif
int twice(int a);
#ifdef __cplusplus
}
#endif
#endif
`,
  'main.py': `#!/usr/bin/env python3
"""A program
of two lines."""
from __future__ import annotations
from machine_i2c_lcd import I2cLcd
PINS = [
1,
    2]
total = 1 + \\
2
TEXT = '''
a
'''

@staticmethod
def setup(lcd):
    lcd.clear()
# A stray comment.
    if total: lcd.putstr("a")
    lcd.putstr(
        "b")

class Menu:
\tbell = bytearray([0b00100, 0b01110, 0b01110, 0b01110, 0b11111, 0b00000, 0b00100, 0b00000])
\tdef draw(self): pass
try:
    lcd = I2cLcd(None, 39, 2, 16); total = 2
except OSError:
    raise

else:
    lcd.clear()
while True:
    lcd.putstr("c")`,
  'menu.lcd': `/* Two
   lines. */
glyph dash {
  #####
}
proc show(n) {
  print n
}
init
if 1 {
  show(1)
} else {
  show(2)
}
print "a" /* and
on */
repeat {
  wait 1s
}`,
};

const folder = mkdtempSync(join(tmpdir(), 'glyph-places-'));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(
  join(folder, 'LiquidCrystal.h'),
  `#include <stdint.h>
struct LiquidCrystal {
  LiquidCrystal(int, int, int, int, int, int);
  void begin(int, int), print(const char *), setCursor(int, int), createChar(uint8_t, uint8_t[]);
  void write(uint8_t), write(const char *);
};`,
);

/** Compiles all the texts with one start of the tool, which throws at a mistake. */
function compileAll(path, texts) {
  if (path.endsWith('.lcd'))
    return texts.forEach((text) => expect(parseScript(text, path).problems).toEqual([]));
  if (path.endsWith('.py')) {
    const program = 'import json, sys\nfor text in json.load(sys.stdin): compile(text, "main.py", "exec")';
    return void execFileSync('python3', ['-c', program], { input: JSON.stringify(texts) });
  }
  const files = texts.map((text, index) => {
    writeFileSync(join(folder, `${index}-${path}`), text);
    return `${index}-${path}`;
  });
  const language = /\.[ch]$/.test(path) ? 'c' : 'c++';
  const flags = ['-fsyntax-only', '-I.', '-Dbyte=uint8_t', '-x', language];
  // A header is compiled twice over, as its guard allows.
  const twice = (file) => execFileSync('avr-gcc', [...flags, '-include', file, file], { cwd: folder });
  if (path.endsWith('.h')) files.forEach(twice);
  else execFileSync('avr-gcc', [...flags, ...files], { cwd: folder });
}

/** Every text that New glyph and the editor's Add can make of a file, each with the new glyph's offset. */
async function everyResult(path, text) {
  const target = await targetOf(path, text);
  const plans = findGlyphs(text, target.language, { path }).map((last) =>
    planDeclarationAfter(target, [HEART, HEART], last),
  );
  for (let cursor = 0; cursor <= text.length; cursor++)
    plans.push(planDeclaration(target, [HEART], cursor), planUpload(target, HEART, { cursor, show: true }));
  const results = plans.filter((plan) => typeof plan !== 'string');
  return new Map(results.map((plan) => [applied(text, plan), plan.offset]));
}

function expectFound(path, language, results) {
  for (const [text, offset] of results)
    expect(
      findGlyphs(text, language, { path }).find(({ end }) => end >= offset),
      text,
    ).toMatchObject(HEART);
}

test.each(Object.keys(SAMPLES))('%s compiles and has the glyph, wherever the cursor is', async (path) => {
  const results = await everyResult(path, SAMPLES[path]);
  compileAll(path, [...results.keys()]);
  expectFound(path, (await targetOf(path, '')).language, results);
  expect(results.size).toBeGreaterThan(1);
});

test.each(['sketch.ino', 'main.py', 'menu.lcd'])(
  '%s gets the same lines with Windows line ends',
  async (path) => {
    const windows = (text) => text.replaceAll('\n', '\r\n');
    const plain = [...(await everyResult(path, SAMPLES[path])).keys()];
    const results = await everyResult(path, windows(SAMPLES[path]));
    expect([...results.keys()].sort()).toEqual(plain.map(windows).sort());
  },
);

test('in Rust a glyph goes after the inner attributes, and never between an attribute and its item', async () => {
  const opening = '//! A program.\n#![no_std]\nuse core::fmt;\n';
  const item = '/// The start.\n#[entry]\nfn main()\n{\n    let a = [\n1];\n}\n';
  const results = await everyResult('main.rs', opening + item);
  expect(results.size).toBe(2);
  for (const text of results.keys())
    expect([text.startsWith(opening), text.includes(item)]).toEqual([true, true]);
});

test.each([
  ['a.py', 'import time\n\ndef setup(lcd):', /^import time\n\nheart = .*\]\)\n\ndef setup\(lcd\):$/s],
  ['a.c', 'int a;\n\n// Starts.\nvoid f()\n', /^int a;\n\nconst .*\};\n\n\/\/ Starts.\nvoid f\(\)\n$/s],
  ['a.lcd', 'init\nrepeat {\n', /^init\n\nglyph heart \{.*\}\n\nrepeat \{\n$/s],
])('in %s a glyph goes above what is still being typed', async (path, text, expected) => {
  expect(applied(text, planDeclaration(await targetOf(path, text), [HEART], text.length))).toMatch(expected);
});

test('a glyph takes no name that another tab of the sketch has', async () => {
  const target = await targetOf('a.ino', '', { 'b.ino': 'int heart;' });
  expect(planDeclaration(target, [HEART], 0).name).toBe('heart2');
});

test('a file with any piece cut out loses none of its text, and gets a glyph that is found', async () => {
  const offset = fc.nat(900);
  await holds(
    fc.asyncProperty(
      fc.constantFrom(...Object.keys(SAMPLES)),
      offset,
      fc.nat(30),
      offset,
      async (path, at, length, cursor) => {
        const text = SAMPLES[path].slice(0, at) + SAMPLES[path].slice(at + length);
        const target = await targetOf(path, text);
        const request = { cursor: Math.min(cursor, text.length), show: true };
        const upload = planUpload(target, HEART, request);
        const plan = typeof upload === 'string' ? planDeclaration(target, [HEART], request.cursor) : upload;
        expect(plan.changes.every(({ start, end }) => start === end)).toBe(true);
        expectFound(path, target.language, [[applied(text, plan), plan.offset]]);
      },
    ),
    300,
  );
});
