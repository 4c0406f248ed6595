import { expect, test } from 'vitest';
import { writeVcd } from '../support/capture-files';
import { debug } from '../support/debug';
import { FOUR_BIT, trafficOf } from '../support/traffic';

const program = '/captures/board.vcd';
const captureOf = async (body) => writeVcd(await trafficOf(`module 16x2\nbus 4\ninit\n${body}`, FOUR_BIT));

test('a capture is stepped through as a listing, both ways', async () => {
  const client = await debug(await captureOf('print "Hi there"'), { program, breakpoints: [11] });
  expect(await client.stop()).toBe('breakpoint at 11');
  const [{ source }] = await client.frames();
  const { content } = await client.request('source', { sourceReference: source.sourceReference });
  expect(content.split('\n')[10]).toMatch(/^data 0x69 +\/\/ +[\d.]+ ms {2}Write 'i'$/);
  expect([await client.go('next'), await client.watch('screen[0]')]).toEqual(['step at 12', '"Hi"']);
  expect([await client.go('stepBack'), await client.watch('screen[0]')]).toEqual(['breakpoint at 11', '"H"']);
});

test('a lost byte stops at its line of the listing', async () => {
  const client = await debug(await captureOf('home\npace manual\nwait 1ms\ndata "T"\nwait 5ms\ndata "e"'), {
    program,
  });
  expect(await client.stop()).toBe('exception at 11');
  expect(client.stopped.text).toMatch(/too early: Home on line 10/);
});

test('a statement in the console does not upset the rest of the capture', async () => {
  const client = await debug(await captureOf('print "Hi there"'), { program, breakpoints: [12] });
  await client.stop();
  await client.type('print "!!!"');
  expect([await client.go('continue'), await client.watch('screen[0]')]).toEqual(['end', '"Hi!!! there"']);
});
