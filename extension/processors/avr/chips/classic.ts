// The ATmega8, 16, 32 and 8535, which share one register map.
import { range } from '../../../common/range';
import { pinList, portPin } from '../pins';
import {
  adcTriggers,
  bit,
  type ExternalInterruptLayout,
  type InterruptLayout,
  type AvrLayout,
  type AvrChip,
  SHIPPED_CLOCK_HZ,
  vectorTable,
} from './layout';

const ASSR = 0x42;
const TCCR2 = 0x45;
const TCCR1A = 0x4f;
const SFIOR = 0x50;
const TCCR0 = 0x53;
const MCUCSR = 0x54;
const MCUCR = 0x55;
const TIFR = 0x58;
const TIMSK = 0x59;
const GIFR = 0x5a;
const GICR = 0x5b;

/** The 40-pin ATmega16 and 32 add port A, INT2 and a compare unit on timer 0. */
function classicLayout(vector: (name: string) => number, fortyPins: boolean): AvrLayout {
  const [T0, T1, OC1A, OC1B, ICP1, OC2] = pinList(
    fortyPins ? 'PB0 PB1 PD5 PD4 PD6 PD7' : 'PD4 PD5 PB1 PB2 PB0 PB3',
  );
  const timer = (name: string, position: number): InterruptLayout => ({
    vector: vector(`TIMER${name}`),
    flag: bit(TIFR, position),
    enable: bit(TIMSK, position),
  });
  const external = (n: number, position: number, pin: string): ExternalInterruptLayout => ({
    vector: vector(`INT${n}`),
    flag: bit(GIFR, position),
    enable: bit(GICR, position),
    pin: portPin(pin),
    sense: n === 2 ? bit(MCUCSR, 6) : bit(MCUCR, 2 * n),
    edgeOnly: n === 2,
  });
  return {
    classic: true,
    PIN: { ...(fortyPins && { A: 0x39 }), B: 0x36, C: 0x33, D: 0x30 },
    PUD: bit(SFIOR, 2),
    SE: bit(MCUCR, 7),
    SM: [4, 5, 6].map((position) => bit(MCUCR, position)),
    externalInterrupts: [
      external(0, 6, 'PD2'),
      external(1, 7, 'PD3'),
      ...(fortyPins ? [external(2, 5, 'PB2')] : []),
    ],
    pinChanges: [],
    timers: [
      {
        name: 'Timer 0',
        bits: 8,
        TCCRA: TCCR0,
        TCCRB: TCCR0,
        TCNT: 0x52,
        overflow: timer('0_OVF', 0),
        compares: fortyPins
          ? [{ ...timer('0_COMP', 1), OCR: 0x5c, FOC: bit(TCCR0, 7), pin: portPin('PB3') }]
          : [],
        clockPin: T0,
      },
      {
        name: 'Timer 1',
        bits: 16,
        TCCRA: TCCR1A,
        TCCRB: 0x4e,
        TCNT: 0x4c,
        overflow: timer('1_OVF', 2),
        compares: [
          { ...timer('1_COMPA', 4), OCR: 0x4a, FOC: bit(TCCR1A, 3), pin: OC1A },
          { ...timer('1_COMPB', 3), OCR: 0x48, FOC: bit(TCCR1A, 2), pin: OC1B },
        ],
        capture: { ...timer('1_CAPT', 5), ICR: 0x46, pin: ICP1 },
        clockPin: T1,
      },
      {
        name: 'Timer 2',
        bits: 8,
        TCCRA: TCCR2,
        TCCRB: TCCR2,
        TCNT: 0x44,
        overflow: timer('2_OVF', 6),
        compares: [{ ...timer('2_COMP', 7), OCR: 0x43, FOC: bit(TCCR2, 7), pin: OC2 }],
        AS2: bit(ASSR, 3),
      },
    ],
    usarts: [
      {
        name: 'Serial',
        pins: pinList('PD0-1'),
        vector: vector('USART_RXC'),
        UCSRA: 0x2b,
        UCSRB: 0x2a,
        UCSRC: 0x40,
        UBRRL: 0x29,
        UBRRH: 0x40,
        UDR: 0x2c,
      },
    ],
    adc: {
      vector: vector('ADC'),
      ADCL: 0x24,
      ADCSRA: 0x26,
      ADMUX: 0x27,
      references: [5, 5, 5, 2.56],
      ...(fortyPins
        ? {
            muxMask: 0x1f,
            bandgapVolts: 1.22,
            ADTS: { register: SFIOR, mask: 0xe0 },
            triggers: adcTriggers(vector, 'INT0 TIMER0_COMP TIMER0_OVF TIMER1_COMPB TIMER1_OVF TIMER1_CAPT'),
          }
        : { muxMask: 0x0f, bandgapVolts: 1.3 }),
    },
    eeprom: { vector: vector('EE_RDY'), EECR: 0x3c },
    spi: { vector: vector('SPI_STC'), SPCR: 0x2d, pins: pinList(fortyPins ? 'PB5-7' : 'PB3-5') },
    jtag: fortyPins ? { JTD: bit(MCUCSR, 7), pins: pinList('PC2-5') } : undefined,
    twi: { vector: vector('TWI'), TWBR: 0x20, TWCR: 0x56 },
    watchdog: { WDTCSR: 0x41 },
  };
}

