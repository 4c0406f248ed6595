// An I2C chip is known by its address, and told from others there by the program's words or its first register.
import type { Provenance } from '../../common/fact';
import type { Device, I2cDevice } from '../../board/device';
import type { Evidence } from '../../board/evidence';
import type { Recogniser, RecognitionContext } from '../../board/parts/part';
import { mentions } from './clues';

interface I2cChipFamily {
  addresses: readonly number[];
  /** The words that name each type. */
  types: Record<string, RegExp>;
  /** Chips at the same addresses that are not emulated. */
  others: RegExp;
  /** The type that a program with none of those words expects, from its first register or a bare call. */
  guess(register: number | undefined, evidence: Evidence): string | undefined;
}

const FAMILIES: readonly I2cChipFamily[] = [
  {
    addresses: [0x68],
    types: { ds3231: /ds_?323[12]/i, ds1307: /ds_?1307/i },
    others: /\bmpu|mpu_?\d|gyro|\bimu|icm_?20|pcf_?8523|mcp_?342|amg88/i,
    guess(register = 0) {
      if (register > 0x12) return undefined;
      return register >= 0x0e ? 'ds3231' : 'ds1307';
    },
  },
  {
    addresses: [0x76, 0x77],
    types: { bme280: /bme_?280/i, bmp280: /bmp_?280/i, bmp180: /bmp_?(085|180)/i },
    others: /bmp_?3\d\d|bme_?68|ms_?5[68]\d\d|dps_?310|[tp]ca_?954|ht16k33/i,
    guess(register = 0xd0, evidence) {
      if (register === 0xaa) return 'bmp180';
      if ([0xa1, 0xe1, 0xf2].includes(register)) return 'bme280';
      if (![0x88, 0xd0, 0xe0, 0xf3, 0xf4, 0xf5, 0xf7, 0xfa].includes(register)) return undefined;
      return mentions(evidence, /umid/i) ? 'bme280' : 'bmp280';
    },
  },
  {
    addresses: [0x50, 0x51, 0x52, 0x53, 0x54, 0x55, 0x56, 0x57],
    types: { at24c32: /24l?c32/i },
    others: /24l?c(0\d|16|64|128|256|512)|max_?3010|adxl|pcf_?8563/i,
    // The smaller memories take one byte of address, and a driver for this one must split off the high byte.
    guess: (high = 0, { source }) =>
      high < 0x10 && /eeprom/i.test(source) && /(addr\w*\)?\s*>>\s*8|highByte\(\w*addr)/i.test(source)
        ? 'at24c32'
        : undefined,
  },
];

/** Backpacks are here, and a scanner may print between its calls. */
const isDisplayAddress = (address: number) => address >= 0x20 && address <= 0x3f;

/** A library's header names every chip that it knows, so what the program declares and links comes first. */
function namedIn({ types }: I2cChipFamily, { calls, symbols, source }: Evidence): string | undefined {
  const named = [calls.map(({ callee }) => callee).join(), symbols.join(), source].map((text) =>
    Object.keys(types).filter((type) => types[type].test(text)),
  );
  return (named.find(({ length }) => length === 1) ?? named.flat()).at(0);
}

class I2cWatcher implements Device, I2cDevice {
  readonly state = {
    /** The last two addresses, the latest first. */
    recent: [] as number[],
    /** Where the first register has shown another chip. */
    refused: [] as number[],
    isWriting: false,
  };
  readonly i2c = this;
  private readonly families;

  constructor(private readonly context: RecognitionContext) {
    const { evidence } = context;
    this.families = FAMILIES.map((family) => ({ ...family, named: namedIn(family, evidence) })).filter(
      (family) => family.named ?? (!mentions(evidence, family.others) && family.guess(undefined, evidence)),
    );
  }

  answers(address: number, write: boolean): boolean {
    const { state, context } = this;
    if (isDisplayAddress(address)) return false;
    const [last, beforeLast] = state.recent;
    const step = address - last;
    const isScan = Math.abs(step) === 1 && last - beforeLast === step;
    state.recent = [address, last];
    state.isWriting = write;
    const family = this.family;
    if (!family || isScan || !context.isFreeAddress(address) || state.refused.includes(address)) return false;
    // A program that has found its chip may go on to try the other addresses.
    if (Object.keys(family.types).some((type) => context.has(type))) return false;
    // The bus asks the new part next.
    if (family.named) context.attach(`${family.named} address=${address}`, 'program');
    return !family.named;
  }

  write(byte: number): void {
    this.settle(byte, 'traffic')?.write(byte);
  }

  read(): number {
    return this.settle(undefined, 'assumed')?.read() ?? 0xff;
  }

  stop(): void {
    this.settle(undefined, 'assumed');
  }

  private get family() {
    return this.families.find(({ addresses }) => addresses.includes(this.state.recent[0]));
  }

  /** Attaches the chip that the transfer is meant for, and hands the rest of the transfer to it. */
  private settle(register: number | undefined, from: Provenance): I2cDevice | undefined {
    const { state, context } = this;
    const [address] = state.recent;
    if (state.refused.includes(address)) return undefined;
    const type = this.family?.guess(register, context.evidence);
    if (!type) {
      state.refused.push(address);
      return undefined;
    }
    const { i2c } = context.attach(`${type} address=${address}`, from);
    context.board.i2c.start(address, state.isWriting);
    return i2c;
  }
}

export const recogniseI2cChips: Recogniser = (context) => new I2cWatcher(context);
