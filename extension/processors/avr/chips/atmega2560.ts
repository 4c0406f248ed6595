import { range } from '../../../common/range';
import { pinList } from '../pins';
import { bit, type AvrChip, vectorTable } from './layout';
import { ADCSRB, modernParts } from './modern';

const ports = 'ABCDEFGHJKL';
const { vector, ...vectors } = vectorTable(`
  INT0 INT1 INT2 INT3 INT4 INT5 INT6 INT7 PCINT0 PCINT1 PCINT2 WDT TIMER2_COMPA TIMER2_COMPB TIMER2_OVF
  TIMER1_CAPT TIMER1_COMPA TIMER1_COMPB TIMER1_COMPC TIMER1_OVF TIMER0_COMPA TIMER0_COMPB TIMER0_OVF
  SPI_STC USART0_RX USART0_UDRE USART0_TX ANALOG_COMP ADC EE_READY
  TIMER3_CAPT TIMER3_COMPA TIMER3_COMPB TIMER3_COMPC TIMER3_OVF USART1_RX USART1_UDRE USART1_TX
  TWI SPM_READY TIMER4_CAPT TIMER4_COMPA TIMER4_COMPB TIMER4_COMPC TIMER4_OVF
  TIMER5_CAPT TIMER5_COMPA TIMER5_COMPB TIMER5_COMPC TIMER5_OVF
  USART2_RX USART2_UDRE USART2_TX USART3_RX USART3_UDRE USART3_TX`);
const { common, adc, externalInterrupt, pinChange, spi, timer8, timer16, usart } = modernParts(vector, ports);

export const atmega2560: AvrChip = {
  name: 'atmega2560',
  flashBytes: 0x40000,
  eepromBytes: 0x1000,
  ramStart: 0x200,
  ramEnd: 0x21ff,
  defaultClockHz: 16e6,
  ports,
  pins: pinList('PA0-7 PB0-7 PC0-7 PD0-7 PE0-7 PF0-7 PG0-5 PH0-7 PJ0-7 PK0-7 PL0-7'),
  arduinoPins: pinList(
    'PE0-1 PE4-5 PG5 PE3 PH3-6 PB4-7 PJ1-0 PH1-0 PD3-0 PA0-7 PC7-0 PD7 PG2-0 PL7-0 PB3-0 PF0-7 PK0-7',
  ),
  analogPins: pinList('PF0-7 PK0-7'),
  analogChannels: range(16),
  twiPins: pinList('PD1 PD0'),
  ...vectors,
  vectorWords: 2,
  layout: {
    ...common,
    externalInterrupts: pinList('PD0-3 PE4-7').map(externalInterrupt),
    pinChanges: ['PB0-7', 'PE0 PJ0-6', 'PK0-7'].map(pinChange),
    timers: [
      timer8(0, { OC: 'PB7 PG5', T: 'PD7' }),
      timer16(1, 3, { OC: 'PB5-7', T: 'PD6', ICP: 'PD4' }),
      timer8(2, { OC: 'PB4 PH6' }),
      timer16(3, 3, { OC: 'PE3-5', T: 'PE6', ICP: 'PE7' }),
      timer16(4, 3, { OC: 'PH3-5', T: 'PH7', ICP: 'PL0' }),
      timer16(5, 3, { OC: 'PL3-5', T: 'PL2', ICP: 'PL1' }),
    ],
    usarts: ['PE0-1', 'PD2-3', 'PH0-1', 'PJ0-1'].map((pins, n) => usart(n, pins)),
    spi: spi('PB2-3 PB1'),
    adc: {
      ...adc,
      muxMask: 0x1f,
      MUX5: bit(ADCSRB, 3),
      ADTS: { register: ADCSRB, mask: 0x07 },
      references: [5, 5, 1.1, 2.56],
    },
  },
};