function classicParts(vectorNames: string, fortyPins: boolean) {
  const { vector, ...vectors } = vectorTable(vectorNames);
  return {
    ramStart: 0x60,
    defaultClockHz: SHIPPED_CLOCK_HZ,
    ports: fortyPins ? 'ABCD' : 'BCD',
    pins: pinList(fortyPins ? 'PA0-7 PB0-7 PC0-7 PD0-7' : 'PB0-7 PC0-6 PD0-7'),
    arduinoPins: [],
    analogPins: fortyPins ? pinList('PA0-7') : [...pinList('PC0-5'), undefined, undefined],
    analogChannels: range(8),
    twiPins: pinList(fortyPins ? 'PC1 PC0' : 'PC4 PC5'),
    ...vectors,
    layout: classicLayout(vector, fortyPins),
  };
}

const UP_TO_TWI = `
  INT0 INT1 TIMER2_COMP TIMER2_OVF TIMER1_CAPT TIMER1_COMPA TIMER1_COMPB TIMER1_OVF TIMER0_OVF
  SPI_STC USART_RXC USART_UDRE USART_TXC ADC EE_RDY ANA_COMP TWI`;

export const atmega8: AvrChip = {
  name: 'atmega8',
  flashBytes: 0x2000,
  eepromBytes: 0x200,
  ramEnd: 0x45f,
  vectorWords: 1,
  ...classicParts(`${UP_TO_TWI} SPM_RDY`, false),
};

const sixteen = classicParts(`${UP_TO_TWI} INT2 TIMER0_COMP SPM_RDY`, true);

export const atmega16: AvrChip = {
  name: 'atmega16',
  flashBytes: 0x4000,
  eepromBytes: 0x200,
  ramEnd: 0x45f,
  vectorWords: 2,
  ...sixteen,
  // Unlike the ATmega8 and 32, it has SE below SM2.
  layout: { ...sixteen.layout, SE: bit(MCUCR, 6), SM: [4, 5, 7].map((position) => bit(MCUCR, position)) },
};

export const atmega8535: AvrChip = {
  ...atmega16,
  name: 'atmega8535',
  flashBytes: 0x2000,
  ramEnd: 0x25f,
  vectorWords: 1,
  vectorName: (vector) => atmega16.vectorName(vector).replace(/(?<=USART_.X)C/, ''),
  layout: { ...atmega16.layout, jtag: undefined },
};

export const atmega32: AvrChip = {
  name: 'atmega32',
  flashBytes: 0x8000,
  eepromBytes: 0x400,
  ramEnd: 0x85f,
  vectorWords: 2,
  ...classicParts(
    `INT0 INT1 INT2 TIMER2_COMP TIMER2_OVF TIMER1_CAPT TIMER1_COMPA TIMER1_COMPB TIMER1_OVF TIMER0_COMP
     TIMER0_OVF SPI_STC USART_RXC USART_UDRE USART_TXC ADC EE_RDY ANA_COMP TWI SPM_RDY`,
    true,
  ),
};
