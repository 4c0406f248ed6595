import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../support/avr';
import { casesIn, expectCaseToHold, readCase } from '../support/cases';
import { commandLine } from '../support/lcdsim';

const FOLDER = '../shared/cases/set-up';
const { lcdsim, path } = commandLine();

test.each(casesIn(FOLDER).filter((name) => !name.startsWith('keypad-order.')))(
  '%s gives what its header says',
  (name) => expectCaseToHold(lcdsim, readCase(FOLDER, name)),
);

test('a square keypad that is scanned by hand passes its test', () => {
  cpSync(
    compile(`${FOLDER}/keypad-order.c`, { flags: ['-UF_CPU', '-Os', '-std=gnu99', '-gdwarf-4'] }),
    path('keypad-order.elf'),
  );
  cpSync(`${FOLDER}/keypad-order.test.lcd`, path('keypad-order.test.lcd'));
  expect(lcdsim('test', 'keypad-order.test.lcd').stdout).toMatch(/^PASS/);
});
