import type { System, WordHooks } from '../system';

/** One peripheral's registers. With no clock they read as zero, and writes to them are lost. */
export class Peripheral<Name extends string = string> {
  private readonly addresses = new Map<Name, number>();

  constructor(
    private readonly system: System,
    readonly name: string,
    readonly base: number,
    readonly registers: Readonly<Record<Name, number>>,
    readonly isClocked: () => boolean = () => true,
    /** The bit that gives it a clock, in words. */
    readonly clockSwitch = '',
  ) {
    for (const register of Object.keys(registers) as Name[]) {
      this.addresses.set(register, base + registers[register]);
      this.on(register, {});
    }
  }

  addressOf(register: Name): number {
    return this.addresses.get(register) ?? this.base;
  }

  get(register: Name): number {
    return this.system.word(this.addressOf(register));
  }

  has(register: Name, bits: number): boolean {
    return (this.get(register) & bits) !== 0;
  }

  set(register: Name, value: number): void {
    this.system.setWord(this.addressOf(register), value);
  }

  raise(register: Name, bits: number): void {
    this.set(register, this.get(register) | bits);
  }

  clear(register: Name, bits: number): void {
    this.set(register, this.get(register) & ~bits);
  }

  /** All of a register's behaviour, in place of any before. */
  on(register: Name, { reset, read, write }: WordHooks): void {
    const { system, isClocked } = this;
    const address = this.addressOf(register);
    system.mapWord(address, {
      reset,
      read: (stored, mask) => (isClocked() ? (read ? read(stored, mask) : stored) : 0),
      write(value, mask, stored) {
        if (!isClocked()) return;
        if (write) write(value, mask, stored);
        else system.setWord(address, value);
      },
    });
  }

  /** For registers that hold what is written. */
  afterWrite(registers: Name[], listener: (before: number) => void, reset?: number): void {
    for (const register of registers)
      this.on(register, {
        reset,
        write: (value, _, stored) => {
          this.set(register, value);
          listener(stored);
        },
      });
  }
}
