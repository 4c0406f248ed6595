import type { ProcessorCheck, FirmwareContext } from '../../../machine/checks/context';
import type { System } from '../system';

/** Cycles are counted for memory with no wait states. With the usual ones, a loop takes up to about this much longer. */
const MARGIN = 2;
/** These wait for a count that an interrupt keeps. */
const TICK_WAITS = ['HAL_Delay', 'vTaskDelay', 'vTaskDelayUntil', 'xTaskDelayUntil'];

/** Tells the display's checks which stretches of time rest on estimated cycles, and not on a timer or a bus. */
export class CountedTime implements ProcessorCheck {
  readonly state = { waitedNs: -Infinity };

  constructor(context: FirmwareContext, system: System) {
    if (context.isOverI2c) return;
    for (const name of TICK_WAITS) {
      const wait = context.symbol(name);
      if (wait) context.probe(wait.address, () => (this.state.waitedNs = system.timeNs));
    }
    context.display.marginSince = (sinceNs) =>
      Math.max(this.state.waitedNs, system.timed.atNs) >= sinceNs ? 1 : MARGIN;
  }
}
