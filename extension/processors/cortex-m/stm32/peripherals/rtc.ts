// The real-time clock, which counts true seconds whatever its source and prescalers, and outlasts a reset.
// Write protection, tamper detection and the sub-second part of an alarm are not simulated.
import { bit, bitRange, field, fieldOf, flagIf } from '../bits';
import type { Stm32Chip } from '../chip';

const BASE = 0x40002800;
const SECOND_NS = 1e9;

export function addRtc(chip: Stm32Chip): void {
  if (chip.family.rtc === 'f1') addSecondsCounter(chip);
  else addCalendar(chip);
}

/** Calls `tick` every second from `restart` on. `wake` starts it if it is not going. */
function addTicker({ system }: Stm32Chip, tick: () => void) {
  const alarm = system.addAlarm(
    (dueNs) => {
      system.setAlarm(alarm, dueNs + SECOND_NS);
      tick();
    },
    { outside: true },
  );
  const restart = () => system.setAlarm(alarm, system.timeNs + SECOND_NS);
  return { alarm, restart, wake: () => alarm.due === Infinity && restart() };
}

function addSecondsCounter(chip: Stm32Chip): void {
  const CRL = { SECF: bit(0), ALRF: bit(1), RSF: bit(3), CNF: bit(4), RTOFF: bit(5) };
  const ALARM_IRQ = 41;
  const unit = chip.addUnit('RTC', BASE, { CRH: 0, CRL: 4, CNTH: 0x18, CNTL: 0x1c, ALRH: 0x20, ALRL: 0x24 });
  const state = chip.system.keep({ CNTH: 0, CNTL: 0 });
  const raise = chip.addIrq(3);
  const update = () => raise(unit.has('CRL', unit.get('CRH') & (CRL.SECF | CRL.ALRF)));
  const { wake } = addTicker(chip, () => {
    const rings = state.CNTH === unit.get('ALRH') && state.CNTL === unit.get('ALRL');
    state.CNTL = (state.CNTL + 1) & 0xffff;
    if (state.CNTL === 0) state.CNTH = (state.CNTH + 1) & 0xffff;
    unit.raise('CRL', CRL.SECF | flagIf(rings, CRL.ALRF));
    if (rings) chip.system.pendIrq(ALARM_IRQ);
    update();
  });
  unit.afterWrite(['CRH'], update);
  unit.afterWrite(['ALRH', 'ALRL'], wake, 0xffff);
  unit.on('CRL', {
    read: (stored) => stored | CRL.RSF | CRL.RTOFF,
    write(value, _, stored) {
      unit.set('CRL', (value & CRL.CNF) | (value & stored));
      wake();
      update();
    },
  });
  for (const half of ['CNTH', 'CNTL'] as const)
    unit.on(half, { read: () => state[half], write: (value) => (state[half] = value & 0xffff) });
}

const toBcd = (value: number) => value + 6 * Math.floor(value / 10);
const fromBcd = (word: number, high: number, low: number) =>
  field(word, high, low + 4) * 10 + field(word, low + 3, low);
const TR_PM = bit(22);
const DR_WDU = bitRange(15, 13);
const WUTR_WUT = bitRange(15, 0);
const PRER_PREDIV_S = bitRange(14, 0);

/** Gives TR and DR as they are a second later. */
function nextSecond(TR: number, DR: number, isTwelveHour: boolean): { TR: number; DR: number } {
  const shown = fromBcd(TR, 21, 16);
  const hours = isTwelveHour ? (shown % 12) + (TR & TR_PM ? 12 : 0) : shown;
  const seconds = (3600 * hours + 60 * fromBcd(TR, 14, 8) + fromBcd(TR, 6, 0) + 1) % 86_400;
  const hour = Math.floor(seconds / 3600);
  const hourBits = isTwelveHour
    ? (toBcd(hour % 12 || 12) << 16) | flagIf(hour >= 12, TR_PM)
    : toBcd(hour) << 16;
  const time = hourBits | (toBcd(Math.floor(seconds / 60) % 60) << 8) | toBcd(seconds % 60);
  if (seconds > 0) return { TR: time, DR };
  const day = new Date(Date.UTC(2000 + fromBcd(DR, 23, 16), fromBcd(DR, 12, 8) - 1, fromBcd(DR, 5, 0) + 1));
  const weekday = (fieldOf(DR, DR_WDU) % 7) + 1;
  return {
    TR: time,
    DR:
      (toBcd(day.getUTCFullYear() % 100) << 16) |
      (weekday << 13) |
      (toBcd(day.getUTCMonth() + 1) << 8) |
      toBcd(day.getUTCDate()),
  };
}

/** The flags of the alarms and the wake-up timer are in ISR in the first design, and in SR in the second. */
const CALENDARS = {
  f4: { TR: 0, DR: 4, CR: 8, ISR: 0xc, PRER: 0x10, WUTR: 0x14, ALRMAR: 0x1c, ALRMBR: 0x20, SSR: 0x28 },
  g0: { TR: 0, DR: 4, SSR: 8, ISR: 0xc, PRER: 0x10, WUTR: 0x14, CR: 0x18, ALRMAR: 0x40, ALRMBR: 0x48 },
};
const [SR, MISR, SCR] = [0x50, 0x54, 0x5c].map((offset) => BASE + offset);

