// Atmel AT24C32: 4096 bytes of EEPROM behind a two-byte address. It starts erased.
import { hex } from '../../common/format';
import type { Board } from '../board';
import type { I2cDevice } from '../device';
import type { Part, PartType } from './part';

const SIZE = 4096;
const PAGE = 32;
/** The datasheets give only a longest time, 5 or 10 ms, and programs that wait 5 ms work. */
const WRITE_CYCLE_NS = 3e6;

class At24c32 implements Part, I2cDevice {
  readonly state = { memory: new Uint8Array(SIZE).fill(0xff), pointer: 0, written: 0, busyUntilNs: 0 };
  readonly controls = [];
  readonly i2c = this;
  readonly wiring: string;

  constructor(
    private readonly board: Board,
    readonly address: number,
  ) {
    this.wiring = `address=${hex(address)}`;
  }

  answers(address: number): boolean {
    this.state.written = 0;
    return address === this.address && this.board.timeNs >= this.state.busyUntilNs;
  }

  write(byte: number): void {
    const { state } = this;
    const { pointer } = state;
    if (++state.written <= 2) state.pointer = ((pointer << 8) | byte) % SIZE;
    else {
      state.memory[pointer] = byte;
      // A write wraps round within its page.
      state.pointer = pointer - (pointer % PAGE) + ((pointer + 1) % PAGE);
    }
  }

  read(): number {
    const { pointer, memory } = this.state;
    this.state.pointer = (pointer + 1) % SIZE;
    return memory[pointer];
  }

  stop(): void {
    if (this.state.written > 2) this.state.busyUntilNs = this.board.timeNs + WRITE_CYCLE_NS;
  }
}

export const at24c32: PartType = {
  example: 'at24c32 address=0x50',
  options: ['address'],
  // A transfer begins with the high byte of the address in the memory.
  i2cSignature: {
    addresses: [0x50, 0x51, 0x52, 0x53, 0x54, 0x55, 0x56, 0x57],
    firstRegisters: [...Array(SIZE >> 8).keys()],
  },
  create: (board, text) => new At24c32(board, text.address(0x50)),
};
