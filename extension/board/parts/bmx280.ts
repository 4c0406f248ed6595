// Bosch BMP280, and the BME280, which adds humidity. The chip gives raw readings and its trimming values, and the
// program works out the rest. So the datasheets' formulas are run backwards here.
// Not emulated: SPI, the filter, noise, and the lower resolution of fewer samples.
import { firstWhere } from '../../common/search';
import type { Board } from '../board';
import type { Control } from './controls';
import type { PartType } from './part';
import { type Quantity, ROOM, slider } from './readings';
import { RegisterChip, registerState } from './register-chip';

const [TRIMMING, DIG_H1, ID, RESET, DIG_H2] = [0x88, 0xa1, 0xd0, 0xe0, 0xe1];
const [CTRL_HUM, STATUS, CTRL_MEAS, CONFIG, DATA] = [0xf2, 0xf3, 0xf4, 0xf5, 0xf7];
const RESET_WORD = 0xb6;
const CTRL_MEAS_MODE = 0x03;
/** With SDO low and high. Boards of both kinds are common. */
const ADDRESSES = [0x76, 0x77];
const IDS = { bmp280: 0x58, bme280: 0x60 };
const [SLEEP, NORMAL] = [0, 3];
const MEASURING = 0x08;
/** What a reading holds that is skipped, or not yet made. */
const NO_READING = 0x80000;

/** The worked example of the BMP280's datasheet. */
const [T1, T2, T3] = [27504, 26435, -1000];
const [P1, P2, P3, P4, P5, P6, P7, P8, P9] = [36477, -10685, 3024, 2855, 140, -7, 15500, -14600, 6000];
/** The BME280's datasheet has no example. These are of the size that real ones have. */
const [H1, H2, H3, H4, H5, H6] = [75, 362, 0, 313, 50, 30];

/** `t_fine`, which is 5120 to a degree. */
const fineOf = (raw: number) => (raw / 16384 - T1 / 1024) * T2 + (raw / 131072 - T1 / 8192) ** 2 * T3;

function pressureOf(raw: number, fine: number): number {
  const t = fine / 2 - 64000;
  const offset = ((t * t * P6) / 32768 + t * P5 * 2) / 4 + P4 * 65536;
  const scale = (1 + ((P3 * t * t) / 524288 + P2 * t) / 524288 / 32768) * P1;
  const p = ((1048576 - raw - offset / 4096) * 6250) / scale;
  return p + ((P9 * p * p) / 2147483648 + (p * P8) / 32768 + P7) / 16;
}

function humidityOf(raw: number, fine: number): number {
  const t = fine - 76800;
  const scale = (H2 / 65536) * (1 + (H6 / 67108864) * t * (1 + (H3 / 67108864) * t));
  const h = (raw - (H4 * 64 + (H5 / 16384) * t)) * scale;
  return h * (1 - (H1 * h) / 524288);
}

class Bmx280 extends RegisterChip {
  readonly state = { ...registerState(256), ...ROOM, readyNs: 0 };

  constructor(
    private readonly board: Board,
    private readonly model: keyof typeof IDS,
    addresses: readonly number[],
  ) {
    super(addresses);
    const { registers } = this.state;
    const words = [T1, T2, T3, P1, P2, P3, P4, P5, P6, P7, P8, P9];
    registers.set(
      words.flatMap((word) => [word, word >> 8]),
      TRIMMING,
    );
    registers[ID] = IDS[model];
    if (model === 'bme280') {
      registers[DIG_H1] = H1;
      registers.set([H2, H2 >> 8, H3, H4 >> 4, (H4 & 0xf) | (H5 << 4), H5 >> 4, H6], DIG_H2);
    }
    this.reset();
  }

  get controls(): Control[] {
    const { temperature, humidity, pressure } = this.state;
    return [
      slider('temperature', temperature, -40, 85),
      ...(this.model === 'bme280' ? [slider('humidity', humidity, 0, 100)] : []),
      slider('pressure', pressure, 30000, 110000),
    ];
  }

  set(control: Quantity, value: number): void {
    Object.assign(this.state, { [control]: value });
  }

  protected override started(): void {
    const { registers, readyNs } = this.state;
    const isForced = this.board.timeNs < readyNs;
    registers[STATUS] = isForced ? MEASURING : 0;
    if ((registers[CTRL_MEAS] & CTRL_MEAS_MODE) === NORMAL) this.measure();
    else if (!isForced) registers[CTRL_MEAS] &= ~3;
  }

  protected override store(register: number, byte: number): void {
    const { state } = this;
    // A write is pairs of a register and its value.
    state.isPointing = true;
    if (register === RESET && byte === RESET_WORD) this.reset();
    if ([CTRL_HUM, CTRL_MEAS, CONFIG].includes(register)) super.store(register, byte);
    if (register !== CTRL_MEAS || (byte & CTRL_MEAS_MODE) === SLEEP) return;
    this.measure();
    const samples = this.oversampling.reduce((sum, setting) => sum + ((1 << Math.min(setting, 5)) >> 1), 0);
    if ((byte & CTRL_MEAS_MODE) !== NORMAL) state.readyNs = this.board.timeNs + (1.5 + 2 * samples) * 1e6;
  }

  private reset(): void {
    this.state.registers.fill(0, CTRL_HUM);
    this.state.readyNs = 0;
    this.measure();
  }

  /** The settings for temperature, pressure and humidity. Zero skips that measurement. */
  private get oversampling(): number[] {
    const { registers } = this.state;
    const humidity = this.model === 'bme280' ? registers[CTRL_HUM] & 7 : 0;
    return [registers[CTRL_MEAS] >> 5, (registers[CTRL_MEAS] >> 2) & 7, humidity];
  }

  private measure(): void {
    const { registers, temperature, pressure, humidity } = this.state;
    const rawTemperature = firstWhere(0, 1 << 20, (raw) => fineOf(raw) >= temperature * 5120);
    const fine = fineOf(rawTemperature);
    const [t, p, h] = [
      rawTemperature,
      firstWhere(0, 1 << 20, (raw) => pressureOf(raw, fine) < pressure) - 1,
      firstWhere(0, 1 << 16, (raw) => humidityOf(raw, fine) >= humidity) << 4,
    ].map((raw, index) => (this.oversampling[index] ? raw : NO_READING));
    const bytes = [p, t, h].flatMap((raw) => [raw >> 12, raw >> 4, raw << 4]);
    registers.set(bytes.slice(0, this.model === 'bme280' ? 8 : 6), DATA);
  }
}

const typeOf = (model: keyof typeof IDS, firstRegisters: number[]): PartType => ({
  example: `${model} address=0x76`,
  options: ['address'],
  i2cSignature: { addresses: ADDRESSES, firstRegisters },
  create: (board, text) => new Bmx280(board, model, text.get('address') ? [text.address()] : ADDRESSES),
});

export const bmp280 = typeOf('bmp280', [TRIMMING, ID, RESET, STATUS, CTRL_MEAS, CONFIG, DATA, DATA + 3]);
/** The registers at 0xA1 and 0xE1 hold the trimming values for humidity. */
export const bme280 = typeOf('bme280', [0xa1, 0xe1, CTRL_HUM]);
