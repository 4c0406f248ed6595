import { expect, test } from 'vitest';
import { cellBreakpointName, holdsIn, parseCellBreakpoint } from '../../../extension/session/data-ids';

test('a break on write is named after its cell and its program', () => {
  const name = cellBreakpointName({ controller: 1, memory: 'ddram', address: 0x43 }, 'Shop/in out.lcd');
  expect(name).toBe('E2.DDRAM[0x43] in Shop/in out.lcd');
  expect(parseCellBreakpoint(name)).toEqual({ dataId: 'E2.DDRAM[0x43]', program: 'Shop/in out.lcd' });
  expect(parseCellBreakpoint('address ddram')).toBeUndefined();
});

test.each([
  ['ddram[1] in Shop/main.py', '/home/Shop/main.py', true],
  ['ddram[1] in Shop/main.py', 'C:\\Users\\SHOP\\main.py', true],
  ['ddram[1] in Shop/main.py', '/home/Shop/clock/main.py', false],
  ['ddram[1] in Shop/main.py', '/home/WorkShop/main.py', false],
  ['ddram[1] in /tmp/a.lcd', '/tmp/a.lcd', true],
  ['ddram[1]', '/tmp/a.lcd', true],
])('whether %s holds in %s is %s', (name, path, holds) => {
  expect(holdsIn(parseCellBreakpoint(name), [path])).toBe(holds);
});
