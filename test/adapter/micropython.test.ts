// These also hold what insides.ts knows of MicroPython's memory: frames, line tables and the slots of locals.
import { expect, test } from 'vitest';
import { paused } from '../support/debug';
import { boardWith, MAIN, WITH_LCD } from '../support/python';

async function debugPython(main, breakpoints, launch = {}) {
  const { contents, computer } = boardWith(WITH_LCD + main);
  const host = { load: (_, work) => work({ computer }) };
  const options = { program: MAIN, i2c: '0x27', pins: 'ywrobot', module: '16x2', until: '2s', ...launch };
  return Object.assign(await paused('', { disk: contents, host, breakpoints, ...options }), { contents });
}

const lineOf = async (client) => (await client.frames())[0].line;
async function steps(client, command, count) {
  const lines = [];
  while (lines.length < count) lines.push(Number((await client.go(command)).split(' ').at(-1)));
  return lines;
}

const COUNTING = `def show(n):
  text = "n=%d" % n
  lcd.write(0, text)
  return n * 2
total = 0
for n in range(3):
  total += show(n)
  if n == 5:
    print("never")
print(total)`;

test('steps go both ways, into the driver and out, and the glass follows', async () => {
  const client = await debugPython(COUNTING, [8]);
  await client.breakAt(MAIN, []);
  expect(await steps(client, 'next', 5)).toEqual([9, 7, 8, 9, 7]);
  expect(await client.watch('screen[0]')).toContain('n=1');
  expect(await steps(client, 'stepBack', 2)).toEqual([9, 8]);
  expect(await client.watch('screen[0]')).toContain('n=0');
  await steps(client, 'stepIn', 3);
  expect((await client.frames()).map(({ name, source }) => `${name} ${source.name}`)).toEqual([
    'write backpack_lcd.py',
    'show main.py',
    '<module> main.py',
  ]);
  expect(await steps(client, 'stepOut', 2)).toEqual([5, 9]);
});

test('a breakpoint holds only where its line runs, and moves on from a line without code', async () => {
  const client = await debugPython(`${COUNTING}\n\n# the end\nx = 1`, [10, 12]);
  expect(client.bound.map(({ line }) => line)).toEqual([10, 14]);
  expect([await lineOf(client), client.output.join('\n')]).toEqual([14, expect.stringMatching(/^6$/m)]);
});

test('conditions and log points are Python, both ways', async () => {
  const client = await debugPython(COUNTING, [
    { line: 3, logMessage: 'at {[n] * 2}' },
    { line: 4, condition: 'text.endswith(("1", "2")) and not n < 1' },
  ]);
  expect(client.output).toEqual(expect.arrayContaining(['at [0, 0]', 'at [1, 1]']));
  await client.go('continue');
  expect(await client.watch('text')).toBe("'n=2'");
  await client.go('reverseContinue');
  expect(await client.variables('Locals')).toEqual({ n: '1', text: "'n=1'" });
});

test('locals of every kind have their names', async () => {
  const main = `def outer(shared, unused):
  def inner(a, *rest, key=4, **more):
    first = [a, {"k": shared}]
    kept = 6
    (lambda: kept + a)()
    later = 7
  inner(1, 2, 3, extra=5)
outer("s", 0)`;
  const client = await debugPython(main, [7]);
  expect(await client.variables('Locals')).toEqual({
    a: '1',
    rest: '(2, 3)',
    key: '4',
    more: "{'extra': 5}",
    first: "[1, {'k': 's'}]",
    shared: "'s'",
    kept: '6',
  });
  expect(await client.variables('Locals', 'first', '1')).toEqual({ "'k'": "'s'" });
  expect(await client.variables('Globals', 'lcd')).toMatchObject({ address: '39', columns: '16' });
  expect(await client.watch('unused', 'watch', 2)).toBe('0');
});

test('Globals has an object that can be called, and no function, method or class', async () => {
  const code =
    'def plain(): pass\nasync def task(): pass\nclass Kind: pass\nmethod, built_in = lcd.write, len';
  const client = await debugPython(`${code}\nbutton = Pin(15, Pin.IN)\nprint(button)`, [7]);
  const names = Object.keys(await client.variables('Globals'));
  expect(names).toContain('button');
  expect(
    names.filter((name) => ['plain', 'task', 'Kind', 'method', 'built_in', 'Pin'].includes(name)),
  ).toEqual([]);
});

