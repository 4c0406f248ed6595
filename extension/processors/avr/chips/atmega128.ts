// The ATmega64 and 128, with the ATmega103 compatibility fuse off.
import { range } from '../../../common/range';
import { pinList, portPin } from '../pins';
import {
  adcTriggers,
  bit,
  type InterruptLayout,
  type AvrChip,
  SHIPPED_CLOCK_HZ,
  vectorTable,
} from './layout';

const SFIOR = 0x40;
const TCCR2 = 0x45;
const ASSR = 0x50;
const TCCR0 = 0x53;
const MCUCSR = 0x54;
const MCUCR = 0x55;
const TIFR = 0x56;
const TIMSK = 0x57;
const EIFR = 0x58;
const EIMSK = 0x59;
const EICRB = 0x5a;
const EICRA = 0x6a;
const TCCR1C = 0x7a;
const ETIFR = 0x7c;
const ETIMSK = 0x7d;
const TCCR3C = 0x8c;
const ADCSRB = 0x8e;

const { vector, ...vectors } = vectorTable(`
  INT0 INT1 INT2 INT3 INT4 INT5 INT6 INT7 TIMER2_COMP TIMER2_OVF TIMER1_CAPT TIMER1_COMPA TIMER1_COMPB
  TIMER1_OVF TIMER0_COMP TIMER0_OVF SPI_STC USART0_RX USART0_UDRE USART0_TX ADC EE_READY ANALOG_COMP
  TIMER1_COMPC TIMER3_CAPT TIMER3_COMPA TIMER3_COMPB TIMER3_COMPC TIMER3_OVF
  USART1_RX USART1_UDRE USART1_TX TWI SPM_READY`);

const timersIn =
  (flags: number, enables: number) =>
  (name: string, position: number): InterruptLayout => ({
    vector: vector(`TIMER${name}`),
    flag: bit(flags, position),
    enable: bit(enables, position),
  });
const [timer, extended] = [timersIn(TIFR, TIMSK), timersIn(ETIFR, ETIMSK)];

const adc = {
  vector: vector('ADC'),
  ADCL: 0x24,
  ADCSRA: 0x26,
  ADMUX: 0x27,
  muxMask: 0x1f,
  references: [5, 5, 5, 2.56],
  bandgapVolts: 1.23,
};

