import { pinList, portPin } from '../pins';
import { bit, type AvrChip, vectorTable } from './layout';
import { ADCSRB, modernParts } from './modern';

const ports = 'BCDEF';
const { vector, ...vectors } = vectorTable(`
  INT0 INT1 INT2 INT3 - - INT6 - PCINT0 USB_GEN USB_COM WDT - - -
  TIMER1_CAPT TIMER1_COMPA TIMER1_COMPB TIMER1_COMPC TIMER1_OVF TIMER0_COMPA TIMER0_COMPB TIMER0_OVF
  SPI_STC USART1_RX USART1_UDRE USART1_TX ANALOG_COMP ADC EE_READY
  TIMER3_CAPT TIMER3_COMPA TIMER3_COMPB TIMER3_COMPC TIMER3_OVF TWI SPM_READY
  TIMER4_COMPA TIMER4_COMPB TIMER4_COMPD TIMER4_OVF TIMER4_FPF`);
const { common, adc, externalInterrupt, pinChange, spi, timer8, timer16, usart } = modernParts(vector, ports);

export const atmega32u4: AvrChip = {
  name: 'atmega32u4',
  flashBytes: 0x8000,
  eepromBytes: 0x400,
  ramStart: 0x100,
  ramEnd: 0xaff,
  defaultClockHz: 16e6,
  ports,
  pins: pinList('PB0-7 PC6-7 PD0-7 PE2 PE6 PF0-1 PF4-7'),
  arduinoPins: pinList(
    'PD2-3 PD1-0 PD4 PC6 PD7 PE6 PB4-7 PD6 PC7 PB3 PB1-2 PB0 PF7-4 PF1-0 PD4 PD7 PB4-6 PD6 PD5',
  ),
  analogPins: [...pinList('PF0-1'), undefined, undefined, ...pinList('PF4-7 PD4 PD6-7 PB4-6')],
  analogChannels: [7, 6, 5, 4, 1, 0, 8, 10, 11, 12, 13, 9],
  twiPins: pinList('PD1 PD0'),
  ...vectors,
  vectorWords: 2,
  layout: {
    ...common,
    externalInterrupts: [...pinList('PD0-3').map(externalInterrupt), externalInterrupt(portPin('PE6'), 6)],
    pinChanges: [pinChange('PB0-7', 0)],
    // The high-speed timer 4 is a different design, and is left out.
    timers: [
      timer8(0, { OC: 'PB7 PD0', T: 'PD7' }),
      timer16(1, 3, { OC: 'PB5-7', T: 'PD6', ICP: 'PD4' }),
      timer16(3, 3, { OC: 'PC6', ICP: 'PC7' }),
    ],
    usarts: [usart(1, 'PD2-3')],
    spi: spi('PB2-3 PB1'),
    adc: {
      ...adc,
      muxMask: 0x1f,
      MUX5: bit(ADCSRB, 5),
      ADTS: { register: ADCSRB, mask: 0x0f },
      references: [5, 5, 5, 2.56],
    },
    usbVector: vector('USB_GEN'),
  },
};
