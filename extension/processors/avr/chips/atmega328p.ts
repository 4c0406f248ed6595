import { range } from '../../../common/range';
import { pinList } from '../pins';
import { type AvrChip, vectorTable } from './layout';
import { ADCSRB, modernParts } from './modern';

const ports = 'BCD';
const { vector, ...vectors } = vectorTable(`
  INT0 INT1 PCINT0 PCINT1 PCINT2 WDT TIMER2_COMPA TIMER2_COMPB TIMER2_OVF TIMER1_CAPT TIMER1_COMPA
  TIMER1_COMPB TIMER1_OVF TIMER0_COMPA TIMER0_COMPB TIMER0_OVF SPI_STC USART_RX USART_UDRE USART_TX
  ADC EE_READY ANALOG_COMP TWI SPM_READY`);
const { common, adc, externalInterrupt, pinChange, spi, timer8, timer16, usart } = modernParts(vector, ports);

export const atmega328p: AvrChip = {
  name: 'atmega328p',
  flashBytes: 0x8000,
  eepromBytes: 0x400,
  ramStart: 0x100,
  ramEnd: 0x8ff,
  defaultClockHz: 16e6,
  ports,
  pins: pinList('PB0-7 PC0-6 PD0-7'),
  arduinoPins: pinList('PD0-7 PB0-5 PC0-5'),
  analogPins: [...pinList('PC0-5'), undefined, undefined],
  analogChannels: range(8),
  twiPins: pinList('PC4 PC5'),
  ...vectors,
  vectorWords: 2,
  layout: {
    ...common,
    externalInterrupts: pinList('PD2 PD3').map(externalInterrupt),
    pinChanges: ['PB0-7', 'PC0-6', 'PD0-7'].map(pinChange),
    timers: [
      timer8(0, { OC: 'PD6 PD5', T: 'PD4' }),
      timer16(1, 2, { OC: 'PB1 PB2', T: 'PD5', ICP: 'PB0' }),
      timer8(2, { OC: 'PB3 PD3' }),
    ],
    usarts: [usart(0, 'PD0-1', 'USART')],
    spi: spi('PB3-5'),
    adc: { ...adc, muxMask: 0x0f, ADTS: { register: ADCSRB, mask: 0x07 }, references: [5, 5, 5, 1.1] },
  },
};
