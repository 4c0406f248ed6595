import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../support/avr';
import { runPython } from '../../support/python';
import { run } from '../../support/run';

const PRESSES = ['1', '+', '6'].map((key) => `press keypad "${key}"\nwait 20ms`).join('\n');

function runScan(defines) {
  const flags = ['-Os', '-std=gnu99', '-gdwarf-4', ...defines.split(' ').map((name) => `-D${name}`)];
  const files = { 'a.elf': readFileSync(compile('test/firmware/keypad/scans.c', { flags })) };
  return run(`program "a.elf"\nwait 200ms\n${PRESSES}`, { files });
}

const keypadOf = ({ source }) => source.board.inputs.parts.find(({ type }) => type === 'keypad');
const rowsOf = ({ controls }) => controls[0].rows.map((row) => row.map(({ key }) => key).join(''));

test.each([
  ['STAIRS', 'Code:1+6'],
  ['HIGH', 'Code:1+6'],
  ['COLUMNS', 'Code:1+6'],
  ['DIRECTION OUTSIDE', 'Code:1+6'],
  ['WAITS', 'Code:1+6'],
  ['WAITS OUTSIDE', 'Code:1+6'],
  ['MASKED COLUMNS', 'Code:**!'],
])('a scan with %s gets the labels that the program gives its keys', async (defines, shown) => {
  const { text, session } = await runScan(defines);
  expect(text[0]).toBe(shown);
  expect(rowsOf(keypadOf(session))).toEqual(['789/', '456x', '123-', 'C0=+']);
});

test('the pull-ups of a trial leave another input as it was', async () => {
  const { board } = (await runScan('OUTSIDE')).session.source;
  expect(['PC0', 'PC5'].map((pin) => board.level(board.pinout.find(pin)))).toEqual([true, false]);
});

test('rows that Python drives high show no key unpressed, and are labelled by what is printed', async () => {
  const { log, session } = await runPython(
    `from machine import Pin
from time import sleep_ms
outs = [Pin(n, Pin.OUT, value=0) for n in (10, 11, 12, 13)]
ins = [Pin(n, Pin.IN, Pin.PULL_DOWN) for n in (6, 7, 8, 9)]
while True:
    for a in range(4):
        outs[a].value(1)
        for b in range(4):
            if ins[b].value():
                print("123+456-789/.0=x"[4 * b + a])
        outs[a].value(0)
    sleep_ms(50)
`,
    { until: '300ms' },
  );
  expect(log).toEqual([]);
  expect(rowsOf(keypadOf(session))).toEqual(['123+', '456-', '789/', '.0=x']);
});
