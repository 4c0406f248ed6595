// What a row of the processor table holds. Registers are given by their address in data space.

/** (port letter - 'A') * 8 + bit. */
export type Pin = number;

export interface Bit {
  register: number;
  mask: number;
}

export const bit = (register: number, position: number): Bit => ({ register, mask: 1 << position });

export interface InterruptLayout {
  vector: number;
  flag: Bit;
  enable: Bit;
}

export interface ExternalInterruptLayout extends InterruptLayout {
  pin: Pin;
  /** The lowest ISC bit. Where `edgeOnly` is set it is the only one. */
  sense: Bit;
  edgeOnly?: boolean;
}

export interface PinChangeLayout extends InterruptLayout {
  PCMSK: number;
  /** By bit of PCMSK. */
  pins: Pin[];
}

export interface CompareLayout extends InterruptLayout {
  OCR: number;
  FOC: Bit;
  pin?: Pin;
}

export interface TimerLayout {
  name: string;
  bits: 8 | 16;
  /** The two are the same address in the 8-bit timers of the ATmega8, 16 and 32. */
  TCCRA: number;
  TCCRB: number;
  TCNT: number;
  overflow: InterruptLayout;
  compares: CompareLayout[];
  capture?: InterruptLayout & { ICR: number; pin: Pin };
  clockPin?: Pin;
  /** The timer that can count a watch crystal has this bit, and with it a prescaler of its own. */
  AS2?: Bit;
  /** The ATtiny85's timer 1, whose TCCRA is GTCCR. It has more prescalers, a PLL and a register for its top. */
  highSpeed?: { OCRC: number; PLLCSR: number };
}

export interface UsartLayout {
  /** As a sketch calls it. */
  name: string;
  /** RXD, then TXD. */
  pins: Pin[];
  /** The vector of receive complete. Data register empty and transmit complete follow it. */
  vector: number;
  UCSRA: number;
  UCSRB: number;
  /** The same address as UBRRH where URSEL chooses between them. */
  UCSRC: number;
  UBRRL: number;
  UBRRH: number;
  UDR: number;
}

export interface AdcLayout {
  vector: number;
  ADCL: number;
  ADCSRA: number;
  ADMUX: number;
  muxMask: number;
  MUX5?: Bit;
  REFS2?: Bit;
  /** Where it is not in ADMUX. */
  ADLAR?: Bit;
  /** Where it is not the last value of MUX but one. */
  bandgapMux?: number;
  /** All the ADTS bits. */
  ADTS?: Bit;
  /** By the value of ADTS: the vector whose flag starts a conversion. */
  triggers?: (number | undefined)[];
  /** Volts, by the value of REFS. */
  references: number[];
  bandgapVolts: number;
}

export interface SpiLayout {
  vector: number;
  /** SPSR and SPDR follow it. */
  SPCR: number;
  /** MOSI, MISO, SCK. */
  pins: Pin[];
}

export interface TwiLayout {
  vector: number;
  /** TWSR, TWAR and TWDR follow it. */
  TWBR: number;
  TWCR: number;
}

export interface UsiLayout {
  /** The vector of the start condition. The overflow follows it. */
  vector: number;
  /** USISR and USIDR follow it. */
  USICR: number;
  USIBR?: number;
  /** DI or SDA, DO, and USCK or SCL. */
  pins: Pin[];
}

export interface AvrLayout {
  /** The ATmega8, 16, 32, 64, 128 and 8535: no toggling through PIN, no watchdog interrupt, no EEPROM modes. */
  classic: boolean;
  /** By port letter. DDR and PORT follow each. */
  PIN: Record<string, number>;
  /** Where DDR and PORT are elsewhere. */
  DDR?: Partial<Record<string, number>>;
  PUD: Bit;
  SE: Bit;
  /** From SM0 up. */
  SM: Bit[];
  externalInterrupts: ExternalInterruptLayout[];
  pinChanges: PinChangeLayout[];
  timers: TimerLayout[];
  usarts: UsartLayout[];
  adc?: AdcLayout;
  /** EEDR, EEARL and EEARH follow EECR. */
  eeprom: { vector: number; EECR: number };
  spi?: SpiLayout;
  twi?: TwiLayout;
  usi?: UsiLayout;
  /** Only where the chip usually comes with JTAG enabled. */
  jtag?: { JTD: Bit; pins: Pin[] };
  watchdog: { vector?: number; WDTCSR: number };
  /** The vector of the general USB interrupt. The endpoint interrupt follows it. */
  usbVector?: number;
}

export interface AvrChip {
  name: string;
  flashBytes: number;
  eepromBytes: number;
  ramStart: number;
  ramEnd: number;
  defaultClockHz: number;
  /** The letters of its ports. */
  ports: string;
  pins: Pin[];
  /** By Arduino number; empty where no board is assumed. */
  arduinoPins: Pin[];
  /** The chip is on no Arduino board, so its pins are shown as port bits even if a core numbers them. */
  namedByPort?: boolean;
  /** By ADC channel; undefined for a channel that is missing or is no port bit. */
  analogPins: (Pin | undefined)[];
  /** The ADC channels of A0, A1 and so on. */
  analogChannels: number[];
  /** SDA, then SCL. */
  twiPins: Pin[];
  vectorCount: number;
  vectorWords: 1 | 2;
  /** As in `ISR(...)`: `TIMER0_OVF_vect`. */
  vectorName: (vector: number) => string;
  layout: AvrLayout;
}

/** Takes the names that follow RESET in the vector table, with `-` for a reserved slot. */
export function vectorTable(text: string) {
  const names = ['RESET', ...text.trim().split(/\s+/)];
  return {
    vector: (name: string): number => {
      if (!names.includes(name)) throw new Error(`No vector is named ${name}.`);
      return names.indexOf(name);
    },
    vectorCount: names.length,
    vectorName: (vector: number) =>
      (names.at(vector) ?? '-') === '-' ? `__vector_${vector}` : `${names[vector]}_vect`,
  };
}

/** Takes the vectors of the ADC's trigger sources, from ADTS = 2 on, with `-` for one that is missing. */
export const adcTriggers = (vector: (name: string) => number, names: string) =>
  `- - ${names}`.split(' ').map((name) => (name === '-' ? undefined : vector(name)));

/** The factory fuses select the internal oscillator at this rate. */
export const SHIPPED_CLOCK_HZ = 1e6;
