import { millisFraction } from '../clock-code';
import type { AvrCore } from '../core';
import { MCUSR } from '../registers';

// WDTCSR
const WDIF = 0x80;
const WDIE = 0x40;
const WDP3 = 0x20;
const WDCE = 0x10;
const WDE = 0x08;
const WDP2_0 = 0x07;
const WDP = WDP3 | WDP2_0;
// MCUSR
const WDRF = 0x08;

const CHANGE_CYCLES = 4;

export function addWatchdog(core: AvrCore): void {
  const { data, cpu } = core;
  const { classic, watchdog } = core.processor.layout;
  const { vector, WDTCSR } = watchdog;
  const shortestSeconds = classic ? 16384 / 1e6 : 2048 / 128e3;
  /** On the newer processors the watchdog stays on for as long as its reset flag is set. */
  const forced = () => (!classic && data[MCUSR] & WDRF ? WDE : 0);

  const use = core.keepUntilReset({ setAtCycles: 0, wasFed: false, isLeftOn: true });
  const seconds = () => shortestSeconds * 2 ** ((data[WDTCSR] & WDP2_0) + (data[WDTCSR] & WDP3 ? 8 : 0));

  const restart = (from: number) => {
    const isOn = data[WDTCSR] & (WDE | WDIE);
    core.setAlarm(timeOut, isOn ? from + Math.round(seconds() * core.clockHz) : Infinity);
  };
  const expire = (due: number) => {
    const control = data[WDTCSR];
    // With both enabled the first time-out interrupts, and a second resets even if that was not taken.
    if (control & WDE && (control & (WDIE | WDIF)) !== WDIE) {
      core.watcher?.watchdogExpired({ ...use, timeOutNs: seconds() * 1e9 });
      // An Arduino's bootloader, which is not in the file, clears the flag and so lets the watchdog stop.
      core.reset(millisFraction(cpu.progMem) === undefined ? WDRF : 0);
      return;
    }
    data[WDTCSR] |= WDIF;
    core.interruptsChanged();
    restart(due);
  };
  const timeOut = core.addAlarm(expire, { vital: true });
  const changeClosed = core.addAlarm(() => (data[WDTCSR] &= ~WDCE));

  core.onWrite(WDTCSR, (written) => {
    const old = data[WDTCSR];
    const value = classic ? written & (WDCE | WDE | WDP2_0) : written;
    const guarded = old & WDCE ? value & (WDE | WDP) : (old & (WDE | WDP)) | (value & WDE);
    // The ATmega16 and 32 take a new prescaler at any time. The ATmega8 is given the same licence.
    const setting = classic ? (guarded & WDE) | (value & WDP) : guarded;
    const opens = (value & (WDCE | WDE)) === (WDCE | WDE);
    data[WDTCSR] = setting | forced() | (value & WDIE) | (old & ~value & WDIF) | (opens ? WDCE : 0);
    Object.assign(use, { setAtCycles: cpu.cycles, wasFed: false, isLeftOn: !(value & WDE) });
    if (opens) core.setAlarm(changeClosed, cpu.cycles + CHANGE_CYCLES + 1);
    if ((old ^ data[WDTCSR]) & (WDE | WDP) || timeOut.due === Infinity || !(data[WDTCSR] & (WDE | WDIE))) {
      restart(cpu.cycles);
    }
    core.interruptsChanged();
  });
  cpu.onWatchdogReset = () => {
    use.wasFed = true;
    restart(cpu.cycles);
  };
  core.onReset(() => {
    data[WDTCSR] = forced();
    restart(cpu.cycles);
  });
  if (!vector) return;
  core.addInterrupt(
    vector,
    () => (data[WDTCSR] & (WDIF | WDIE)) === (WDIF | WDIE),
    () => (data[WDTCSR] &= data[WDTCSR] & WDE ? ~(WDIF | WDIE) : ~WDIF),
  );
}