export const atmega128: AvrChip = {
  name: 'atmega128',
  flashBytes: 0x20000,
  eepromBytes: 0x1000,
  ramStart: 0x100,
  ramEnd: 0x10ff,
  defaultClockHz: SHIPPED_CLOCK_HZ,
  ports: 'ABCDEFG',
  pins: pinList('PA0-7 PB0-7 PC0-7 PD0-7 PE0-7 PF0-7 PG0-4'),
  arduinoPins: [],
  analogPins: pinList('PF0-7'),
  analogChannels: range(8),
  twiPins: pinList('PD1 PD0'),
  ...vectors,
  vectorWords: 2,
  layout: {
    classic: true,
    PIN: { A: 0x39, B: 0x36, C: 0x33, D: 0x30, E: 0x21, F: 0x20, G: 0x63 },
    DDR: { F: 0x61 },
    PUD: bit(SFIOR, 2),
    SE: bit(MCUCR, 5),
    SM: [bit(MCUCR, 3), bit(MCUCR, 4), bit(MCUCR, 2)],
    externalInterrupts: pinList('PD0-3 PE4-7').map((pin, n) => ({
      vector: vector(`INT${n}`),
      flag: bit(EIFR, n),
      enable: bit(EIMSK, n),
      pin,
      sense: bit(n < 4 ? EICRA : EICRB, 2 * (n & 3)),
    })),
    pinChanges: [],
    timers: [
      {
        name: 'Timer 0',
        bits: 8,
        TCCRA: TCCR0,
        TCCRB: TCCR0,
        TCNT: 0x52,
        overflow: timer('0_OVF', 0),
        compares: [{ ...timer('0_COMP', 1), OCR: 0x51, FOC: bit(TCCR0, 7), pin: portPin('PB4') }],
        AS2: bit(ASSR, 3),
      },
      {
        name: 'Timer 1',
        bits: 16,
        TCCRA: 0x4f,
        TCCRB: 0x4e,
        TCNT: 0x4c,
        overflow: timer('1_OVF', 2),
        compares: [
          { ...timer('1_COMPA', 4), OCR: 0x4a, FOC: bit(TCCR1C, 7), pin: portPin('PB5') },
          { ...timer('1_COMPB', 3), OCR: 0x48, FOC: bit(TCCR1C, 6), pin: portPin('PB6') },
          { ...extended('1_COMPC', 0), OCR: 0x78, FOC: bit(TCCR1C, 5), pin: portPin('PB7') },
        ],
        capture: { ...timer('1_CAPT', 5), ICR: 0x46, pin: portPin('PD4') },
        clockPin: portPin('PD6'),
      },
      {
        name: 'Timer 2',
        bits: 8,
        TCCRA: TCCR2,
        TCCRB: TCCR2,
        TCNT: 0x44,
        overflow: timer('2_OVF', 6),
        compares: [{ ...timer('2_COMP', 7), OCR: 0x43, FOC: bit(TCCR2, 7), pin: portPin('PB7') }],
        clockPin: portPin('PD7'),
      },
      {
        name: 'Timer 3',
        bits: 16,
        TCCRA: 0x8b,
        TCCRB: 0x8a,
        TCNT: 0x88,
        overflow: extended('3_OVF', 2),
        compares: [
          { ...extended('3_COMPA', 4), OCR: 0x86, FOC: bit(TCCR3C, 7), pin: portPin('PE3') },
          { ...extended('3_COMPB', 3), OCR: 0x84, FOC: bit(TCCR3C, 6), pin: portPin('PE4') },
          { ...extended('3_COMPC', 1), OCR: 0x82, FOC: bit(TCCR3C, 5), pin: portPin('PE5') },
        ],
        capture: { ...extended('3_CAPT', 5), ICR: 0x80, pin: portPin('PE7') },
        clockPin: portPin('PE6'),
      },
    ],
    usarts: [
      {
        name: 'Serial',
        pins: pinList('PE0-1'),
        vector: vector('USART0_RX'),
        UCSRA: 0x2b,
        UCSRB: 0x2a,
        UCSRC: 0x95,
        UBRRL: 0x29,
        UBRRH: 0x90,
        UDR: 0x2c,
      },
      {
        name: 'Serial1',
        pins: pinList('PD2-3'),
        vector: vector('USART1_RX'),
        UCSRA: 0x9b,
        UCSRB: 0x9a,
        UCSRC: 0x9d,
        UBRRL: 0x99,
        UBRRH: 0x98,
        UDR: 0x9c,
      },
    ],
    adc,
    eeprom: { vector: vector('EE_READY'), EECR: 0x3c },
    spi: { vector: vector('SPI_STC'), SPCR: 0x2d, pins: pinList('PB2-3 PB1') },
    twi: { vector: vector('TWI'), TWBR: 0x70, TWCR: 0x74 },
    jtag: { JTD: bit(MCUCSR, 7), pins: pinList('PF4-7') },
    watchdog: { WDTCSR: 0x41 },
  },
};

export const atmega64: AvrChip = {
  ...atmega128,
  name: 'atmega64',
  flashBytes: 0x10000,
  eepromBytes: 0x800,
  layout: {
    ...atmega128.layout,
    adc: {
      ...adc,
      ADTS: { register: ADCSRB, mask: 0x07 },
      triggers: adcTriggers(vector, 'INT0 TIMER0_COMP TIMER0_OVF TIMER1_COMPB TIMER1_OVF TIMER1_CAPT'),
    },
  },
};
