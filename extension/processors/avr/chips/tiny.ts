// The ATtiny85, 84 and 2313, which have most of their registers in common.
import { range } from '../../../common/range';
import { pinList, portPin } from '../pins';
import {
  adcTriggers,
  bit,
  type ExternalInterruptLayout,
  type InterruptLayout,
  type PinChangeLayout,
  type AvrChip,
  SHIPPED_CLOCK_HZ,
  type TimerLayout,
  vectorTable,
} from './layout';

const ADCSRB = 0x23;
const TCCR1C = 0x42;
const TCCR0B = 0x53;
const MCUCR = 0x55;
const TIFR = 0x58;
const TIMSK = 0x59;
const GIFR = 0x5a;
const GIMSK = 0x5b;
const PINS: Record<string, number> = { A: 0x39, B: 0x36, D: 0x30 };

/** An overflow, then compares A and B, then any capture. */
type TimerInterrupts = InterruptLayout[];

/** Builders for the parts of a processor with these vectors and ports. `usiPins` are DI, DO and USCK. */
function tinyParts(vectorNames: string, ports: string, usiPins: string, eeprom = 'EE_RDY', watchdog = 'WDT') {
  const { vector, ...vectors } = vectorTable(vectorNames);
  const interrupt = (name: string, position: number, flags = GIFR, enables = GIMSK): InterruptLayout => ({
    vector: vector(name),
    flag: bit(flags, position),
    enable: bit(enables, position),
  });
  const compares = (interrupts: TimerInterrupts, OCR: number[], FOC: number, pins: string) =>
    pinList(pins).map((pin, i) => ({ ...interrupts[i + 1], OCR: OCR[i], FOC: bit(FOC, 7 - i), pin }));
  const [SDA, , SCL] = pinList(usiPins);

  return {
    vector,
    chip: {
      ramStart: 0x60,
      defaultClockHz: SHIPPED_CLOCK_HZ,
      ports,
      namedByPort: true,
      twiPins: [SDA, SCL],
      ...vectors,
      vectorWords: 1 as const,
    },
    common: {
      classic: false,
      PIN: Object.fromEntries(Array.from(ports, (letter) => [letter, PINS[letter]])),
      PUD: bit(MCUCR, 6),
      SE: bit(MCUCR, 5),
      SM: [bit(MCUCR, 3), bit(MCUCR, 4)],
      usarts: [],
      eeprom: { vector: vector(eeprom), EECR: 0x3c },
      usi: { vector: vector('USI_START'), USICR: 0x2d, USIBR: 0x30, pins: pinList(usiPins) },
      watchdog: { vector: vector(watchdog), WDTCSR: 0x41 },
    },
    adc: () => ({
      vector: vector('ADC'),
      ADCL: 0x24,
      ADCSRA: 0x26,
      ADMUX: 0x27,
      ADTS: { register: ADCSRB, mask: 0x07 },
      bandgapVolts: 1.1,
    }),

    external: (n: number, pin: string): ExternalInterruptLayout => ({
      ...interrupt(`INT${n}`, 6 + n),
      pin: portPin(pin),
      sense: bit(MCUCR, 2 * n),
    }),

    pinChange: (name: string, position: number, PCMSK: number, pins: string): PinChangeLayout => ({
      ...interrupt(name, position),
      PCMSK,
      pins: pinList(pins),
    }),

    interruptsOf: (timer: string, positions: number[], flags = TIFR, enables = TIMSK): TimerInterrupts =>
      positions.map((position, i) =>
        interrupt(`${timer}_${['OVF', 'COMPA', 'COMPB', 'CAPT'][i]}`, position, flags, enables),
      ),

    timer0: (
      interrupts: TimerInterrupts,
      pins: { OC: string; T: string },
      TCCRA = 0x50,
      OCR = [0x56, 0x5c],
    ): TimerLayout => ({
      name: 'Timer 0',
      bits: 8,
      TCCRA,
      TCCRB: TCCR0B,
      TCNT: 0x52,
      overflow: interrupts[0],
      compares: compares(interrupts, OCR, TCCR0B, pins.OC),
      clockPin: portPin(pins.T),
    }),

    timer1: (interrupts: TimerInterrupts, pins: { OC: string; T: string; ICP: string }): TimerLayout => ({
      name: 'Timer 1',
      bits: 16,
      TCCRA: 0x4f,
      TCCRB: 0x4e,
      TCNT: 0x4c,
      overflow: interrupts[0],
      compares: compares(interrupts, [0x4a, 0x48], TCCR1C, pins.OC),
      capture: { ...interrupts[3], ICR: 0x44, pin: portPin(pins.ICP) },
      clockPin: portPin(pins.T),
    }),
  };
}

