import type { Display } from '../display/display';
import { BusTimingCheck } from './bus-timing';
import { BusyCheck } from './busy';
import { Findings } from './findings';
import type { Origins } from './origins';

/** Sets every check to watch a display. They never change it. */
export function watchDisplay(display: Display, origins: Origins): Findings {
  const findings = new Findings(display, origins);
  display.pinWatchers.push(new BusTimingCheck(display, findings));
  display.strobeWatchers.push(new BusyCheck(display, findings));
  return findings;
}
