// The registers that the ATmega328P, 644, 2560 and 32U4 have at the same addresses.
import { range } from '../../../common/range';
import { type Pin, pinList, portIndex, portPin } from '../pins';
import {
  adcTriggers,
  bit,
  type ExternalInterruptLayout,
  type InterruptLayout,
  type PinChangeLayout,
  type TimerLayout,
  type UsartLayout,
} from './layout';

const TIFR0 = 0x35;
const PCIFR = 0x3b;
const EIFR = 0x3c;
const EIMSK = 0x3d;
const SMCR = 0x53;
export const MCUCR = 0x55;
const PCICR = 0x68;
const EICRA = 0x69;
const PCMSK0 = 0x6b;
const TIMSK0 = 0x6e;
const ASSR = 0xb6;
export const ADCSRB = 0x7b;
/** By the number of the timer or USART. */
const TCCRA = [0x44, 0x80, 0xb0, 0x90, 0xa0, 0x120];
const UCSRA = [0xc0, 0xc8, 0xd0, 0x130];

const pinRegister = (letter: string): number =>
  letter < 'H' ? 0x20 + 3 * portIndex(letter) : 0x100 + 3 * 'HJKL'.indexOf(letter);

/** Builders for the parts of a processor with these vectors and ports. */
export function modernParts(vector: (name: string) => number, ports: string) {
  const timerInterrupt = (n: number, name: string, position: number): InterruptLayout => ({
    vector: vector(`TIMER${n}_${name}`),
    flag: bit(TIFR0 + n, position),
    enable: bit(TIMSK0 + n, position),
  });
  const compares = (n: number, count: number, OCRA: number, size: number, FOC: number, pins: string) =>
    range(count).map((i) => ({
      ...timerInterrupt(n, `COMP${'ABC'[i]}`, i + 1),
      OCR: OCRA + i * size,
      FOC: bit(FOC, 7 - i),
      pin: pinList(pins).at(i),
    }));

  return {
    common: {
      classic: false,
      PIN: Object.fromEntries(Array.from(ports, (letter) => [letter, pinRegister(letter)])),
      PUD: bit(MCUCR, 4),
      SE: bit(SMCR, 0),
      SM: [1, 2, 3].map((position) => bit(SMCR, position)),
      eeprom: { vector: vector('EE_READY'), EECR: 0x3f },
      twi: { vector: vector('TWI'), TWBR: 0xb8, TWCR: 0xbc },
      watchdog: { vector: vector('WDT'), WDTCSR: 0x60 },
    },

    adc: {
      vector: vector('ADC'),
      ADCL: 0x78,
      ADCSRA: 0x7a,
      ADMUX: 0x7c,
      bandgapVolts: 1.1,
      triggers: adcTriggers(vector, 'INT0 TIMER0_COMPA TIMER0_OVF TIMER1_COMPB TIMER1_OVF TIMER1_CAPT'),
    },

    spi: (pins: string) => ({ vector: vector('SPI_STC'), SPCR: 0x4c, pins: pinList(pins) }),

    externalInterrupt: (pin: Pin, n: number): ExternalInterruptLayout => ({
      vector: vector(`INT${n}`),
      flag: bit(EIFR, n),
      enable: bit(EIMSK, n),
      pin,
      sense: bit(EICRA + (n >> 2), 2 * (n & 3)),
    }),

    pinChange: (pins: string, n: number): PinChangeLayout => ({
      vector: vector(`PCINT${n}`),
      flag: bit(PCIFR, n),
      enable: bit(PCICR, n),
      PCMSK: PCMSK0 + n,
      pins: pinList(pins),
    }),

    timer8: (n: number, pins: { OC: string; T?: string }): TimerLayout => ({
      name: `Timer ${n}`,
      bits: 8,
      TCCRA: TCCRA[n],
      TCCRB: TCCRA[n] + 1,
      TCNT: TCCRA[n] + 2,
      overflow: timerInterrupt(n, 'OVF', 0),
      compares: compares(n, 2, TCCRA[n] + 3, 1, TCCRA[n] + 1, pins.OC),
      clockPin: pins.T ? portPin(pins.T) : undefined,
      AS2: n === 2 ? bit(ASSR, 5) : undefined,
    }),

    timer16: (n: number, units: number, pins: { OC: string; T?: string; ICP: string }): TimerLayout => ({
      name: `Timer ${n}`,
      bits: 16,
      TCCRA: TCCRA[n],
      TCCRB: TCCRA[n] + 1,
      TCNT: TCCRA[n] + 4,
      overflow: timerInterrupt(n, 'OVF', 0),
      compares: compares(n, units, TCCRA[n] + 8, 2, TCCRA[n] + 2, pins.OC),
      capture: { ...timerInterrupt(n, 'CAPT', 5), ICR: TCCRA[n] + 6, pin: portPin(pins.ICP) },
      clockPin: pins.T ? portPin(pins.T) : undefined,
    }),

    usart: (n: number, pins: string, name = `USART${n}`): UsartLayout => ({
      name: n ? `Serial${n}` : 'Serial',
      pins: pinList(pins),
      vector: vector(`${name}_RX`),
      UCSRA: UCSRA[n],
      UCSRB: UCSRA[n] + 1,
      UCSRC: UCSRA[n] + 2,
      UBRRL: UCSRA[n] + 4,
      UBRRH: UCSRA[n] + 5,
      UDR: UCSRA[n] + 6,
    }),
  };
}
