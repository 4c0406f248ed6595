// The 40-pin successors of the ATmega16 and 32: the 164, 324, 644 and 1284.
import { range } from '../../../common/range';
import { pinList } from '../pins';
import { bit, type AvrChip, SHIPPED_CLOCK_HZ, vectorTable } from './layout';
import { ADCSRB, MCUCR, modernParts } from './modern';

const ports = 'ABCD';

function chip(
  name: string,
  flashBytes: number,
  { usarts = 2, timer3 = false }: { usarts?: number; timer3?: boolean } = {},
): AvrChip {
  const { vector, ...vectors } = vectorTable(`
    INT0 INT1 INT2 PCINT0 PCINT1 PCINT2 PCINT3 WDT TIMER2_COMPA TIMER2_COMPB TIMER2_OVF
    TIMER1_CAPT TIMER1_COMPA TIMER1_COMPB TIMER1_OVF TIMER0_COMPA TIMER0_COMPB TIMER0_OVF
    SPI_STC USART0_RX USART0_UDRE USART0_TX ANALOG_COMP ADC EE_READY TWI SPM_READY
    ${usarts > 1 ? 'USART1_RX USART1_UDRE USART1_TX' : ''}
    ${timer3 ? 'TIMER3_CAPT TIMER3_COMPA TIMER3_COMPB TIMER3_OVF' : ''}`);
  const { common, adc, externalInterrupt, pinChange, spi, timer8, timer16, usart } = modernParts(
    vector,
    ports,
  );
  const PCMSK3 = 0x73;
  return {
    name,
    flashBytes,
    eepromBytes: flashBytes / 32,
    ramStart: 0x100,
    ramEnd: 0xff + flashBytes / (timer3 ? 8 : 16),
    defaultClockHz: SHIPPED_CLOCK_HZ,
    ports,
    pins: pinList('PA0-7 PB0-7 PC0-7 PD0-7'),
    arduinoPins: [],
    analogPins: pinList('PA0-7'),
    analogChannels: range(8),
    twiPins: pinList('PC1 PC0'),
    ...vectors,
    vectorWords: 2,
    layout: {
      ...common,
      externalInterrupts: pinList('PD2 PD3 PB2').map(externalInterrupt),
      pinChanges: [
        ...['PA0-7', 'PB0-7', 'PC0-7'].map(pinChange),
        { ...pinChange('PD0-7', 3), PCMSK: PCMSK3 },
      ],
      timers: [
        timer8(0, { OC: 'PB3 PB4', T: 'PB0' }),
        timer16(1, 2, { OC: 'PD5 PD4', T: 'PB1', ICP: 'PD6' }),
        timer8(2, { OC: 'PD7 PD6' }),
        ...(timer3 ? [timer16(3, 2, { OC: 'PB6 PB7', T: 'PD0', ICP: 'PB5' })] : []),
      ],
      usarts: ['PD0-1', 'PD2-3'].slice(0, usarts).map((pins, n) => usart(n, pins)),
      spi: spi('PB5-7'),
      jtag: { JTD: bit(MCUCR, 7), pins: pinList('PC2-5') },
      adc: { ...adc, muxMask: 0x1f, ADTS: { register: ADCSRB, mask: 0x07 }, references: [5, 5, 1.1, 2.56] },
    },
  };
}

export const atmega164p = chip('atmega164p', 0x4000);
export const atmega324p = chip('atmega324p', 0x8000);
export const atmega644 = chip('atmega644', 0x10000, { usarts: 1 });
export const atmega644p = chip('atmega644p', 0x10000);
export const atmega1284p = chip('atmega1284p', 0x20000, { timer3: true });
