import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { movedLine } from '../../extension/debug/moved-line';
import { buildSketch } from '../support/avr';
import { debug, paused } from '../support/debug';
import { files, HELLO_PINS, sketchOf } from '../support/firmware';
import { holds } from '../support/property';
import { memoryFiles } from '../support/run';

const COUNTER = 'init\nrepeat as i {\nat 0, 0\nprint "old ", i\nwait 100ms\n}';

async function counterAtTurn3() {
  const texts = { '/a.lcd': COUNTER };
  const breakpoints = [{ line: 5, condition: 'i >= 3' }];
  return { texts, client: await paused('', { program: '/a.lcd', disk: memoryFiles(texts), breakpoints }) };
}

test('a paused script comes back at the same turn of its line, which has moved', async () => {
  const { texts, client } = await counterAtTurn3();
  texts['/a.lcd'] = `// A comment\n${COUNTER.replace('old', 'a longer text')}`;
  expect(await client.go('reload')).toBe('breakpoint at 6');
  expect(await client.watch('screen[0]')).toBe('"a longer text 3"');
  expect(await client.go('stepBack')).toMatch(/ at 5$/);
});

test('a text that does not load leaves the run as it was', async () => {
  const { texts, client } = await counterAtTurn3();
  texts['/a.lcd'] = COUNTER.replace('print', 'prnt');
  await expect(client.request('reload')).rejects.toThrow("'prnt' is not a statement");
  expect(client.output.at(-1)).toContain("'prnt' is not a statement");
  expect([await client.go('continue'), await client.watch('screen[0]')]).toEqual([
    'breakpoint at 5',
    '"old 4"',
  ]);
});

test('a line that now fails on the way stops the run there', async () => {
  const { texts, client } = await counterAtTurn3();
  texts['/a.lcd'] = COUNTER.replace('init', 'init\nat 0, 9');
  expect(await client.go('reload')).toBe('exception at 2');
});

test('once that line is mended, the run is back where it was paused', async () => {
  const { texts, client } = await counterAtTurn3();
  for (const [row, stop] of [
    [9, 'exception at 2'],
    [8, 'exception at 2'],
    [1, 'breakpoint at 6'],
  ]) {
    texts['/a.lcd'] = COUNTER.replace('init', `init\nat 0, ${row}`);
    expect([await client.go('reload'), client.stopped.preserveFocusHint]).toEqual([stop, true]);
  }
  expect(await client.watch('screen[0]')).toBe('"old 3"');
});

test('a finding stops each new build until it is mended, and then the run goes on', async () => {
  const script = (wait) =>
    `init\nwait 5ms\npace manual\nclear\nwait ${wait}\nprint "A"\npace auto\nprint "B"`;
  const texts = { '/a.lcd': script('1us') };
  const client = await paused('', { program: '/a.lcd', disk: memoryFiles(texts) });
  for (const wait of ['0us', '100us']) {
    texts['/a.lcd'] = script(wait);
    expect(await client.go('reload')).toMatch(/^exception/);
  }
  texts['/a.lcd'] = script('3ms');
  expect([await client.go('reload'), await client.watch('screen[0]')]).toEqual(['end', '"AB"']);
});

test('a script that now ends sooner is left before its end', async () => {
  const { texts, client } = await counterAtTurn3();
  texts['/a.lcd'] = 'init\nprint "short"\nhome';
  expect(await client.go('reload')).toBe('pause at 3');
  expect(await client.watch('screen[0]')).toBe('"short"');
});

test('of two reloads at once the later one counts, and a free run goes on', async () => {
  const texts = { '/a.lcd': COUNTER };
  const client = await debug('', { program: '/a.lcd', disk: memoryFiles(texts), speed: 1 });
  await vi.waitFor(() => expect(client.adapter.session.display.state.timeNs).toBeGreaterThan(2e8));
  texts['/a.lcd'] = COUNTER.replace('old', 'new');
  expect(await Promise.all([client.request('reload'), client.request('reload')])).toEqual([
    { reloaded: false },
    { reloaded: true },
  ]);
  expect(client.adapter.player.status).toBe('running');
  expect(await client.watch('screen[0]')).toMatch(/^"new [1-9]/);
});

const menu = sketchOf('menu');
// A fixed place, since the cache of builds goes by path.
const FOLDER = resolve('.cache/live/menu');
afterAll(() => rmSync(FOLDER, { recursive: true, force: true }));

test('a new build is given the same presses, and stands at the same turn', async () => {
  const [sketch, program] = [`${FOLDER}/menu.ino`, `${FOLDER}.elf`];
  mkdirSync(FOLDER, { recursive: true });
  cpSync(menu.folder, FOLDER, { recursive: true });
  copyFileSync(buildSketch(FOLDER), program);
  onTestFinished(() => rmSync(program));
  const line = menu.lineOf('turns++');
  const breakWhen = (client, condition) => client.breakAt(sketch, [{ line, condition }]);
  const prepare = (client) => breakWhen(client, 'turns == 2');
  const client = await paused('', { program, disk: files, pins: HELLO_PINS, prepare });
  for (const turn of [4, 6]) {
    client.adapter.session.input({ name: 'D7', pressed: true }, true);
    await client.breakAt(sketch, [menu.lineOf('while (')]);
    await client.go('continue');
    client.adapter.session.input({ name: 'D7', pressed: false }, true);
    await breakWhen(client, `turns == ${turn}`);
    await client.go('continue');
  }
  const screen = async () => [await client.watch('screen[0]'), await client.watch('screen[1]')];
  expect(await screen()).toEqual(['"Page 2"', '"Turn 6"']);

  writeFileSync(sketch, readFileSync(sketch, 'utf8').replace('"Page "', '"Longer item "'));
  copyFileSync(buildSketch(FOLDER), program);
  expect(await client.go('reload')).toBe(`breakpoint at ${line}`);
  expect(await screen()).toEqual(['"Longer item 2"', '"Turn 6"']);
});

test('a line keeps its text when lines are added before and after it', () => {
  const lines = (prefix) => fc.array(fc.nat(3).map((number) => `${prefix}${number}`));
  holds(
    fc.property(lines('old'), lines('old'), lines('new'), lines('new'), (head, tail, before, after) => {
      const [old, edited] = [
        [...head, 'here', ...tail],
        [...before, ...head, 'here', ...tail, ...after],
      ].map((text) => text.join('\n'));
      expect(movedLine(head.length + 1, old, edited)).toBe(before.length + head.length + 1);
    }),
  );
});
