import { describe, expect, test } from 'vitest';
import { buildCortex, CORTEX_PINS, cortexLine } from '../../../support/cortex-m';
import { runFile } from '../../../support/firmware';

const OPTIONS = { pins: CORTEX_PINS, mcu: 'stm32f401', module: '16x2', until: '1200ms' };
const lineOf = (name) => cortexLine('faults.c', `// ${name}`);
const build = (define, level = '-O0', ...flags) => buildCortex('faults.c', [level, `-D${define}`, ...flags]);
const causesOf = ({ findings }) =>
  findings.filter(({ severity, causedBy }) => severity !== 'info' && causedBy === undefined);

test.each([
  ['WILD_READ', 'hard-fault', 'main() reads 0x30000000'],
  ['NULL_CALL', 'hard-fault', 'jumps to 0x00000000'],
  ['FPU_OFF', 'hard-fault', 'CPACR'],
  ['GIVES_UP', 'error-handler', 'main() has called Error_Handler() because HAL_RCC_OscConfig() failed'],
  ['GIVES_UP -O2', 'error-handler', 'HAL_RCC_OscConfig()'],
  ['BEFORE_INIT', 'no-tick', 'Call HAL_Init()'],
  ['BEFORE_INIT -O2', 'no-tick', 'Call HAL_Init()'],
  ['NOT_COUNTED', 'no-tick', 'Call HAL_IncTick()'],
  ['INTERRUPTS_OFF', 'no-tick', '__enable_irq()'],
  ['BEFORE_SCHEDULER', 'no-tick', 'until the scheduler starts'],
  ['DELAY_IN_HANDLER', 'stuck-in-interrupt', 'called from First_IRQHandler'],
  ['NO_HANDLER', 'stuck-in-interrupt', 'the handler of IRQ 1 is missing'],
  ['WAITS_FOR_FLAG', 'stuck-in-interrupt', 'for ready to change. First_IRQHandler would'],
  ['RECURSION', 'stack-overflow', 'descend() has been entered'],
  ['FLOAT', 'printf-float', '-u _printf_float'],
  ['NO_END', 'bad-string', 'word has 4 bytes'],
])('%s is one %s, at its line', async (words, rule, text) => {
  const [define, level] = words.split(' ');
  expect(causesOf(await runFile(build(define, level), OPTIONS))).toMatchObject([
    { rule, line: lineOf(define), message: expect.stringContaining(text) },
  ]);
});

test('a task that cuts into the write of another is one interrupted-write', async () => {
  expect(causesOf(await runFile(build('TWO_TASKS'), { ...OPTIONS, until: '100ms' }))).toMatchObject([
    { rule: 'interrupted-write', message: expect.stringMatching(/^The task lower_task writes.*mutex/) },
  ]);
});

test.each([
  ['HANDLER_RETURNS', 'Ready Done'],
  ['TICK_COMES_FIRST', 'Ready Done'],
  ['LONG_DELAY', 'Ready Done'],
  ['RESTARTS', 'Ready Done'],
  ['FLOAT_ELSEWHERE', 'Ready Done'],
  ['TASKS_IN_TURN', 'The upper task'],
])('%s is no fault', async (define, text) => {
  const report = await runFile(build(define), { ...OPTIONS, ignore: ['warm-reset'] });
  expect([report.text[0], causesOf(report)]).toEqual([text, []]);
});

test('a printf that is linked with floats shows them', async () => {
  const report = await runFile(build('FLOAT', '-O0', '-u_printf_float'), OPTIONS);
  expect([report.text[0], causesOf(report)]).toEqual(['Ready 3.5', []]);
});

describe('a counted wait, where a byte takes 41 µs', () => {
  const run = (us) => runFile(build(`PACE_US=${us}`, '-O2'), OPTIONS);

  test('of 25 µs is within the margin: a warning, and the text is shown', async () => {
    const report = await run(25);
    expect(report.text[0]).toBe('Ready Done');
    expect(causesOf(report)).toMatchObject([
      {
        rule: 'write-while-busy',
        severity: 'warning',
        message: expect.stringContaining('2 times as long, which would be enough'),
      },
    ]);
  });

  test('of 10 µs is an error that states the margin', async () => {
    expect(causesOf(await run(10))[0]).toMatchObject({
      rule: 'write-while-busy',
      severity: 'error',
      message: expect.stringContaining('would still be too short'),
    });
  });
});
