import { expect, test } from 'vitest';
import { atOnce } from '../../../../extension/common/time-slicer';
import { readPythonEvidence } from '../../../../extension/setup/source/python';
import { sizeInSource } from '../../../../extension/setup/source/python-display';
import { codeOf } from '../../../../extension/sources/micropython/source-text';
import { refusalOf, SAVED_FORMS } from '../../../support/damage';
import { DRIVER, MAIN, openPython, runPython, WITH_LCD } from '../../../support/python';
import { move } from '../../../support/run';

const NO_SEARCH = { ignore: 'wiring-mismatch' };

test.each([
  ['x = x**10**9', /^One operation on this line/],
  ['x = __import__("re").match("(a+)+b", "a" * 60)', /^One operation on this line/],
  ['x = __import__("re").match("(a*)*b", "a" * 60)', /^MicroPython has crashed.*endless recursion/],
])('%j ends in a message at its line, with the variables as they were before it', async (line, message) => {
  const session = await openPython(`${WITH_LCD}x = 7\n${line}`, NO_SEARCH);
  const { error } = move(session, 'continue');
  expect([error.message, error.place]).toEqual([expect.stringMatching(message), { file: MAIN, line: 3 }]);
  const variables = session.source.scopes(0).flatMap((scope) => scope.items());
  expect(variables).toContainEqual(expect.objectContaining({ name: 'x', value: '7' }));
});

test.each([
  'while True: print("x" * 5000)',
  'kept = []\nwhile True:\n  try: kept.append(bytearray(500))\n  except MemoryError: pass',
])('time passes in %j', async (loop) =>
  expect((await runPython(WITH_LCD + loop, { ...NO_SEARCH, until: '400ms' })).timeNs).toBeGreaterThanOrEqual(
    400e6,
  ),
);

test('a constant that the compiler cannot finish is placed in its file', async () =>
  expect((await refusalOf(() => runPython('x = 10**10**9', NO_SEARCH))).place).toEqual({ file: MAIN }));

test('making files for ever fills the flash', async () => {
  const main = `${WITH_LCD}for n in range(10**9): open(str(n), "w").close()`;
  expect((await refusalOf(() => runPython(main, NO_SEARCH))).message).toMatch(/^OSError: 28/);
});

test.each([' ', '[', '\\"', 'lcd'])('the size is found after a long run of %j', (piece) => {
  const code = codeOf(`lcd(${piece.repeat(500_000)}x)\nLcd(bus, 0x27, 20, 4)`);
  expect(sizeInSource(atOnce(readPythonEvidence(code))).value).toEqual({ columns: 20, rows: 4 });
});

test.each(SAVED_FORMS)('a program and its driver run the same %s', async (_, save) => {
  const main = `${WITH_LCD}text = """é\n"""\nif text: \\\n  print(len(text), ord(text[0]))\n`;
  const { log } = await runPython(save(main), { ...NO_SEARCH, files: { 'backpack_lcd.py': save(DRIVER) } });
  expect(log).toEqual(['2 233']);
});

test('a heap that grows by one small object at a time loses none of them', async () => {
  const build = 'chain = None\nfor n in range(40_000):\n  chain = (n, chain)';
  const sum = 'total = 0\nwhile chain:\n  n, chain = chain\n  total += n\nprint(total)';
  const { log } = await runPython(`${WITH_LCD}${build}\n${sum}`, NO_SEARCH);
  expect(log).toEqual([String((39_999 * 40_000) / 2)]);
});

test.each([
  ['1000 timers', 'while True: Timer(period=1000, callback=id)'],
  ['1000 tasks', 'async def work(): pass\nwhile True: __import__("asyncio").create_task(work())'],
  ['100 threads', 'while True: __import__("_thread").start_new_thread(time.sleep, (100,))'],
])('starting things for ever ends at %s', async (limit, loop) => {
  const { message, place } = await refusalOf(() => runPython(WITH_LCD + loop, NO_SEARCH));
  expect(message).toMatch(`RuntimeError: ${limit} are running`);
  expect(place).toEqual({ file: MAIN, line: (WITH_LCD + loop).split('\n').length });
});

test('timers, tasks and threads that have ended do not count', async () => {
  const main = `${WITH_LCD}import asyncio, _thread
async def work(): pass
for n in range(1100):
  Timer(mode=Timer.ONE_SHOT, period=1)
  asyncio.run(work())
  _thread.start_new_thread(id, (0,))
  time.sleep_ms(1)
print(n)`;
  expect((await runPython(main, NO_SEARCH)).log).toEqual(['1099']);
});
