import { expect, onTestFinished, test } from 'vitest';
import { pathOfUri, uriOfPath } from '../../extension/debug/file-uris';
import { paused } from '../support/debug';
import { DebugClient } from '../support/debug-client';

const SCRIPT = 'init\nprint "Hi"\nhome';

async function launched(initialize, program, files = { '/work space/a.lcd': SCRIPT }) {
  const client = new DebugClient(files);
  onTestFinished(() => client.adapter.dispose());
  await client.request('initialize', initialize);
  await client.request('launch', { program, speed: 0 });
  await client.breakAt(program, [2]);
  client.first = await client.go('configurationDone');
  return client;
}

test('a restart forgets an option that has been deleted', async () => {
  const client = await paused(SCRIPT, { module: '8x2', stopOnEntry: true, breakpoints: [3] });
  expect(await client.go('restart', { arguments: { program: '/work space/main.lcd' } })).toBe(
    'breakpoint at 3',
  );
  expect(client.adapter.session.display.module.columns).toBe(20);
});

test('a client that writes paths as URIs is understood, and answered in URIs', async () => {
  const client = await launched({ pathFormat: 'uri' }, 'file:///work%20space/a.lcd');
  expect(client.first).toBe('breakpoint at 2');
  expect((await client.frames())[0].source.path).toBe('file:///work%20space/a.lcd');
});

test.each([
  ['/home/é #1?/a.lcd', 'file:///home/%C3%A9%20%231%3F/a.lcd'],
  ['C:/My Sketches/a.lcd', 'file:///C:/My%20Sketches/a.lcd'],
  ['//server/share/a.lcd', 'file://server/share/a.lcd'],
])('%s is %s', (path, uri) => {
  expect([uriOfPath(path), pathOfUri(uri)]).toEqual([uri, path]);
});

test.each([true, false])('invalidated is sent only when asked for: %s', async (supportsInvalidatedEvent) => {
  const client = await launched({ supportsInvalidatedEvent }, '/work space/a.lcd');
  client.adapter.player.announceEdit();
  expect(client.events.some(({ event }) => event === 'invalidated')).toBe(supportsInvalidatedEvent);
});

test('a reload that stands at the same lines only has the values read again', async () => {
  const client = await launched({ supportsInvalidatedEvent: true }, '/work space/a.lcd');
  client.forgetEvents();
  await client.request('reload');
  const events = client.events.map(({ event }) => event);
  expect([events.includes('invalidated'), events.includes('stopped')]).toEqual([true, false]);
});

test('a reload that moves the paused line stops again, and leaves the cursor alone', async () => {
  const files = { '/work space/a.lcd': SCRIPT };
  const client = await launched({ supportsInvalidatedEvent: true }, '/work space/a.lcd', files);
  files['/work space/a.lcd'] = `// A new line.\n${SCRIPT}`;
  client.forgetEvents();
  await client.request('reload');
  expect(client.events.find(({ event }) => event === 'stopped')?.body.preserveFocusHint).toBe(true);
  expect((await client.frames())[0].line).toBe(3);
});

test('custom character 0 is spelled so that any font can show it', async () => {
  const client = await paused('init\ndata 0, 1\nhome', { breakpoints: [3] });
  expect((await client.variables('Display')).DDRAM).toBe('"\\x00①" ""');
  expect((await client.variables('Display', 'DDRAM'))['0x00']).toBe('0x00 glyph 0');
});