function addCalendar(chip: Stm32Chip): void {
  const ISR = {
    ALRAWF: bit(0),
    ALRBWF: bit(1),
    WUTWF: bit(2),
    INITS: bit(4),
    RSF: bit(5),
    INITF: bit(6),
    INIT: bit(7),
  };
  const CR = { FMT: bit(6), ALRAE: bit(8), WUTE: bit(10), WUCKSEL: bitRange(2, 0) };
  const ALRMAR_WDSEL = bit(30);
  const [ALARMS, WAKE_UP] = [3, 4];
  const { system, family } = chip;
  const isFirstDesign = family.rtc === 'f4';
  const unit = chip.addUnit('RTC', BASE, isFirstDesign ? CALENDARS.f4 : CALENDARS.g0);
  const state = system.keep({ TR: 0, DR: 0x2101, flags: 0 });
  const heard = () => state.flags & (unit.get('CR') >>> 12);
  const flag = (flags: number) => {
    state.flags |= flags;
    // The RTC's interrupts come through the EXTI as pulses. A handler written with the HAL also reads the EXTI's
    // pending bit.
    if (!(heard() & flags)) return;
    const isM0 = family.core.startsWith('M0');
    const isAlarm = (flags & ALARMS) !== 0;
    const pendingAt = family.exti.base + 0x14;
    if (family.exti.design === 'f1')
      system.setWord(
        pendingAt,
        system.word(pendingAt) | (system.word(family.exti.base) & (isAlarm ? 0x60000 : 0x500000)),
      );
    system.pendIrq(isM0 ? 2 : isAlarm ? 41 : 3);
  };
  const matches = (alarm: number) => {
    const now = state.TR | ((alarm & ALRMAR_WDSEL ? fieldOf(state.DR, DR_WDU) : state.DR & 0x3f) << 24);
    return [0x7f, 0x7f, 0x7f, 0x3f].every(
      (mask, byte) => (alarm >>> (8 * byte)) & 0x80 || !(((alarm ^ now) >>> (8 * byte)) & mask),
    );
  };
  const ticker = addTicker(chip, () => {
    if (unit.has('ISR', ISR.INIT)) return;
    Object.assign(state, nextSecond(state.TR, state.DR, unit.has('CR', CR.FMT)));
    (['ALRMAR', 'ALRMBR'] as const).forEach(
      (register, index) =>
        unit.has('CR', CR.ALRAE << index) && matches(unit.get(register)) && flag(bit(index)),
    );
  });
  const wakeUpNs = () => {
    const WUCKSEL = unit.get('CR') & CR.WUCKSEL;
    return (
      (fieldOf(unit.get('WUTR'), WUTR_WUT) + 1) *
      (WUCKSEL < 4 ? ((16 >> WUCKSEL) * SECOND_NS) / 32_768 : SECOND_NS)
    );
  };
  const wakeUp = system.addAlarm((dueNs) => {
    system.setAlarm(wakeUp, dueNs + wakeUpNs());
    flag(WAKE_UP);
  });

  for (const register of ['TR', 'DR'] as const)
    unit.on(register, {
      read: () => (ticker.wake(), state[register]),
      write: (value) => unit.has('ISR', ISR.INIT) && (state[register] = value),
    });
  unit.on('PRER', { reset: 0x7f00ff });
  unit.afterWrite(['CR'], (before) => {
    if ((before ^ unit.get('CR')) & CR.WUTE)
      system.setAlarm(wakeUp, unit.has('CR', CR.WUTE) ? system.timeNs + wakeUpNs() : Infinity);
  });
  unit.on('SSR', {
    read() {
      ticker.wake();
      system.readIsVolatile();
      const steps = fieldOf(unit.get('PRER'), PRER_PREDIV_S) + 1;
      return Math.max(0, Math.ceil(((ticker.alarm.due - system.timeNs) / SECOND_NS) * steps) - 1);
    },
  });
  unit.on('ISR', {
    read: (stored) =>
      stored |
      ISR.ALRAWF |
      ISR.ALRBWF |
      ISR.WUTWF |
      ISR.RSF |
      flagIf(stored !== 0, ISR.INITF) |
      flagIf(state.DR >> 16 !== 0, ISR.INITS) |
      (isFirstDesign ? state.flags << 8 : 0),
    write(value, _, stored) {
      if (isFirstDesign) state.flags &= value >> 8;
      unit.set('ISR', value & ISR.INIT);
      if (stored & ~value & ISR.INIT) ticker.restart();
    },
  });
  if (isFirstDesign) return;
  system.mapWord(SR, { read: () => state.flags });
  system.mapWord(MISR, { read: heard });
  system.mapWord(SCR, { write: (value) => (state.flags &= ~value) });
}
