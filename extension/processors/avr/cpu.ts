import { hex } from '../../common/format';
import {
  type CallingConvention,
  Cpu,
  type CpuRegister,
  type CpuTraits,
  type CpuWatcher,
  type Diagnostics,
  type Effect,
  type Flow,
  type Interrupts,
  type ShadowStack,
} from '../../machine/cpu';
import {
  type AddressRange,
  FRAME_ADDRESS,
  type MemorySpace,
  type RegisterReader,
  STACK_POINTER,
  unsignedAt,
} from '../../machine/image';
import { effectAt } from './effect';
import { flowAt } from './flow';
import type { AvrMachine } from './machine';
import { IO_START, Pointer, SPL, SREG, SREG_I } from './registers';

/** avr-gcc passes arguments in pairs of registers, from r24 down. */
const FIRST_ARGUMENT = 24;

const TRAITS: CpuTraits = {
  hasOneAddressSpace: false,
  trapsWildJumps: false,
  advice: {
    saveRam: 'Keep constant text in flash, with F("…") or PROGMEM, and make arrays smaller.',
    feedWatchdog: 'wdt_reset()',
    enableInterrupts: 'sei()',
  },
};

/** An AVR's registers and memories, for the debugger. */
export class AvrCpu extends Cpu implements Interrupts, CallingConvention, Diagnostics {
  readonly traits = TRAITS;
  readonly wordBytes = 2;
  readonly codeStart = 0;
  readonly codeEnd: number;
  readonly calls: ShadowStack;
  readonly registers: readonly CpuRegister[];
  readonly ram: AddressRange;
  readonly startAddress = 0;
  protected readonly engine: AvrMachine;

  constructor(readonly machine: AvrMachine) {
    super(machine);
    this.engine = machine;
    const { data } = machine;
    const flags = () =>
      Array.from('ITHSVNZC', (flag, index) => ((data[SREG] << index) & 0x80 ? flag : '-')).join('');
    this.codeEnd = machine.flash.length;
    this.calls = machine.calls;
    this.ram = { start: machine.processor.ramStart, end: machine.processor.ramEnd + 1 };
    this.registers = [
      { ...unsignedAt('SP', SPL, 2), describe: () => hex(machine.sp, 4) },
      { ...unsignedAt('SREG', SREG, 1), describe: () => `${hex(data[SREG])} ${flags()}` },
      ...Array.from({ length: IO_START }, (_, address) => ({
        ...unsignedAt(`r${address}`, address, 1),
        describe: () => hex(data[address]),
      })),
    ];
  }

  get pc(): number {
    return this.machine.pc;
  }

  get vectors(): number[] {
    return this.machine.vectors;
  }

  get takesInterrupts(): boolean {
    return (this.machine.data[SREG] & SREG_I) !== 0;
  }

  get lastInterruptCycles(): number {
    return this.machine.lastInterruptCycles;
  }

  flowAt(address: number): Flow {
    return flowAt(this.machine.flash, address);
  }

  bytesAt(memory: MemorySpace, address: number, size: number): Uint8Array {
    return this.machine[memory === 'flash' || memory === 'eeprom' ? memory : 'data'].subarray(
      address,
      address + size,
    );
  }

  /** A caller's registers have been used by the calls since, so they are never passed off as its own. */
  registersIn({ live, entrySp, calleeSp }: Parameters<CallingConvention['registersIn']>[0]): RegisterReader {
    const { machine } = this;
    const returnAddressBytes = machine.flash.length > 0x20000 ? 3 : 2;
    return (register) => {
      if (register === FRAME_ADDRESS) return entrySp === undefined ? undefined : entrySp + returnAddressBytes;
      // Y is where SP stood before the call, unless arguments were pushed.
      if (!live && calleeSp !== undefined && register >> 1 === Pointer.Y >> 1)
        return ((calleeSp + returnAddressBytes) >> (8 * (register & 1))) & 0xff;
      if (!live) return undefined;
      return register === STACK_POINTER ? machine.sp : machine.data[register];
    };
  }

  /** The unused vectors lead to one jump to the start. */
  handlerAt(vector: number): number | undefined {
    const entry = vector * this.machine.processor.vectorWords * 2;
    const address = this.flowAt(entry).target ?? entry;
    return address === 0 || this.flowAt(address).target === 0 ? undefined : address;
  }

  effectAt(address: number): Effect {
    return effectAt(this.machine.flash, address, this.ram.start);
  }

  argument(index: number): number {
    const { data } = this.machine;
    const low = FIRST_ARGUMENT - 2 * index;
    return data[low] | (data[low + 1] << 8);
  }

  watch(watcher: CpuWatcher): void {
    this.machine.watch(watcher);
  }

  handlerName(vector: number): string {
    return `ISR(${this.machine.processor.vectorName(vector)})`;
  }
}
