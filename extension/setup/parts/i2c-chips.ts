// An I2C chip is known by its address, and told from others there by the program's words or its first register.
import type { Provenance } from '../../common/fact';
import type { Device, I2cDevice } from '../../board/device';
import type { Evidence } from '../../common/evidence';
import type { I2cSignature } from '../../board/parts/part';
import { PART_TYPES } from '../../board/parts/table';
import { mentions, type Recogniser, type RecognitionContext } from './evidence-queries';

/** Chips that share addresses. Each part's own file gives its addresses and first registers. */
interface I2cChipFamily {
  /** The words that name each type. */
  types: Record<string, RegExp>;
  /** The words for chips at the same addresses that are not emulated. */
  others: RegExp;
  /** The type that answers a call with no register. */
  usual: string;
  /** Lets the source change or refuse the type that the traffic suggests. */
  confirm?(type: string, evidence: Evidence): string | undefined;
}

const FAMILIES: readonly I2cChipFamily[] = [
  {
    types: { ds3231: /ds_?323[12]/i, ds1307: /ds_?1307/i },
    others: /\bmpu|mpu_?\d|gyro|\bimu|icm_?20|pcf_?8523|mcp_?342|amg88/i,
    usual: 'ds1307',
  },
  {
    types: { bme280: /bme_?280/i, bmp280: /bmp_?280/i, bmp180: /bmp_?(085|180)/i },
    others: /bmp_?3\d\d|bme_?68|ms_?5[68]\d\d|dps_?310|[tp]ca_?954|ht16k33/i,
    usual: 'bmp280',
    confirm: (type, evidence) => (type === 'bmp280' && mentions(evidence, /umid/i) ? 'bme280' : type),
  },
  {
    types: { at24c32: /24l?c32/i },
    others: /24l?c(0\d|16|64|128|256|512)|max_?3010|adxl|pcf_?8563/i,
    usual: 'at24c32',
    // The smaller memories take one byte of address, and a driver for this one must split off the high byte.
    confirm: (type, { source }) =>
      /eeprom/i.test(source) && /(addr\w*\)?\s*>>\s*8|highByte\(\w*addr)/i.test(source) ? type : undefined,
  },
];

const typeWith = ({ types }: I2cChipFamily, field: keyof I2cSignature, value: number) =>
  Object.keys(types).find((type) => PART_TYPES.get(type)?.i2cSignature?.[field].includes(value));

/** The type that a program expects if it names none, judged by its first register. */
function guessType(family: I2cChipFamily, evidence: Evidence, register?: number): string | undefined {
  const type = register === undefined ? family.usual : typeWith(family, 'firstRegisters', register);
  return type && family.confirm ? family.confirm(type, evidence) : type;
}

/** A scanner may print to a backpack between its calls, so these addresses are left out of the history. */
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
    /** The addresses at which the first register has shown a chip that is not emulated. */
    refused: [] as number[],
    isWriting: false,
  };
  readonly i2c = this;
  private readonly families;

  constructor(private readonly context: RecognitionContext) {
    const { evidence } = context;
    this.families = FAMILIES.map((family) => ({ ...family, named: namedIn(family, evidence) })).filter(
      (family) => family.named ?? (!mentions(evidence, family.others) && guessType(family, evidence)),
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
    return this.families.find((family) => typeWith(family, 'addresses', this.state.recent[0]));
  }

  /** Attaches the chip that the transfer is meant for, and hands the rest of the transfer to it. */
  private settle(register: number | undefined, from: Provenance): I2cDevice | undefined {
    const { state, context, family } = this;
    const [address] = state.recent;
    if (state.refused.includes(address)) return undefined;
    const type = family && guessType(family, context.evidence, register);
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
