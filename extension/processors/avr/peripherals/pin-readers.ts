// A peripheral that is set to listen to a pin reads it, although no instruction does.
import type { AvrCore } from '../core';
import type { Pin } from '../pins';
import type { Ports } from './ports';

const CS_EXTERNAL = 0x06;
const ICES = 0x40;

/** Call this after the peripherals have mapped their registers. */
export function addPinReaders(core: AvrCore, ports: Ports): void {
  const { data } = core;
  const { externalInterrupts, pinChanges, timers } = core.processor.layout;
  const readWhen = (pin: Pin, registers: number[], listens: () => boolean) => {
    for (const register of registers)
      core.afterWrite(register, () => {
        if (listens()) ports.read(pin);
      });
  };
  for (const { pin, enable } of externalInterrupts)
    readWhen(pin, [enable.register], () => core.isSet(enable));
  for (const { pins, enable, PCMSK } of pinChanges)
    pins.forEach((pin, position) =>
      readWhen(
        pin,
        [enable.register, PCMSK],
        () => core.isSet(enable) && (data[PCMSK] & (1 << position)) !== 0,
      ),
    );
  for (const { TCCRB, clockPin, capture } of timers) {
    if (clockPin !== undefined)
      readWhen(clockPin, [TCCRB], () => (data[TCCRB] & CS_EXTERNAL) === CS_EXTERNAL);
    if (capture) {
      const { pin, enable } = capture;
      readWhen(pin, [enable.register, TCCRB], () => core.isSet(enable) || (data[TCCRB] & ICES) !== 0);
    }
  }
}
