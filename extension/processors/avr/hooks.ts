/** What the board around the processor hears. A port is its letter minus 'A'. */
export interface MachineHooks {
  /** Output levels or directions of a port changed (timer PWM too). */
  portChanged(port: number): void;
  /** The firmware is about to read this port's PIN register: a chance to call setInput. It looks at the bits of `tested`. */
  portRead(port: number, tested: number): void;
  /** A unit has taken a pin from its port, or with undefined the port has it again. */
  pinTaken?(pin: number, unit: string | undefined): void;
  /** These bits of PORT changed while their pins were inputs, or a unit's. */
  wroteUndriven?(port: number, bits: number): void;
  /** The ADC is about to sample this channel: a chance to call setAnalog. */
  sampling?(channel: number): void;
  /** The moment that was given to wakeAt has come. */
  woken?(): void;
  /** The firmware handed a byte to any USART, or to the USB serial port. */
  serialOut(byte: number): void;
  /** Each is called at the acknowledge of its byte. `connect` says whether a device has the 7-bit address. */
  i2c: {
    connect(address: number, write: boolean): boolean;
    write(byte: number): void;
    read(): number;
    stop?(): void;
  };
}
