import { expect, test } from 'vitest';
import { sourceLinesOf } from '../../../extension/machine/checks/source-lines';

const parse = async (text, line = 1) =>
  (await sourceLinesOf(new Map([['main.c', text]])))({ file: 'main.c', line });

test.each([
  ['if (start(&unit) != OK) {', 'start'],
  ['} else if (OK != start()) fail();', 'start'],
  ['if (send(&bus, address,\r\n  buffer) != OK)\r\n{', 'send'],
  ['if (status != OK) fail();', undefined],
  ['if (count > limit()) {', undefined],
])('the call that %j tests is %s', async (text, callee) => {
  expect((await parse(text)).condition).toEqual({ callee });
});

test('comments and strings hold no names, calls or conditions', async () => {
  expect(await parse('show("lcd(1)"); // if (delay(500))\nnext();')).toEqual({
    names: ['show'],
    comments: ['// if (delay(500))'],
    calls: [{ callee: 'show', arguments: [{ text: '"lcd(1)"', names: [] }], isStatement: true }],
  });
});

test.each([
  ['((void (*)(void))0)();', ['((void (*)(void))0)']],
  ['ISR(INT0_vect) { lcd.print(x); delay(500); }', ['lcd.print', 'delay']],
  ['case 1: lcd_puts((char *)text); break;', ['lcd_puts']],
])('the calls in %j are found', async (text, callees) => {
  expect((await parse(text)).calls.map(({ callee }) => callee)).toEqual(callees);
});

test.each([0, 2])('line %i of a file of one line is not at hand', async (line) => {
  expect(await parse('f();', line)).toBeUndefined();
});
