import { expect, test } from 'vitest';
import { TimeSlicer } from '../../../../extension/common/time-slicer';
import { historyAsVcd } from '../../../../extension/views/replay';
import { compile } from '../../../support/avr';
import { runFile } from '../../../support/firmware';
import { run } from '../../../support/run';

test.each([
  ['text that runs on', 0x28, 0x00, 'This is longer than sixteen', '16x2'],
  ['a third row', 0x28, 0x14, 'The third row', '20x4'],
  ['the third row of a 16x4', 0x28, 0x10, 'The third row', '16x4'],
  ['one-line mode', 0x20, 0x00, 'Only one line', '16x2'],
])('a program and its capture get the same module for %s', async (_, functionSet, address, text, module) => {
  const flags = [
    '-Os',
    '-std=gnu99',
    `-DFUNCTION_SET=${functionSet}`,
    `-DADDRESS=${address}`,
    `-DTEXT="${text}"`,
  ];
  const original = await runFile(compile('test/firmware/wiring-search/layout.c', { flags }));
  const vcd = await new TimeSlicer().finish(historyAsVcd(original.session));
  const bare = vcd.replace(/\$comment.*?\$end/gs, '');
  expect(bare).not.toContain(module);
  const captures = await Promise.all([vcd, bare].map((each) => run(each, { program: 'run.vcd' })));
  expect([original, ...captures].map((result) => result.module)).toEqual([module, module, module]);
});
