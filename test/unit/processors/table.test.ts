import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { FAMILIES } from '../../../extension/processors/table';
import { readFirmware } from '../../../extension/sources/firmware/read';
import { finish, move, open, wholeState } from '../../support/run';
import { Op, tinyFamily } from '../../support/tiny-processor';

// The module has D4 to D7 on P0 to P3, RS on P4 and E on P5. Each entry is one line of the source.
const SEND = 48;
const RS = 0x10;
const nibble = (value) => [Op.load | value, Op.call | SEND];
const byte = (value, rs = 0) => [...nibble(rs | (value >> 4)), ...nibble(rs | (value & 15))];
const MAIN = [
  [Op.start, Op.sleep | 50],
  [3, 3, 3, 2].flatMap(nibble),
  [0x28, 0x0c, 0x01, 0x06].flatMap((instruction) => byte(instruction)),
  ...Array.from('Tiny!', (character) => byte(character.charCodeAt(0), RS)),
  [Op.halt, Op.halt],
];
const SEND_LINES = [[Op.out], [Op.flip, Op.flip], [Op.count], [Op.sleep | 5], [Op.return]];
const WORDS = [...MAIN, ...SEND_LINES].flat();
const LINE = { t: 4, i: 5, n: 6, send: 10 };

function hexOf(bytes) {
  const record = [bytes.length, 0, 0, 0, ...bytes];
  const checksum = -record.reduce((sum, each) => sum + each);
  return `:${Buffer.from([...record, checksum]).toString('hex')}\n:00000001FF\n`;
}

describe.each([
  ['one-byte instructions', 1],
  ['words of two bytes', 2],
])('a processor with %s, added as one row', (_, wordBytes) => {
  beforeAll(() => void FAMILIES.push(tinyFamily(wordBytes)));
  afterAll(() => void FAMILIES.pop());

  const fileOf = (words) => hexOf(words.flatMap((word) => [word, 0x3f].slice(0, wordBytes)));
  let end = 0;
  const rows = [...MAIN, ...SEND_LINES].map(
    ({ length }, index) =>
      `${index < MAIN.length ? 'main' : 'send'} ${end} ${(end += length * wordBytes)} ${index + 1}`,
  );
  const files = { '/p/hello.lines': ['/p/hello.tiny', ...rows].join('\n'), '/p/hello.tiny': '' };
  const start = (options = {}, words = WORDS) =>
    open(fileOf(words), { program: '/p/hello.hex', files, ...options });
  const framesOf = (session) => session.source.frames().map(({ name, place }) => `${name}:${place.line}`);
  const valueOf = (session, name) => session.source.names(0).get(name);

  async function stoppedAt(line) {
    const session = await start();
    session.breakpoints.setLines('/p/hello.tiny', [{ id: 1, line }]);
    expect(move(session, 'continue').reason).toBe('breakpoint');
    return session;
  }

  test('drives the display, whose wiring is found with no options', async () => {
    const { text, rules, session } = finish(await start());
    expect(text[0]).toBe('Tiny!');
    expect(rules).toEqual([]);
    expect(session.facts.setup.wiring.value).toBe('rs=P4,e=P5,d4=P0,d5=P1,d6=P2,d7=P3');
  });

  test('stops at a breakpoint, and steps into a call on its hardware stack and out again', async () => {
    const session = await stoppedAt(LINE.i);
    expect(framesOf(session)).toEqual([`main:${LINE.i}`]);
    // Four nibbles of the reset, four instructions and one character have been sent.
    expect(valueOf(session, 'counter')).toBe(4 + 2 * 5);
    move(session, 'in');
    expect(framesOf(session)).toEqual([`send:${LINE.send}`, `main:${LINE.i}`]);
    expect(valueOf(session, 'PC')).toBe(SEND);
    move(session, 'out');
    expect(framesOf(session)).toEqual([`main:${LINE.n}`]);
  });

  test('steps back to just the state that it had', async () => {
    const session = await stoppedAt(LINE.t);
    const before = wholeState(session);
    move(session, 'over');
    expect(framesOf(session)).toEqual([`main:${LINE.i}`]);
    expect(valueOf(session, 'counter')).toBe(14);
    move(session, 'back');
    expect(wholeState(session)).toEqual(before);
    expect(valueOf(session, 'counter')).toBe(12);
  });

  test('edits a variable in its own address space, and leaves the same address of RAM alone', async () => {
    const session = await stoppedAt(LINE.t);
    session.edit(() => session.source.names(0).set('counter', 99));
    expect([valueOf(session, 'counter'), valueOf(session, 'A')]).toEqual([99, 6]);
  });

  test("is told of a driver that does not wait, at the program's line", async () => {
    const hasty = WORDS.map((word) => (word === (Op.sleep | 5) ? Op.start : word));
    const { findings } = finish(await start({ pins: 'rs=P4,e=P5,d4=P0,d5=P1,d6=P2,d7=P3' }, hasty));
    expect(findings).toContainEqual(
      expect.objectContaining({ rule: 'write-while-busy', file: '/p/hello.tiny' }),
    );
  });

  test('takes only the HEX files that it recognises, or that the option mcu gives it', async () => {
    const unmarked = [Op.load, ...WORDS.slice(1)];
    expect(readFirmware(Buffer.from(fileOf(unmarked)), 'f').architecture).toBe('AVR');
    expect(finish(await start({ mcu: 'pic-like' }, unmarked)).text[0]).toBe('Tiny!');
    await expect(start({ mcu: 'esp32' })).rejects.toThrow('only AVR, STM32 and Tiny firmware can be run');
  });
});
