// Bosch BMP180 and BMP085. The program works out the values from raw readings and the trimming values, so the
// datasheet's formulas are run backwards here. Not emulated: noise, and the time that a conversion takes.
import { firstWhere } from '../../common/search';
import type { Control } from './controls';
import type { PartType } from './part';
import { type Quantity, ROOM, slider } from './readings';
import { RegisterChip, registerState } from './register-chip';

const ADDRESS = 0x77;
const [TRIMMING, ID, CTRL_MEAS, DATA] = [0xaa, 0xd0, 0xf4, 0xf6];
const [CHIP_ID, CONVERTING, MEASURE_TEMPERATURE] = [0x55, 0x20, 0x2e];

/** The datasheet's worked example. */
const WORDS = [408, -72, -14383, 32741, 32757, 23153, 6190, 4, -32768, -8711, 2868];
const [AC1, AC2, AC3, AC4, AC5, AC6, B1, B2, , MC, MD] = WORDS;

/** 160 to a degree. */
function b5Of(raw: number): number {
  const x1 = ((raw - AC6) * AC5) >> 15;
  return x1 + Math.trunc((MC << 11) / (x1 + MD));
}

function pressureOf(raw: number, b5: number, oss: number): number {
  const b6 = b5 - 4000;
  const square = (b6 * b6) >> 12;
  const b3 = (((AC1 * 4 + ((B2 * square) >> 11) + ((AC2 * b6) >> 11)) << oss) + 2) >> 2;
  const b4 = (AC4 * (((((AC3 * b6) >> 13) + ((B1 * square) >> 16) + 2) >> 2) + 32768)) >>> 15;
  const p = Math.floor(((raw - b3) * (50000 >> oss) * 2) / b4);
  return p + (Math.floor(((p >> 8) ** 2 * 3038) / 65536) + Math.floor((-7357 * p) / 65536) + 3791) / 16;
}

class Bmp180 extends RegisterChip {
  readonly state = { ...registerState(256), ...ROOM };

  constructor() {
    super([ADDRESS]);
    this.state.registers.set(
      WORDS.flatMap((word) => [word >> 8, word]),
      TRIMMING,
    );
    this.state.registers[ID] = CHIP_ID;
  }

  get controls(): Control[] {
    const { temperature, pressure } = this.state;
    return [slider('temperature', temperature, -40, 85), slider('pressure', pressure, 30000, 110000)];
  }

  set(control: Quantity, value: number): void {
    Object.assign(this.state, { [control]: value });
  }

  protected override store(register: number, byte: number): void {
    if (register !== CTRL_MEAS) return;
    const { registers, temperature, pressure } = this.state;
    const oss = byte >> 6;
    // Below this the formula divides by zero, and then turns round.
    const coldest = AC6 - MD + 64;
    const rawTemperature = firstWhere(coldest, 1 << 16, (raw) => b5Of(raw) >= temperature * 160);
    const b5 = b5Of(rawTemperature);
    const reading =
      byte === MEASURE_TEMPERATURE
        ? rawTemperature << 8
        : firstWhere(0, 1 << (16 + oss), (raw) => pressureOf(raw, b5, oss) >= pressure) << (8 - oss);
    registers[CTRL_MEAS] = byte & ~CONVERTING;
    registers.set([reading >> 16, reading >> 8, reading], DATA);
  }
}

export const bmp180: PartType = {
  example: 'bmp180',
  options: ['address'],
  i2cSignature: { addresses: [ADDRESS], firstRegisters: [TRIMMING] },
  create: () => new Bmp180(),
};
