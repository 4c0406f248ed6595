import { expect, test } from 'vitest';
import { findWord } from '../../../extension/common/find-word';
import { readErrors } from '../../../extension/project/build-error';
import { compilerSuggestion } from '../../../extension/project/compiler-suggestion';
import { loadProgram } from '../../../extension/script/program';

test.each([
  ['prnt "prnt"', 'print "prnt"'],
  ['delay 5ms', 'wait 5ms'],
  ['display onn', 'display on'],
  ['pins db9=1', 'pins DB=1'],
  ['let count = 1\nprint "cont", count, cont', 'print "cont", count, count'],
  ['print hexx(1)', 'print hex(1)'],
  ['proc greet() { }\ngreat()', 'greet()'],
  ['module 16y2', 'module 16x2'],
  ['program "clok.elf" clok=8MHz', 'program "clok.elf" clock=8MHz'],
  ['program "a.elf"\npart dht22 dta=2', 'part dht22 data=2'],
  ['program "a.elf"\npart dht22 data=2\nset dht22.humidty = 1', 'set dht22.humidity = 1'],
])('the suggestion for %j gives %j', async (text, mended) => {
  const [{ at, suggestion }] = (await loadProgram('a.lcd', async () => text)).problems;
  const line = text.split('\n')[at.line - 1];
  const start = findWord(line, suggestion.written, at.column - 1);
  expect(line.slice(0, start) + suggestion.meant + line.slice(start + suggestion.written.length)).toBe(
    mended,
  );
});

test.each([
  ['‘countr’ undeclared (first use in this function); did you mean ‘counter’?', 'countr', 'counter'],
  ['‘struct A’ has no member named ‘widht’; did you mean ‘width’?', 'widht', 'width'],
  ["no member named 'prnt' in 'LiquidCrystal'; did you mean 'print'?", 'prnt', 'print'],
  [
    "'digitalWirte' was not declared in this scope\n   digitalWirte(1, 1);\n   ^~~~\na.ino:3:3: note: suggested alternative: 'digitalWrite'",
    'digitalWirte',
    'digitalWrite',
  ],
])("a compiler's suggestion is read from %j", (printed, written, meant) => {
  const [{ message }] = readErrors(`a.ino:3:3: error: ${printed}`, '/');
  expect(compilerSuggestion(message)).toEqual({ written, meant });
});

test('a question that proposes no name has no suggestion', () => {
  expect(compilerSuggestion("'p' is a pointer; did you mean to use '->'?")).toBeUndefined();
});
