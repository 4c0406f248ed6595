import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readIoc } from '../../../../../extension/project/cubemx';
import { readMakefile } from '../../../../../extension/project/makefile';
import { readPlatformio } from '../../../../../extension/project/platformio';
import { labelledWirings, labelsIn } from '../../../../../extension/processors/cortex-m/stm32/labelled-pins';
import { cached } from '../../../../support/avr';
import { buildCortex, cortexLine } from '../../../../support/cortex-m';
import { openFile, runFile } from '../../../../support/firmware';
import { holds } from '../../../../support/property';
import { failure, finish, FLAT_OUT, run, wholeState } from '../../../../support/run';

const SOURCE = '../stm32/units.c';
const VOLTMETER = 'examples/voltmeter/voltmeter.elf';
const build = (...defines) => buildCortex(SOURCE, ['-O1', ...defines.map((name) => `-D${name}`)]);
const runTo = (session, untilNs) => session.run(session.goal('continue'), { ...FLAT_OUT, untilNs });

describe('with no options', () => {
  test.each([
    ['a backpack by DMA', [], /^pcf8574 0x27/],
    ['a 74HC595 on SPI', ['SHIFTED'], /^74hc595 .*data=PA7,clock=PA5,latch=PA4/],
  ])('%s shows the ADC, the encoder and the clock', async (_, defines, wiring) => {
    const { text, rules, setup } = await runFile(build(...defines), { until: '1.3s' });
    expect([text, rules]).toEqual([['ADC  TURN SECS', '2048 0000 0001'], []]);
    expect(setup.wiring.value).toMatch(wiring);
  });

  test('the example has its chip, clock and crystal from the program, and passes its screen test', async () => {
    const { setup } = await runFile(VOLTMETER, { until: '10ms' });
    expect(setup).toMatchObject({
      mcu: { value: 'stm32f103c8', from: 'program' },
      clock: { value: '72MHz', from: 'program' },
      crystal: { value: '8MHz', from: 'program' },
    });
    const { text, rules } = await runFile('examples/voltmeter/voltmeter.test.lcd');
    expect([text, rules]).toEqual([['Voltmeter', '2.50 V HOLD'], []]);
  });

  test.each([
    ['NO_I2C_CLOCK', 'strobe(0, 3, 5000);', /I2C1->SR1.*no clock: set bit 21 of RCC->APB1ENR/],
    ['NO_I2C_PINS', 'strobe(0, 3, 5000);', /No pin carries I2C1/],
    ['RANDOM', '// random', /the register at 0x50060804.*not simulated/],
  ])('%s is told which register it waits for, and where', async (define, ending, message) => {
    const { findings } = await runFile(build(define), { until: '1s' });
    expect(findings).toMatchObject([
      { rule: 'no-answer', line: cortexLine(SOURCE, ending), message: expect.stringMatching(message) },
    ]);
  });
});

test('a screen test turns the encoder that a timer counts, and talks to the USART', async () => {
  const script = `program "a.elf"\nwait 300ms\nturn encoder 2\nset PA0 = 3.3\nsend "hi"\nwait 300ms`;
  const { text, log } = await run(script, { files: { 'a.elf': readFileSync(build()) } });
  expect(text[1]).toBe('4095 0008 0000');
  expect(log.join('').slice(-2)).toBe('HI');
});

test.each([[[]], [['SHIFTED']]])('going back restores every peripheral %j', async (defines) => {
  const session = await openFile(build(...defines), { until: '1.1s' });
  const restores = [];
  for (let ms = 7; ms < 1100; ms += 47) {
    runTo(session, ms * 1e6);
    restores.push({ position: session.source.position, state: wholeState(session) });
  }
  const end = finish(session).text;
  const visits = fc.array(fc.constantFrom(...restores), { minLength: 2, maxLength: 2 });
  holds(
    fc.property(visits, (moments) => {
      for (const { position, state } of moments) {
        session.seek(position);
        expect(wholeState(session)).toEqual(state);
      }
    }),
    8,
  );
  expect(finish(session).text).toEqual(end);
});

