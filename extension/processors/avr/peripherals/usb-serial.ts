// Just enough of the ATmega32U4's USB controller, and of a host, to open the Arduino core's serial port.
// Without it `while (!Serial)` would never end. There are no descriptors, frames or packets.
import type { AvrCore } from '../core';
import type { MachineHooks } from '../../../machine/pins';
import type { SerialInput } from './serial-input';

const PLLCSR = 0x49;
const UDINT = 0xe1;
const UDIEN = 0xe2;
const UEINTX = 0xe8;
const UENUM = 0xe9;
const UECFG0X = 0xec;
const UESTA0X = 0xee;
const UEIENX = 0xf0;
const UEDATX = 0xf1;
const UEBCLX = 0xf2;

const PLLE = 0x02;
const PLOCK = 0x01;
const EORSTI = 0x08;
const CFGOK = 0x80;
// UEINTX
const FIFOCON = 0x80;
const RWAL = 0x20;
const RXSTPI = 0x08;
const TXINI = 0x01;
// UECFG0X
const BULK_OUT = 0x80;
const BULK_IN = 0x81;

const BANK_BYTES = 64;
const SETUP_PACKETS = [
  [0x00, 0x09, 1, 0, 0, 0, 0, 0], // SET_CONFIGURATION 1
  [0x21, 0x22, 3, 0, 0, 0, 0, 0], // SET_CONTROL_LINE_STATE, with DTR and RTS
];

export function addUsbSerial(core: AvrCore, vector: number, input: SerialInput, hooks: MachineHooks): void {
  const { data } = core;
  const state = core.keepUntilReset({
    busWasReset: false,
    setupEnabled: false,
    packet: 0,
    offset: 0,
    // The numbers of the serial port's endpoints, once they are configured.
    bulkIn: -1,
    bulkOut: -1,
  });
  const setupWaits = () => state.setupEnabled && state.packet < SETUP_PACKETS.length;
  const waiting = input.addReceiver(() => state.bulkOut >= 0);
  const readable = () => (data[UENUM] === state.bulkOut ? Math.min(waiting(), BANK_BYTES) : 0);

  core.onWrite(PLLCSR, (value) => (data[PLLCSR] = value & PLLE ? value | PLOCK : value & ~PLOCK));
  core.afterWrite(UDIEN, () => {
    if (data[UDIEN] & EORSTI && !state.busWasReset) {
      state.busWasReset = true;
      data[UDINT] |= EORSTI;
    }
    core.interruptsChanged();
  });
  core.onWrite(UDINT, (value) => {
    data[UDINT] &= value;
    core.interruptsChanged();
  });
  core.afterWrite(UEIENX, () => {
    if (data[UENUM] === 0) state.setupEnabled = (data[UEIENX] & RXSTPI) !== 0;
    core.interruptsChanged();
  });
  core.afterWrite(UECFG0X, () => {
    if (data[UECFG0X] === BULK_IN && state.bulkIn < 0) state.bulkIn = data[UENUM];
    if (data[UECFG0X] === BULK_OUT && state.bulkOut < 0) state.bulkOut = data[UENUM];
  });
  core.onRead(UESTA0X, () => CFGOK);

  // Every IN bank is emptied as soon as it is written, so there is always room.
  core.onRead(UEINTX, () => {
    if (data[UENUM] === 0) return TXINI | (setupWaits() ? RXSTPI : 0);
    return data[UENUM] === state.bulkOut && readable() === 0 ? 0 : FIFOCON | RWAL | TXINI;
  });
  core.onWrite(UEINTX, (value) => {
    if (data[UENUM] !== 0 || value & RXSTPI || state.offset === 0) return;
    state.packet++;
    state.offset = 0;
    core.interruptsChanged();
  });
  core.onRead(UEBCLX, readable);
  core.onRead(UEDATX, () => {
    if (data[UENUM] === 0 && setupWaits()) return SETUP_PACKETS[state.packet].at(state.offset++) ?? 0;
    return readable() > 0 ? input.take() : 0;
  });
  core.onWrite(UEDATX, (value) => {
    if (data[UENUM] === state.bulkIn) hooks.serialOut(value);
  });

  core.addInterrupt(vector, () => (data[UDINT] & data[UDIEN]) !== 0);
  core.addInterrupt(vector + 1, setupWaits);
}