/** RAM and EEPROM are each a sixteenth of the flash. */
const memories = (flashBytes: number) => ({
  flashBytes,
  eepromBytes: flashBytes / 16,
  ramEnd: 0x5f + flashBytes / 16,
});

function eightPins(name: string, flashBytes: number): AvrChip {
  const { vector, chip, common, adc, external, pinChange, interruptsOf, timer0 } = tinyParts(
    `INT0 PCINT0 TIMER1_COMPA TIMER1_OVF TIMER0_OVF EE_RDY ANA_COMP ADC TIMER1_COMPB TIMER0_COMPA TIMER0_COMPB
     WDT USI_START USI_OVF`,
    'B',
    'PB0-2',
  );
  const GTCCR = 0x4c;
  const [overflow, compareA, compareB] = interruptsOf('TIMER1', [2, 6, 5]);
  return {
    name,
    ...memories(flashBytes),
    ...chip,
    pins: pinList('PB0-5'),
    arduinoPins: pinList('PB0-5'),
    analogPins: pinList('PB5 PB2 PB4 PB3'),
    analogChannels: range(4),
    layout: {
      ...common,
      externalInterrupts: [external(0, 'PB2')],
      pinChanges: [pinChange('PCINT0', 5, 0x35, 'PB0-5')],
      timers: [
        timer0(interruptsOf('TIMER0', [1, 4, 3]), { OC: 'PB0-1', T: 'PB2' }, 0x4a, [0x49, 0x48]),
        {
          name: 'Timer 1',
          bits: 8,
          TCCRA: GTCCR,
          TCCRB: 0x50,
          TCNT: 0x4f,
          overflow,
          compares: [
            { ...compareA, OCR: 0x4e, FOC: bit(GTCCR, 2), pin: portPin('PB1') },
            { ...compareB, OCR: 0x4b, FOC: bit(GTCCR, 3), pin: portPin('PB4') },
          ],
          highSpeed: { OCRC: 0x4d, PLLCSR: 0x47 },
        },
      ],
      adc: {
        ...adc(),
        muxMask: 0x0f,
        bandgapMux: 0x0c,
        REFS2: bit(0x27, 4),
        references: [5, 5, 1.1, 1.1, 5, 5, 2.56, 2.56],
        triggers: adcTriggers(vector, 'INT0 TIMER0_COMPA TIMER0_OVF TIMER0_COMPB PCINT0'),
      },
    },
  };
}

function fourteenPins(name: string, flashBytes: number): AvrChip {
  const { vector, chip, common, adc, external, pinChange, interruptsOf, timer0, timer1 } = tinyParts(
    `INT0 PCINT0 PCINT1 WDT TIM1_CAPT TIM1_COMPA TIM1_COMPB TIM1_OVF TIM0_COMPA TIM0_COMPB TIM0_OVF
     ANA_COMP ADC EE_RDY USI_START USI_OVF`,
    'AB',
    'PA6-4',
  );
  const [TIFR1, TIMSK1] = [0x2b, 0x2c];
  return {
    name,
    ...memories(flashBytes),
    ...chip,
    pins: pinList('PA0-7 PB0-3'),
    // The clockwise numbering.
    arduinoPins: pinList('PA0-7 PB2-0 PB3'),
    analogPins: pinList('PA0-7'),
    analogChannels: range(8),
    layout: {
      ...common,
      externalInterrupts: [external(0, 'PB2')],
      pinChanges: [pinChange('PCINT0', 4, 0x32, 'PA0-7'), pinChange('PCINT1', 5, 0x40, 'PB0-3')],
      timers: [
        timer0(interruptsOf('TIM0', [0, 1, 2]), { OC: 'PB2 PA7', T: 'PA3' }),
        timer1(interruptsOf('TIM1', [0, 1, 2, 5], TIFR1, TIMSK1), { OC: 'PA6 PA5', T: 'PA4', ICP: 'PA7' }),
      ],
      adc: {
        ...adc(),
        muxMask: 0x3f,
        bandgapMux: 0x21,
        ADLAR: bit(ADCSRB, 4),
        references: [5, 5, 1.1, 1.1],
        triggers: adcTriggers(vector, 'INT0 TIM0_COMPA TIM0_OVF TIM1_COMPB TIM1_OVF TIM1_CAPT'),
      },
    },
  };
}

