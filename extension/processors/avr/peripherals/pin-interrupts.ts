// The external (INTn) and pin-change (PCINTn) interrupts.
import type { ExternalInterruptLayout } from '../chips/layout';
import type { AvrCore } from '../core';
import type { Ports } from './ports';

/** The values of ISC. */
const LOW_LEVEL = 0;
const ANY_EDGE = 1;
const FALLING_EDGE = 2;
const RISING_EDGE = 3;

function addExternal(core: AvrCore, ports: Ports, interrupt: ExternalInterruptLayout): void {
  const { pin, sense, edgeOnly, enable } = interrupt;
  const trigger = () => {
    if (edgeOnly) return core.isSet(sense) ? RISING_EDGE : FALLING_EDGE;
    return (core.data[sense.register] / sense.mask) & 3;
  };
  core.addFlagInterrupt(interrupt, () => trigger() === LOW_LEVEL && !ports.isHigh(pin));
  core.afterWrite(sense.register, () => core.interruptsChanged());
  ports.watch(pin, (level) => {
    const ISC = trigger();
    if (ISC === ANY_EDGE || ISC === (level ? RISING_EDGE : FALLING_EDGE)) core.raise(interrupt);
    else if (ISC === LOW_LEVEL && core.isSet(enable)) core.interruptsChanged();
  });
}

export function addPinInterrupts(core: AvrCore, ports: Ports): void {
  const { externalInterrupts, pinChanges } = core.processor.layout;
  for (const interrupt of externalInterrupts) addExternal(core, ports, interrupt);
  for (const group of pinChanges) {
    core.addFlagInterrupt(group);
    group.pins.forEach((pin, position) =>
      ports.watch(pin, () => {
        if (core.data[group.PCMSK] & (1 << position)) core.raise(group);
      }),
    );
  }
}
