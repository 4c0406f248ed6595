// Any bytes are a program of some sort. Each must run to its time limit, or end in a message.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PROCESSORS } from '../../../../extension/processors/avr/processors';
import { reportOf } from '../../../../extension/views/report';
import { refusalOf } from '../../../support/damage';
import { holds } from '../../../support/property';
import { FLAT_OUT, move, open, run } from '../../../support/run';

/** A trial run would take most of the time. */
const NO_SEARCH = { module: '16x2', ignore: 'wiring-mismatch' };

function hexOf(halfWords, base) {
  const bytes = halfWords.flatMap((half) => [half & 0xff, (half >> 8) & 0xff]);
  const record = (...fields) =>
    `:${Buffer.from([...fields, -fields.reduce((sum, byte) => sum + byte)]).toString('hex')}\n`;
  let text = record(2, 0, 0, 4, base >> 24, (base >> 16) & 0xff);
  for (let at = 0; at < bytes.length; at += 16) {
    const data = bytes.slice(at, at + 16);
    text += record(data.length, at >> 8, at & 0xff, 0, ...data);
  }
  return text + record(0, 0, 0, 1);
}

async function endsWell(halfWords, base, options, untilMs) {
  const refusal = await refusalOf(async () => {
    const session = await open(hexOf(halfWords, base), {
      ...NO_SEARCH,
      program: 'a.hex',
      until: `${untilMs}ms`,
      ...options,
    });
    const { error } = session.run(session.goal('continue'), FLAT_OUT);
    expect(reportOf(session).timeNs).toBeLessThan(2 * untilMs * 1e6);
    move(session, 'back');
    session.source.frames();
    if (error) throw error;
  });
  if (refusal) expect(refusal.message).not.toMatch(/undefined(?! instruction)|NaN/);
}

const upTo = (most) => fc.noBias(fc.nat(most));
const many = (item, maxLength) =>
  fc.array(item, { minLength: 1, maxLength, size: 'max' }).map((all) => all.flat());
const noise = many(upTo(0xffff), 300);

describe('on an AVR', () => {
  const mcu = fc.constantFrom(...PROCESSORS.map(({ name }) => name));
  const pins = 'rs=PB0,e=PB1,d4=PB2,d5=PB3,d6=PB4,d7=PB5';
  const [SEI, SLEEP, RETI] = [0x9478, 0x9588, 0x9518];
  const address = fc.oneof(upTo(0x7f), upTo(0x13f)).map((offset) => 0x20 + offset);
  // LDI and STS, or LDS.
  const store = fc
    .tuple(address, upTo(255))
    .map(([to, n]) => [0xe000 | ((n >> 4) << 8) | (n & 15), 0x9300, to]);
  const load = address.map((from) => [0x9100, from]);
  const jump = (words) => 0xc000 | (words & 0xfff);
  const pokes = many(fc.oneof(store, store, store, load, fc.constantFrom([SEI], [SEI], [SLEEP])), 150).map(
    (body) => [jump(127), ...Array(127).fill(RETI), ...body, jump(-body.length - 1)],
  );

  test.each([
    ['random bytes', noise],
    ['random uses of the peripherals', pokes],
  ])('%s end well', (_, program) =>
    holds(
      fc.asyncProperty(program, mcu, (words, mcu) => endsWell(words, 0, { mcu, pins, clock: '1MHz' }, 60)),
      40,
    ),
  );

  test('with no wiring given, they end in a word on the pins that moved', () =>
    holds(
      fc.asyncProperty(noise, async (words) => {
        const options = { program: 'a.hex', mcu: 'atmega328p', clock: '32kHz' };
        const refusal = await refusalOf(() => open(hexOf(words, 0), options));
        expect(refusal.message).toMatch(/The pins that moved: .* Give the wiring/);
      }),
      10,
    ));
});

describe('on an STM32', () => {
  const FLASH = 0x08000000;
  const VECTORS = 128;
  const [WFI, RETURN, NOP] = [0xbf30, 0x4770, 0xbf00];
  const mcu = fc.constantFrom(
    ...'f030 f103 f303 f401 f407 g071 g431 l053 l476'.split(' ').map((n) => `stm32${n}`),
  );
  const pins = 'rs=PA4,e=PA5,d4=PA0,d5=PA1,d6=PA2,d7=PA3';
  const halves = (word) => [word & 0xffff, word >>> 16];
  const handler = FLASH + 4 * VECTORS + 1;
  const started = (code) => [
    ...[0x20001000, handler + 4, ...Array(VECTORS - 2).fill(handler)].flatMap(halves),
    ...[RETURN, NOP],
    ...code,
  ];
  const blocks = (start, count) => upTo(count - 1).map((block) => start + 0x400 * block);
  const unit = fc.oneof(
    blocks(0x40000000, 32),
    blocks(0x40010000, 20),
    blocks(0x40020000, 26),
    fc.constantFrom(0x48000000, 0x50000000, 0x50040000, 0xe000e000, 0xe000e100, 0xe000ed00, 0xe0001000),
  );
  const value = fc.oneof(upTo(0xffffffff), upTo(0xffff), upTo(3), fc.constant(0xffffffff));
  // Two loads of the words that follow, the access, and a branch over those words.
  const access = (opcode, address, word) => [
    0x4801,
    0x4902,
    opcode,
    0xe003,
    ...halves(address),
    ...halves(word),
  ];
  const [STR, LDR, STRB] = [0x6001, 0x6801, 0x7001];
  const use = fc
    .tuple(
      unit,
      many(
        fc.tuple(fc.constantFrom(STR, STR, STR, LDR, STRB), upTo(20), value).map((one) => [one]),
        8,
      ),
    )
    .map(([base, uses]) => uses.flatMap(([opcode, index, word]) => access(opcode, base + 4 * index, word)));
  // The registers that give the units their clocks, in all the families.
  const clocksOn = [
    0x14, 0x18, 0x1c, 0x2c, 0x30, 0x34, 0x38, 0x3c, 0x40, 0x44, 0x48, 0x4c, 0x58, 0x60,
  ].flatMap((offset) => [0x40021000, 0x40023800].flatMap((rcc) => access(STR, rcc + offset, 0xffffffff)));
  const pokes = many(fc.oneof({ arbitrary: use, weight: 20 }, fc.constant([WFI, NOP])), 14).map((body) => [
    ...clocksOn,
    ...body,
    0xe000 | (-(body.length + 2) & 0x7ff),
  ]);

  test.each([
    ['random bytes', noise],
    ['random uses of the peripherals', pokes],
  ])('%s end well', (_, program) =>
    holds(
      fc.asyncProperty(program, mcu, (code, mcu) => endsWell(started(code), FLASH, { mcu, pins }, 5)),
      30,
    ),
  );

  test('a fault whose handler returns ends the run', async () => {
    const UDF = 0xde00;
    const options = { program: 'a.hex', mcu: 'stm32f103', pins, module: '16x2', until: '5s' };
    const { rules, timeNs } = await run(hexOf(started([UDF]), FLASH), options);
    expect(rules).toContain('hard-fault');
    expect(timeNs).toBeLessThan(100e6);
  });
});
