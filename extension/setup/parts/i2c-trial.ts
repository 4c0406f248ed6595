// Runs the program with each chip that can be at an address, and judges by the registers that it goes on to use.
import type { Device } from '../../board/device';
import { PART_TYPES } from '../../board/parts/table';
import type { WantedPart } from '../../common/evidence';
import type { Decide, SensorTrial } from './sensor-calls';

/** A driver has checked its chip and read the trimming values by then, even with a reset between. */
const SET_UP_NS = 300e6;
/** Bosch's chips tell their kind in this register. A program that reads nothing else has turned the chip down. */
const ID = 0xd0;
const RESET = 0xe0;
/** The ranges in each datasheet's memory map. For the memory, they are the high bytes of an address. */
const REGISTERS: Record<string, [first: number, last: number][]> = {
  ds1307: [[0, 0x3f]],
  ds3231: [[0, 0x12]],
  bmp180: [
    [0xaa, 0xbf],
    [ID, 0xd1],
    [RESET, RESET],
    [0xf4, 0xf8],
  ],
  bmp280: [
    [0x88, 0xa1],
    [ID, ID],
    [RESET, RESET],
    [0xf3, 0xfc],
  ],
  bme280: [
    [0x88, 0xa1],
    [ID, ID],
    [RESET, 0xfe],
  ],
  at24c32: [[0, 0x0f]],
};

const signatureOf = (type: string) => PART_TYPES.get(type)?.i2cSignature;

/** Notes how each transfer to the chip begins. */
class I2cTransferLog implements Device {
  readonly registers = new Set<number>();
  /** How many bytes were written just before each read. */
  readonly addressLengths = new Set<number>();
  private length = 0;
  private isCalled = false;
  private isFirst = false;

  constructor(
    { board }: SensorTrial,
    private readonly address: number,
  ) {
    board.attach(this);
    board.i2c.onByte = (read, value) => this.passed(read, value);
  }

  i2cCalled(address: number, isAnswered: boolean): void {
    this.isCalled = address === this.address && isAnswered;
    this.isFirst = true;
  }

  private passed(read: boolean, value: number): void {
    if (!this.isCalled) return;
    if (this.isFirst && read) this.addressLengths.add(this.length);
    if (this.isFirst && !read) this.registers.add(value);
    this.length = read ? 0 : this.isFirst ? 1 : this.length + 1;
    this.isFirst = false;
  }
}

/**
 * `types` begins with the likeliest. `named` is that part if the source names it: it stands unless the program turns
 * it down and accepts another.
 */
export const decideByRegisters =
  (address: number, types: string[], addressBytes: number, named?: WantedPart): Decide =>
  async (start) => {
    let tied: WantedPart | undefined;
    for (const type of types.filter((each) => signatureOf(each)?.addresses.includes(address))) {
      const text = `${type} address=${address}`;
      const trial = start(text);
      const log = new I2cTransferLog(trial, address);
      await trial.run(SET_UP_NS);
      const used = [...log.registers];
      const has = (register: number) =>
        REGISTERS[type].some(([first, last]) => register >= first && register <= last);
      const isTurnedDown =
        used.includes(ID) && used.every((register) => register === ID || register === RESET);
      const isMisaddressed = addressBytes > 1 && log.addressLengths.has(1);
      if (!used.every(has) || isTurnedDown || isMisaddressed) continue;
      if (named && type === types[0]) return named;
      // A register that a rival's driver begins with, and this chip's does not, is a reason to try the rival.
      const pointsAway = (register: number) =>
        !signatureOf(type)?.firstRegisters.includes(register) &&
        types.some((each) => signatureOf(each)?.firstRegisters.includes(register));
      const part: WantedPart = { text, from: used.length > 0 ? 'traffic' : 'assumed' };
      if (type !== types[0] || !used.some(pointsAway)) return part;
      tied = part;
    }
    return named ?? tied;
  };
