// B3.2: the System Control Block. The registers that are not here, such as the MPU's, read back and do nothing.
import { AIRCR, CCR, CFSR, CPACR, CPUID, HFSR, ICSR, SHCSR, VTOR } from './control-registers';
import type { CortexCore } from './core';
import { Exception } from './fault';
import type { ChipLayout } from './layout';
import { Status } from './nvic';
import { R } from './registers';

const FPCCR = 0xe000ef34;
const ITM_PORTS = 0xe0000000;

/** From each core's manual. FreeRTOS looks at it. */
const CPUIDS: Record<ChipLayout['core'], number> = {
  M0: 0x410cc200,
  'M0+': 0x410cc601,
  M3: 0x411fc231,
  M4: 0x410fc241,
  M7: 0x411fc270,
};
/** NMIPENDSET, PENDSVSET and PENDSTSET of ICSR. The bit below each one clears the pending state. */
const PEND_BITS = [
  [Exception.nmi, 31],
  [Exception.pendSv, 28],
  [Exception.sysTick, 26],
];
const ICSR_RETTOBASE = 1 << 11;
const VECTPENDING_SHIFT = 12;
const VECTKEY = 0x05fa;
const VECTKEYSTAT = 0xfa050000;
const PRIGROUP_SHIFT = 8;
/** MEMFAULTENA, BUSFAULTENA and USGFAULTENA of SHCSR. */
const FAULTENA_SHIFT = 16;
const FPCCR_ASPEN_LSPEN = 0xc0000000;
const SYSRESETREQ = 4;
const STKALIGN = 1 << 9;

export function addControlBlock({ system, nvic, r }: CortexCore): void {
  const { core, vectorsAt } = system.layout;
  const readOnly = () => undefined;
  const resetRequest = system.addAlarm(() => system.reset('software'));
  system.mapWord(CPUID, { reset: CPUIDS[core], write: readOnly });
  system.mapWord(VTOR, { reset: vectorsAt });
  system.mapWord(CCR, { reset: STKALIGN });
  system.mapWord(FPCCR, { reset: FPCCR_ASPEN_LSPEN });
  if (core !== 'M4' && core !== 'M7') system.mapWord(CPACR, { write: readOnly });
  // Always ready, so that a program that prints through the debug probe goes on.
  system.mapWord(ITM_PORTS, { read: () => 1, write: readOnly });

  system.mapWord(ICSR, {
    read: () =>
      PEND_BITS.reduce(
        (value, [exception, bit]) => (nvic.has(exception, Status.pending) ? value | (1 << bit) : value),
        r[R.ipsr] |
          (nvic.state.activeCount <= 1 ? ICSR_RETTOBASE : 0) |
          (nvic.state.next << VECTPENDING_SHIFT),
      ),
    write(value) {
      for (const [exception, bit] of PEND_BITS)
        if ((value >>> (bit - 1)) & 3) nvic.set(exception, Status.pending, ((value >>> bit) & 1) === 1);
    },
  });
  system.mapWord(AIRCR, {
    read: () => VECTKEYSTAT | (nvic.state.prigroup << PRIGROUP_SHIFT),
    write(value) {
      if (value >>> 16 !== VECTKEY) return;
      nvic.state.prigroup = (value >> PRIGROUP_SHIFT) & 7;
      nvic.changed();
      if (value & SYSRESETREQ) system.setAlarm(resetRequest, system.timeNs);
    },
  });
  system.mapWord(SHCSR, {
    write(value) {
      system.setWord(SHCSR, value & (7 << FAULTENA_SHIFT));
      for (let fault = 0; fault < 3; fault++)
        nvic.set(
          Exception.memManage + fault,
          Status.enabled,
          ((value >> (FAULTENA_SHIFT + fault)) & 1) === 1,
        );
    },
  });
  for (const address of [CFSR, HFSR])
    system.mapWord(address, {
      write: (value, mask, stored) => system.setWord(address, stored & ~(value & mask)),
    });
}