describe('the chip', () => {
  const hex = () =>
    readFileSync(
      cached([VOLTMETER], ['hex'], (folder) => {
        execFileSync('arm-none-eabi-objcopy', ['-O', 'ihex', VOLTMETER, `${folder}/a.hex`]);
        return `${folder}/a.hex`;
      }),
    );
  const IOC =
    'Mcu.UserName=STM32F103C8Tx\r\nRCC.HSE_VALUE=4000000\r\nPC13-TAMPER-RTC.GPIO_Label=LCD_RS [grey]\r\n';

  test('of a HEX file is given, or in the .ioc', async () => {
    const options = { program: 'meter/Debug/meter.hex', until: '1s' };
    expect(await failure(hex(), options)).toMatch(/Name it with the option mcu/);
    expect((await run(hex(), { ...options, mcu: 'STM32F103C8' })).text).toEqual(['Voltmeter', '1.65 V']);
    const { setup } = await run(hex(), { ...options, files: { 'meter/meter.ioc': IOC } });
    expect(setup).toMatchObject({
      mcu: { from: 'project' },
      crystal: { from: 'project' },
      clock: { value: '36MHz' },
    });
  });

  test('is read from the files of a project', () => {
    expect(readIoc(IOC)).toEqual({
      mcu: 'stm32f103c8',
      crystalHz: 4e6,
      pinLabels: new Map([['LCD_RS', 'PC13']]),
    });
    expect(readMakefile('C_DEFS = -DUSE_HAL_DRIVER -DSTM32F401xE').mcu).toBe('stm32f401xe');
    expect(readPlatformio('[env:a]\nplatform = ststm32\nboard = nucleo_l476rg').mcu).toBe('stm32l476rg');
  });

  test.each([
    [{ mcu: 'stm32h743' }, /STM32H743 is not simulated.*capture/],
    [{ mcu: 'atmega328p' }, /for an STM32, and not for 'atmega328p'/],
    [{ mcu: 'esp32' }, /for an ESP32.*capture/],
    [{ mcu: 'at89s52' }, /for an 8051/],
    [{ mcu: 'stm32f103', clock: '72MHz' }, /option crystal/],
    [
      { mcu: 'stm32f103', pins: 'rs=12,e=PB1,d4=PB2,d5=PB3,d6=PB4,d7=PB5' },
      /'12' is not a pin of this STM32/,
    ],
  ])('is refused with %j', async (options, message) => {
    expect(await failure(hex(), { program: 'a.hex', ...options })).toMatch(message);
  });
});

describe('a file for another processor is refused by name', () => {
  const record = (address, type, bytes) => {
    const all = [bytes.length, address >> 8, address & 0xff, type, ...bytes];
    return `:${Buffer.from([...all, -all.reduce((sum, byte) => sum + byte) & 0xff]).toString('hex')}\n`;
  };
  const hexAt = (upper, bytes) =>
    record(0, 4, [upper >> 8, upper & 0xff]) + record(0, 0, bytes) + record(0, 1, []);
  test.each([
    ['a.hex', 'an RP2040', hexAt(0x1000, [0, 0xb5])],
    ['a.hex', 'a PIC', hexAt(0, Array(40).fill([0x83, 0x16]).flat())],
    ['a.hex', 'an 8051', hexAt(0, [2, 0, 3, 0x75, 0x81, 7, 0x80, 0xfe])],
    ['a.uf2', 'an RP2040', 'UF2\nWQ]'],
    ['a.bin', 'an ESP32', Uint8Array.of(0xe9, 5, 2, 0x20, 0x3c, 0x11, 8, 0x40)],
  ])('%s for %s', async (program, name, content) => {
    expect(await failure(content, { program })).toMatch(new RegExp(`for ${name}.*open the capture`));
  });
});

test("CubeMX's macros spell out a wiring", () => {
  const macros = ['RS', 'EN', 'D4', 'D5', 'D6', 'D7'].flatMap((role, at) => [
    [`LCD_${role}_Pin`, `GPIO_PIN_${10 + at}`],
    [`LCD_${role}_GPIO_Port`, 'GPIOB'],
  ]);
  const others = [
    ['MOTOR_EN_Pin', 'GPIO_PIN_1'],
    ['MOTOR_EN_GPIO_Port', 'GPIOA'],
  ];
  expect(labelledWirings(labelsIn(new Map([...macros, ...others])))).toEqual([
    { pins: { rs: 'PB10', e: 'PB11', d4: 'PB12', d5: 'PB13', d6: 'PB14', d7: 'PB15' } },
  ]);
});
