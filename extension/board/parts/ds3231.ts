// Maxim DS3231: a clock with two alarms and a thermometer. Not emulated: the INT/SQW and 32kHz pins, the century bit.
import type { Board } from '../board';
import { CLOCK_ADDRESS, ClockChip, clockState, DATE, DAY, SECONDS } from './clock-chip';
import type { Control } from './controls';
import type { PartType } from './part';
import { ROOM, slider } from './readings';

const [ALARM_1, ALARM_2, CONTROL, STATUS, TEMPERATURE] = [0x07, 0x0b, 0x0e, 0x0f, 0x11];
/** By register. CONV reads as zero, as a conversion is over at once. */
const WRITABLE = [0x7f, 0x7f, 0x7f, 0x07, 0x3f, 0x9f, ...Array<number>(8).fill(0xff), 0xdf, 0x8b, 0xff];
/** OSF, A2F and A1F can only be cleared. */
const FLAGS = 0x83;
const IGNORED = 0x80;
const BY_DAY = 0x40;

/** `first` is the register of the time that the alarm's first is compared with. */
function rings(registers: Uint8Array, alarm: number, first: number): boolean {
  return registers.subarray(alarm, alarm + DAY + 1 - first).every((byte, index) => {
    if (byte & IGNORED) return true;
    if (first + index < DAY) return byte === registers[first + index];
    return (byte & 0x3f) === registers[byte & BY_DAY ? DAY : DATE];
  });
}

class Ds3231 extends ClockChip {
  readonly state = clockState(0x13);

  constructor(board: Board, address: number) {
    super(board, address);
    // As after power-on, but OSF is clear: its battery has kept the time.
    this.state.registers.set([0x1c, 0x08], CONTROL);
    this.set('temperature', ROOM.temperature);
  }

  override get controls(): Control[] {
    const degrees = new DataView(this.state.registers.buffer).getInt16(TEMPERATURE) / 256;
    return [...super.controls, slider('temperature', degrees, -40, 85, 0.25)];
  }

  override set(control: string, value: number): void {
    if (control === 'time') super.set(control, value);
    else new DataView(this.state.registers.buffer).setInt16(TEMPERATURE, Math.round(value * 4) << 6);
  }

  protected override store(register: number, byte: number): void {
    if (register >= TEMPERATURE) return;
    const kept = register === STATUS ? this.state.registers[STATUS] | ~FLAGS : 0xff;
    super.store(register, byte & WRITABLE[register] & kept);
  }

  protected override counted(registers: Uint8Array): void {
    if (rings(registers, ALARM_1, 0)) registers[STATUS] |= 1;
    if (registers[SECONDS] === 0 && rings(registers, ALARM_2, 1)) registers[STATUS] |= 2;
  }
}

export const ds3231: PartType = {
  example: 'ds3231',
  options: ['address', 'time', 'temperature'],
  i2cSignature: { addresses: [CLOCK_ADDRESS], firstRegisters: [CONTROL, STATUS, 0x10, TEMPERATURE, 0x12] },
  create: (board, text) => new Ds3231(board, text.address(CLOCK_ADDRESS)),
};
