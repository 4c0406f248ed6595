import { CPU } from 'avr8js';
import { Clock } from '../../machine/clock';
import type { Bit } from './chips/layout';
import { MEMORY_PAGES } from './translated/frame';

/** avr8js adds this much for the registers to the RAM size that it is given. */
const REGISTER_SPACE = 0x100;

/** A register that goes up by one every 2^`shift` cycles, and was 0 at `zeroAt`. It does so until the next alarm. */
export interface SteadyCount {
  zeroAt: number;
  shift: number;
}

/** avr8js's CPU with its memory, and the means of giving I/O registers their behaviour. */
export class DataSpace extends Clock {
  readonly cpu: CPU;
  /** The registers, the I/O registers and RAM. */
  readonly data: Uint8Array;
  /** Holds `data`, so that translated code works on the same bytes. */
  readonly memory = new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES });

  /** By address. The function gives undefined while the register does anything but count. */
  readonly steadyCounts = new Map<number, () => SteadyCount | undefined>();

  constructor(flash: Uint16Array, ramEnd: number, clockHz: number) {
    const cpu = new CPU(flash, ramEnd + 1 - REGISTER_SPACE);
    super(clockHz, cpu);
    this.cpu = cpu;
    const { buffer } = this.memory;
    this.data = new Uint8Array(buffer, 0, ramEnd + 1);
    Object.assign(this.cpu, {
      data: this.data,
      data16: new Uint16Array(buffer, 0, this.data.length / 2),
      dataView: new DataView(buffer, 0, this.data.length),
    });
    this.keepField(cpu, 'pc');
    this.keepArray(this.data);
  }

  isSet({ register, mask }: Bit): boolean {
    return (this.data[register] & mask) !== 0;
  }

  onRead(address: number, read: () => number): void {
    this.cpu.readHooks[address] = read;
  }

  /** `write` takes the place of the store. `mask` has one bit for SBI and CBI, and otherwise all. */
  onWrite(address: number, write: (value: number, mask: number) => void): void {
    this.cpu.writeHooks[address] = (value, _old, _address, mask) => {
      write(value, mask);
      return true;
    };
  }

  /** Adds to whatever a write does so far, for registers that several peripherals share. */
  afterWrite(address: number, listener: () => void): void {
    const { writeHooks } = this.cpu;
    const earlier = address in writeHooks ? writeHooks[address] : undefined;
    writeHooks[address] = (value, old, _address, mask) => {
      if (!earlier?.(value, old, address, mask)) this.data[address] = value;
      listener();
      return true;
    };
  }
}
