import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { adapter, INCLUDED, lowerDrive, path, SCRIPT, upperDrive } from './support';

for (const [kind, program, file, line] of [
  ['an included script', SCRIPT, INCLUDED, 2],
  [
    'firmware that was built on Linux',
    path('thermostat/thermostat.elf'),
    path('thermostat/thermostat.c'),
    27,
  ],
  ['Python', path('kitchen-timer/main.py'), path('kitchen-timer/main.py'), 20],
]) {
  test(`a breakpoint in ${kind} holds when the drive's letter differs in case`, async (context) => {
    const launch = { program: upperDrive(program).replaceAll('\\', '/') };
    const frame = await adapter(context).runTo(launch, lowerDrive(file), line);
    assert.deepEqual(frame, { path: lowerDrive(file), line });
  });
}

test('a client that writes URIs is answered with URIs', async (context) => {
  const client = adapter(context);
  const [program, file] = [SCRIPT, INCLUDED].map((each) => pathToFileURL(each).href);
  await client.request('initialize', { adapterID: 'hd44780', pathFormat: 'uri' });
  assert.deepEqual(await client.runTo({ program }, file, 2), { path: file, line: 2 });
});
