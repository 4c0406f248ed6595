// How MicroPython differs from chip to chip, from the files `machine_*.c` and `mpconfigport.h` in its folder `ports`.
// stand-ins/_port.py acts on these rows.

export type ChipName = 'rp2040' | 'esp32' | 'esp8266' | 'samd51' | 'any';

export interface PythonPort {
  /** The port's name with its article, for use in a note. */
  title: string;
  /** The value of `sys.platform`. */
  platform: string;
  prefix: string;
  lastPin: number;
  absentPins?: number[];
  /** `time.time()` counts from the start of this year. */
  epoch: 1970 | 2000;
  /** Methods of `machine`'s classes that only other ports have. */
  lacks: string[];
  /** The constants of `Pin` whose numbers are not the RP2040's. */
  pinConstants?: Record<string, number>;
  /** The highest id of a `Timer`, where -1 is a virtual one. */
  lastTimer?: number;
  /** Each `Timer` is a new one, whatever its id. */
  ignoresTimerId?: boolean;
  /** The shortest and the longest timeout of the watchdog. */
  watchdogMs?: [number, number];
  /** The index of the hour in the tuple of `RTC.init`. In the tuple of `RTC.datetime` it is 4 on every port. */
  initHourAt?: number;
  /** On a port with no I2C units, `I2C` is `SoftI2C` and takes no id. */
  i2cUnits?: number;
  /** Each I2C unit has its SDA on every fourth pin, and its SCL on the next. */
  hasFixedI2cPins?: boolean;
  adcBits: number;
  /** What `ADC(0)`, `ADC(1)` and so on measure: a line, or something inside the chip. */
  adcChannels?: (number | 'temperature' | 'supply')[];
  /** The pins that `ADC` takes, if not all. */
  adcPins?: number[];
  /** How many positional arguments `PWM` takes after the pin. */
  pwmArguments: number;
  /** The frequency and the `duty_u16` of a new `PWM`. */
  pwmStart?: [number, number];
  /** A higher frequency is lowered to this. */
  pwmMostHz?: number;
  /** The most that the processor's clock can be divided by. */
  pwmMostDivisor?: number;
  /** A duty out of range is an error, and is not clamped. */
  checksDuty?: boolean;
}

/** The line of A0, on a board that has an input of that name. */
export const FIRST_ANALOG = 49;

const ESP32_ADC = ['ADC.atten', 'ADC.width', 'ADC.read_uv'];
const HIGH_AND_LOW = ['Pin.high', 'Pin.low'];
const ESP_EDGES = { IRQ_RISING: 1, IRQ_FALLING: 2 };

export const PORTS: Record<ChipName, PythonPort> = {
  rp2040: {
    title: 'an RP2040',
    platform: 'rp2',
    prefix: 'GP',
    lastPin: 29,
    epoch: 1970,
    lacks: ['ADC.read', ...ESP32_ADC, 'PWM.duty', 'RTC.init'],
    lastTimer: -1,
    watchdogMs: [0, 8388],
    i2cUnits: 2,
    hasFixedI2cPins: true,
    adcBits: 12,
    adcChannels: [26, 27, 28, 29, 'temperature'],
    adcPins: [26, 27, 28, 29],
    pwmArguments: 1,
    pwmMostDivisor: 256 * 65535,
  },
  // The row stands for the whole family, so it has only the limits that all of its members have.
  esp32: {
    title: 'an ESP32',
    platform: 'esp32',
    prefix: 'GPIO',
    lastPin: 48,
    epoch: 2000,
    lacks: HIGH_AND_LOW,
    pinConstants: { IN: 1, OUT: 3, OPEN_DRAIN: 7, PULL_DOWN: 1, PULL_UP: 2, ...ESP_EDGES },
    lastTimer: 3,
    watchdogMs: [1, 2 ** 31],
    initHourAt: 3,
    adcBits: 12,
    pwmArguments: 1,
    pwmStart: [5000, 32768],
    checksDuty: true,
  },
  esp8266: {
    title: 'an ESP8266',
    platform: 'esp8266',
    prefix: 'GPIO',
    lastPin: 16,
    absentPins: [6, 7, 8, 11],
    epoch: 2000,
    lacks: [...ESP32_ADC, ...HIGH_AND_LOW, 'RTC.init'],
    pinConstants: ESP_EDGES,
    ignoresTimerId: true,
    watchdogMs: [5000, 5000],
    i2cUnits: 0,
    adcBits: 10,
    adcChannels: [FIRST_ANALOG, 'supply'],
    adcPins: [],
    pwmArguments: 4,
    pwmMostHz: 1000,
  },
  samd51: {
    title: 'a SAMD51',
    platform: 'samd',
    prefix: 'D',
    lastPin: 54,
    epoch: 2000,
    lacks: ['ADC.read', ...ESP32_ADC, 'PWM.duty'],
    initHourAt: 3,
    adcBits: 12,
    pwmArguments: 1,
  },
  // This port is no real chip: it accepts the calls of all the others.
  any: {
    title: 'any board',
    platform: 'rp2',
    prefix: 'GP',
    lastPin: 48,
    epoch: 1970,
    lacks: [],
    adcBits: 12,
    adcChannels: [26, 27, 28, 29, 'temperature'],
    pwmArguments: 4,
  },
};

/** A program for the port `rp2` may be for an RP2350, whose watchdog counts twice as far. */
export const RP2350_WATCHDOG_MS: PythonPort['watchdogMs'] = [0, 16777];