test('a watch changes nothing, and cannot run for ever', async () => {
  const client = await debugPython('items = [1]\ndef spin():\n  while True: pass\nprint(items)', [5]);
  await client.watch('items.append(2)');
  await expect(client.watch('spin()')).rejects.toThrow('Stopped after');
  await expect(client.watch('lcd.write(0, "x")')).rejects.toThrow('Run it in the Debug Console');
  await expect(client.watch('nothing')).rejects.toThrow("NameError: name 'nothing' isn't defined");
  await expect(client.type('spin()')).rejects.toThrow('Stopped after');
  expect([await client.go('continue'), client.output.at(-1)]).toEqual(['end', '[1]']);
});

test("the console runs Python and the display's statements, and a local can be set", async () => {
  const client = await debugPython(COUNTING, [{ line: 5, condition: 'n == 2' }]);
  await client.type('lcd.write(1, "typed " + text)');
  expect(await client.watch('screen[1]')).toContain('typed n=2');
  await client.type('clear');
  expect(await client.type('len(text) + total')).toBe('5');
  expect(await client.watch('screen[1]')).not.toContain('typed');
  await client.type('n += 8');
  await client.request('setVariable', {
    variablesReference: await client.reference('Globals'),
    name: 'total',
    value: '100',
  });
  expect(await client.watch('(n, total)')).toBe('(10, 100)');
  // `total +=` has read its old value, 2, before the call.
  expect([await client.go('continue'), client.output.at(-1)]).toEqual(['end', '22']);
});

test('an uncaught exception stops at its line with its locals, and a caught one does not', async () => {
  const main = `def share(parts):
  try:
    return 10 // parts
  finally:
    print("tidied")
try: share(None)
except TypeError: pass
share(0)`;
  const client = await debugPython(main, []);
  expect([client.stopped.reason, await lineOf(client), await client.variables('Locals')]).toEqual([
    'exception',
    4,
    { parts: '0' },
  ]);
  expect(client.stopped.text).toMatch(/^ZeroDivisionError[^]*line 9, in <module>\n.*line 4, in share$/);
  expect(await client.request('exceptionInfo')).toMatchObject({ exceptionId: 'ZeroDivisionError' });
  expect(await client.go('stepBack')).toBe('step at 4');
  expect(await client.go('continue')).toBe('exception at 4');
  expect(await client.go('continue')).toBe('end');
});

test('a step stays in its task, and out of interrupts', async () => {
  const main = `import asyncio
Timer(freq=1000, callback=lambda t: None)
async def other():
  while True: await asyncio.sleep_ms(1)
async def main():
  asyncio.create_task(other())
  await asyncio.sleep_ms(20)
  time.sleep_ms(5)
  print("done")
asyncio.run(main())`;
  expect(await steps(await debugPython(main, [8]), 'next', 2)).toEqual([9, 10]);
});

test('an endless loop on one line can be paused', async () => {
  const client = await debugPython('n = 0\nwhile True: n += 1', [3], { until: undefined });
  await client.breakAt(MAIN, []);
  await client.request('continue');
  expect(await client.go('pause')).toBe('pause at 3');
  expect(Number(await client.watch('n'))).toBeGreaterThan(0);
});

test('a reload comes back to the same line with the new text', async () => {
  const client = await debugPython(COUNTING, [11]);
  client.contents[MAIN] = client.contents[MAIN].replace('n=%d', 'count %d');
  await client.go('reload');
  expect([await lineOf(client), await client.watch('screen[0]')]).toEqual([
    11,
    expect.stringContaining('count 2'),
  ]);
});

test('a run that a NameError has stopped goes on once the name is mended', async () => {
  const client = await debugPython('count = 1\nshown = cuont\nprint(shown)\nprint("done")', [5]);
  expect(client.stopped.reason).toBe('exception');
  client.contents[MAIN] = client.contents[MAIN].replace('cuont', 'count');
  await client.go('reload');
  expect([client.stopped.reason, await client.watch('shown')]).toEqual(['breakpoint', '1']);
});

test('a syntax error in an imported module leaves the run as it was', async () => {
  const client = await debugPython(COUNTING, [11]);
  const driver = Object.keys(client.contents).find((path) => path.endsWith('backpack_lcd.py'));
  client.contents[driver] = `x = = 1\n${client.contents[driver]}`;
  await expect(client.request('reload')).rejects.toThrow('backpack_lcd.py:1: SyntaxError');
  expect([await lineOf(client), await client.watch('total')]).toEqual([11, '6']);
});
