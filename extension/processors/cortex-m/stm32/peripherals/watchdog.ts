// The independent watchdog, without its window.
import type { Stm32Chip } from '../chip';

const KEY = { start: 0xcccc, reload: 0xaaaa };
const PR_PR = 0x7;
const RLR_RL = 0xfff;

export function addWatchdog(chip: Stm32Chip): void {
  const { system, family } = chip;
  const unit = chip.addUnit('IWDG', 0x40003000, { KR: 0, PR: 4, RLR: 8, WINR: 0x10 });
  const state = system.keepUntilReset({ timeOutNs: 0, setAtCycles: 0, wasFed: false, isLeftOn: false });
  const alarm = system.addAlarm(() => system.watchdogExpired({ ...state }), { vital: true });
  const reload = () => {
    const ticks = (4 << Math.min(6, unit.get('PR') & PR_PR)) * ((unit.get('RLR') & RLR_RL) + 1);
    const timeOutNs = (ticks * 1e9) / family.tree.lsiHz;
    // The reload that brings a new time-out into force is part of the set-up.
    Object.assign(
      state,
      timeOutNs === state.timeOutNs ? { wasFed: true } : { timeOutNs, setAtCycles: system.cycles },
    );
    system.setAlarm(alarm, system.timeNs + timeOutNs);
  };
  for (const register of ['RLR', 'WINR'] as const) unit.on(register, { reset: RLR_RL });
  unit.on('KR', {
    write: (key) => (key === KEY.start || (key === KEY.reload && alarm.due !== Infinity)) && reload(),
  });
}