/** The revised ATtiny2313A and 4313 add pin-change interrupts on ports A and D, and the USI's buffer. */
function twentyPins(name: string, flashBytes: number, revised: boolean): AvrChip {
  const { vector, chip, common, external, pinChange, interruptsOf, timer0, timer1 } = tinyParts(
    `INT0 INT1 TIMER1_CAPT TIMER1_COMPA TIMER1_OVF TIMER0_OVF USART_RX USART_UDRE USART_TX ANA_COMP
     ${revised ? 'PCINT0' : 'PCINT'} TIMER1_COMPB TIMER0_COMPA TIMER0_COMPB USI_START USI_OVERFLOW
     ${revised ? 'EEPROM_Ready WDT_OVERFLOW PCINT1 PCINT2' : 'EEPROM_READY WDT_OVERFLOW'}`,
    'ABD',
    'PB5-7',
    revised ? 'EEPROM_Ready' : 'EEPROM_READY',
    'WDT_OVERFLOW',
  );
  return {
    name,
    ...memories(flashBytes),
    ...chip,
    pins: pinList('PA0-2 PB0-7 PD0-6'),
    arduinoPins: [],
    analogPins: [],
    analogChannels: [],
    layout: {
      ...common,
      PUD: bit(MCUCR, 7),
      SM: [bit(MCUCR, 4), bit(MCUCR, 6)],
      externalInterrupts: [external(0, 'PD2'), external(1, 'PD3')],
      pinChanges: revised
        ? [
            pinChange('PCINT0', 5, 0x40, 'PB0-7'),
            pinChange('PCINT1', 3, 0x24, 'PA0-2'),
            pinChange('PCINT2', 4, 0x25, 'PD0-6'),
          ]
        : [pinChange('PCINT', 5, 0x40, 'PB0-7')],
      timers: [
        timer0(interruptsOf('TIMER0', [1, 0, 2]), { OC: 'PB2 PD5', T: 'PD4' }),
        timer1(interruptsOf('TIMER1', [7, 6, 5, 3]), { OC: 'PB3-4', T: 'PD5', ICP: 'PD6' }),
      ],
      usarts: [
        {
          name: 'Serial',
          pins: pinList('PD0-1'),
          vector: vector('USART_RX'),
          UCSRA: 0x2b,
          UCSRB: 0x2a,
          UCSRC: 0x23,
          UBRRL: 0x29,
          UBRRH: 0x22,
          UDR: 0x2c,
        },
      ],
      usi: { ...common.usi, USIBR: revised ? 0x20 : undefined },
    },
  };
}

export const attiny25 = eightPins('attiny25', 0x800);
export const attiny45 = eightPins('attiny45', 0x1000);
export const attiny85 = eightPins('attiny85', 0x2000);
export const attiny24 = fourteenPins('attiny24', 0x800);
export const attiny44 = fourteenPins('attiny44', 0x1000);
export const attiny84 = fourteenPins('attiny84', 0x2000);
export const attiny2313 = twentyPins('attiny2313', 0x800, false);
export const attiny2313a = twentyPins('attiny2313a', 0x800, true);
export const attiny4313 = twentyPins('attiny4313', 0x1000, true);
