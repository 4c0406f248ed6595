import { expect, test } from 'vitest';
import { OwnCode } from '../../../../extension/machine/code/own-code';
import { buildCortex, CORTEX_PINS, cortexLine, cortexSource } from '../../../support/cortex-m';
import { openFile } from '../../../support/firmware';
import { move, wholeState } from '../../../support/run';

const OPTIONS = { pins: CORTEX_PINS, mcu: 'stm32f401', module: '16x2', until: '300ms' };

async function stoppedAt(define, ending) {
  const session = await openFile(buildCortex('faults.c', ['-O0', `-D${define}`]), OPTIONS);
  const file = cortexSource('faults.c');
  session.breakpoints.setLines(file, [{ id: 1, line: cortexLine('faults.c', ending) }]);
  move(session, 'continue');
  session.breakpoints.setLines(file, []);
  return session;
}
const namesOf = ({ source }) => source.frames().map(({ name }) => name);

test("a task has its own calls and its caller's locals, and a step stays in it", async () => {
  const session = await stoppedAt('TASKS_IN_TURN', '// TWO_TASKS');
  expect(namesOf(session)).toEqual(['show', 'upper_task']);
  expect(session.source.scopes(1)[0].items()).toMatchObject([{ name: 'turn', value: '1' }]);
  const before = wholeState(session);
  move(session, 'out');
  expect(namesOf(session)).toEqual(['upper_task']);
  session.seek(before.position);
  expect(wholeState(session)).toEqual(before);
});

test('the calls beneath a handler are shown', async () => {
  const session = await stoppedAt('TICK_COMES_FIRST', '// DELAY_IN_HANDLER');
  expect(namesOf(session)).toEqual(['First_IRQHandler', 'main', 'Reset_Handler']);
});

test.each([
  ['C:\\lcd\\Core\\Src\\stm32f4xx_it.c', true],
  ['C:\\lcd\\Drivers\\keypad\\keypad.c', true],
  ['C:\\lcd\\Drivers\\STM32F4xx_HAL_Driver\\Src\\stm32f4xx_hal_gpio.c', false],
  ['/lcd/Middlewares/Third_Party/FreeRTOS/Source/tasks.c', false],
  ['/lcd/boot/startup.s', false],
])("%s is the user's: %s", (file, isOwn) => {
  expect(new OwnCode(undefined).isOwnFile(file)).toBe(isOwn);
});
