import type { Device, I2cDevice } from './device';

/** A data byte that a device accepted or sent. */
export interface I2cByte {
  /** At the acknowledge, when a PCF8574 changes its outputs. */
  timeNs: number;
  /** The 7-bit address, without the read/write bit. */
  address: number;
  read: boolean;
  value: number;
}

const NOBODY = -1;
/** What is read when nothing pulls SDA low. */
const RELEASED = 0xff;

/** An I2C bus a byte at a time. The master keeps the time, and calls at each acknowledge. */
export class I2cBus {
  /** `called` has every address so far, answered or not. */
  readonly state = { selected: NOBODY, called: [] as number[] };
  /** A trial run listens here to the data bytes. */
  onByte?: (read: boolean, value: number) => void;

  constructor(private readonly devices: () => readonly Device[]) {}

  /** Whether a device acknowledges the 7-bit address. */
  start(address: number, write: boolean): boolean {
    const { state } = this;
    if (!state.called.includes(address)) state.called.push(address);
    state.selected = NOBODY;
    // A device that is asked may attach another, which is then asked too.
    for (let index = 0; index < this.devices().length && state.selected === NOBODY; index++)
      if (this.devices()[index].i2c?.answers(address, write)) state.selected = index;
    const isAnswered = state.selected !== NOBODY;
    for (const device of this.devices()) device.i2cCalled?.(address, isAnswered);
    return isAnswered;
  }

  write(byte: number): void {
    this.onByte?.(false, byte);
    this.selected?.write(byte);
  }

  read(): number {
    const byte = this.selected?.read() ?? RELEASED;
    this.onByte?.(true, byte);
    return byte;
  }

  stop(): void {
    this.selected?.stop?.();
    this.state.selected = NOBODY;
  }

  private get selected(): I2cDevice | undefined {
    const { selected } = this.state;
    return selected === NOBODY ? undefined : this.devices()[selected].i2c;
  }
}

/** The I2C specification reserves the addresses outside this range. */
export const isI2cAddress = (address: number) => Number.isInteger(address) && address >= 8 && address <= 0x77;
