import { Checks } from '../../extension/checks/checks';
import { findModule } from '../../extension/display/catalogue';
import { Display } from '../../extension/display/display';
import { E1, HOST_DRIVES, RS } from '../../extension/display/pins';
import { medianMs, show } from './measure';

const BYTES = 2_000_000;
const REAL_BYTES_PER_SECOND = 1e9 / 37_000;

/** Redraws a 20x4 over and over, with three pin changes a byte and every check on. */
function redraw() {
  const display = new Display(findModule('20x4'));
  const { findings } = new Checks(display);
  let timeNs = 20e6;
  const send = (pins) => {
    display.drive(pins | HOST_DRIVES, timeNs);
    display.drive(pins | HOST_DRIVES | E1, timeNs + 100);
    display.drive(pins | HOST_DRIVES, timeNs + 600);
    timeNs += 60_000;
  };
  [0x38, 0x0c, 0x06].forEach(send);
  const rows = [0x80, 0xc0, 0x94, 0xd4];
  for (let byte = 0; byte < BYTES; byte++)
    send(byte % 21 ? RS | (0x41 + (byte % 26)) : rows[(byte / 21) & 3]);
  if (findings.list.length) throw new Error(findings.list[0].message);
}

const bytesPerSecond = (BYTES / (await medianMs(5, redraw))) * 1000;
show(
  'Controller at pin level, checks on',
  `${(bytesPerSecond / 1e6).toFixed(1)} M bytes/s, ${Math.round(bytesPerSecond / REAL_BYTES_PER_SECOND)}x the real bus`,
  'aim: over 200x',
);
