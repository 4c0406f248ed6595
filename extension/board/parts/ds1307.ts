// Maxim DS1307: a clock, a control register and 56 bytes of RAM. Not emulated: the SQW pin.
import { CLOCK_ADDRESS, ClockChip, clockState } from './clock-chip';
import type { PartType } from './part';

/** The bits of registers 0 to 7 that exist. */
const WRITABLE = [0xff, 0x7f, 0x7f, 0x07, 0x3f, 0x1f, 0xff, 0x93];

class Ds1307 extends ClockChip {
  readonly state = clockState(0x40);

  protected override store(register: number, byte: number): void {
    super.store(register, byte & (WRITABLE.at(register) ?? 0xff));
  }
}

export const ds1307: PartType = {
  example: 'ds1307',
  options: ['address', 'time'],
  i2cSignature: { addresses: [CLOCK_ADDRESS], firstRegisters: [...Array(0x0e).keys()] },
  create: (board, text) => new Ds1307(board, text.address(CLOCK_ADDRESS)),
};
