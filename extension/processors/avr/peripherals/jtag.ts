import type { AvrLayout } from '../chips/layout';
import type { AvrCore } from '../core';
import type { Ports } from './ports';

const CHANGE_CYCLES = 4;

/** The fuse that enables JTAG is not in a program's file, so its pins are reported as taken and still work. */
export function addJtag(core: AvrCore, ports: Ports, { JTD, pins }: NonNullable<AvrLayout['jtag']>): void {
  const claims = pins.map((pin) => ports.claim(pin, 'JTAG'));
  const last = core.keepUntilReset({ disabled: false, at: -Infinity });
  const setEnabled = (enabled: boolean) => claims.forEach((claim) => claim(enabled ? {} : undefined));
  core.onReset(() => setEnabled(true));
  // JTD changes only when it is written twice in quick succession.
  core.afterWrite(JTD.register, () => {
    const disabled = core.isSet(JTD);
    if (disabled === last.disabled && core.cpu.cycles - last.at <= CHANGE_CYCLES) setEnabled(!disabled);
    Object.assign(last, { disabled, at: core.cpu.cycles });
  });
}
