// An I2C chip is known by its address, and told from others there by the registers that the program uses.
import type { Provenance } from '../../common/fact';
import type { Device, I2cDevice } from '../../board/device';
import type { Evidence, WantedPart } from '../../common/evidence';
import type { I2cSignature } from '../../board/parts/part';
import { PART_TYPES } from '../../board/parts/table';
import { mentions, type Recogniser, type RecognitionContext } from './evidence-queries';
import { decideByRegisters } from './i2c-trial';
import { sensorCallsOf } from './sensor-calls';

/** Chips that share addresses. Each part's own file gives its addresses and first registers. */
interface I2cChipFamily {
  /** The part numbers of each type, which break a tie between chips that the program accepts alike. */
  types: Record<string, RegExp>;
  /** The part numbers of chips that are not emulated, and whose first call can look the same. */
  others: RegExp;
  /** The type that answers a call with no register. */
  usual: string;
  /** How many bytes of address a transfer begins with. */
  addressBytes: number;
}

const FAMILIES: readonly I2cChipFamily[] = [
  {
    types: { ds3231: /ds_?323[12]/i, ds1307: /ds_?1307/i },
    others: /\bmpu|mpu_?\d|icm_?20|pcf_?8523|mcp_?342|amg88/i,
    usual: 'ds1307',
    addressBytes: 1,
  },
  {
    types: { bme280: /bme_?280/i, bmp280: /bmp_?280/i, bmp180: /bmp_?(085|180)/i },
    others: /bmp_?3\d\d|bme_?68|ms_?5[68]\d\d|dps_?310|[tp]ca_?954|ht16k33/i,
    usual: 'bmp280',
    addressBytes: 1,
  },
  {
    types: { at24c32: /24l?c32/i },
    others: /24l?c(0\d|16|64|128|256|512)|max_?3010|adxl|pcf_?8563/i,
    usual: 'at24c32',
    addressBytes: 2,
  },
];

const typeWith = ({ types }: I2cChipFamily, field: keyof I2cSignature, value: number) =>
  Object.keys(types).find((type) => PART_TYPES.get(type)?.i2cSignature?.[field].includes(value));

const LAST_ADDRESS = 0x77;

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
    isScan: false,
    /** The bytes of the first transfer, until they show which chip it is meant for. */
    written: [] as number[],
  };
  readonly i2c = this;
  private readonly families;

  constructor(private readonly context: RecognitionContext) {
    const { evidence } = context;
    this.families = FAMILIES.map((family) => ({ ...family, named: namedIn(family, evidence) })).filter(
      (family) => family.named ?? !mentions(evidence, family.others),
    );
  }

  answers(address: number, write: boolean): boolean {
    const { state, context } = this;
    if (state.written.length > 0) this.refuse();
    if (isDisplayAddress(address)) return false;
    const [last, beforeLast] = state.recent;
    const step = address - last;
    // A scan may try each address several times. A call of its last address may be the first one after it.
    if (step !== 0 || address === LAST_ADDRESS) {
      state.isScan = Math.abs(step) === 1 && last - beforeLast === step;
      state.recent = [address, last];
    }
    state.isWriting = write;
    const family = this.family;
    if (!family || state.isScan || !context.isFreeAddress(address) || state.refused.includes(address))
      return false;
    // A program that has found its chip may go on to try the other addresses.
    if (Object.keys(family.types).some((type) => context.has(type))) return false;
    const { named, usual, types, addressBytes } = family;
    const calls = sensorCallsOf(context.evidence);
    const key = `address=${address}`;
    const candidates = [...new Set([named ?? usual, ...Object.keys(types)])];
    const likeliest: WantedPart | undefined = named
      ? { text: `${named} ${key}`, from: 'program' }
      : undefined;
    const decide = decideByRegisters(address, candidates, addressBytes, likeliest);
    const wanted = calls.answer(key, context.board.timeNs, likeliest, decide);
    // The bus asks the new part next.
    if (wanted) context.attach(wanted.text, wanted.from);
    return !wanted && !calls.decided.has(key);
  }

  write(byte: number): void {
    const { state, family } = this;
    if (!family || state.refused.includes(state.recent[0])) return;
    const { written } = state;
    if (written.push(byte) < family.addressBytes) return;
    const type = typeWith(family, 'firstRegisters', written[0]);
    if (!type) this.refuse();
    const chip = type ? this.attach(type, 'traffic') : undefined;
    for (const each of written) chip?.write(each);
  }

  read(): number {
    return this.attachUsual()?.read() ?? 0xff;
  }

  stop(): void {
    if (this.state.written.length > 0) this.refuse();
    this.attachUsual();
  }

  private get family() {
    return this.families.find((family) => typeWith(family, 'addresses', this.state.recent[0]));
  }

  private refuse(): void {
    this.state.refused.push(this.state.recent[0]);
    this.state.written = [];
  }

  private attachUsual(): I2cDevice | undefined {
    const { state, family } = this;
    return family && !state.refused.includes(state.recent[0])
      ? this.attach(family.usual, 'assumed')
      : undefined;
  }

  /** Attaches the chip that the transfer is meant for, and hands the rest of the transfer to it. */
  private attach(type: string, from: Provenance): I2cDevice | undefined {
    const { state, context } = this;
    const [address] = state.recent;
    state.written = [];
    const { i2c } = context.attach(`${type} address=${address}`, from);
    context.board.i2c.start(address, state.isWriting);
    return i2c;
  }
}

export const recogniseI2cChips: Recogniser = (context) => new I2cWatcher(context);
