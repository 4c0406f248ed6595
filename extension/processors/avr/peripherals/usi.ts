// The universal serial interface: a shift register and a counter of clock edges, which the program strobes.
// Not simulated: timer 0 as its clock, and the holding of SCL that a slave needs.
import type { UsiLayout } from '../chips/layout';
import type { AvrCore } from '../core';
import { levelOf, type Override, type Ports } from './ports';

// USICR. Each of the first two flags of USISR has its enable at the same position here.
const USIWM1 = 0x20;
const USIWM0 = 0x10;
const USICS1 = 0x08;
const USICS0 = 0x04;
const USICLK = 0x02;
const USITC = 0x01;
// USISR
const USISIF = 0x80;
const USIOIF = 0x40;
const USIPF = 0x20;
const FLAGS = USISIF | USIOIF | USIPF;
const USICNT = 0x0f;

const OPEN_DRAIN: Override = { openDrain: true };
const PULLED_LOW: Override = { openDrain: true, level: false };

export function addUsi(core: AvrCore, ports: Ports, { vector, USICR, USIBR, pins }: UsiLayout): void {
  const { data } = core;
  const [USISR, USIDR] = [USICR + 1, USICR + 2];
  const [DI, DO, USCK] = pins;
  const [sda, scl, dataOut] = [ports.claim(DI, 'I2C'), ports.claim(USCK, 'I2C'), ports.claim(DO, 'SPI')];
  const latch = core.keepUntilReset({ high: false });

  const isTwoWire = () => (data[USICR] & USIWM1) !== 0;
  const samplingLevel = () => !(data[USICR] & USICS0);
  const setFlag = (flag: number) => {
    data[USISR] |= flag;
    core.interruptsChanged();
  };
  /** With the pin as the clock, the output follows the register only in the half before the sampling edge. */
  const show = () => {
    if (!(data[USICR] & USICS1) || ports.isHigh(USCK) !== samplingLevel()) latch.high = data[USIDR] > 0x7f;
    const twoWire = isTwoWire();
    scl(twoWire ? OPEN_DRAIN : undefined);
    sda(twoWire ? (latch.high ? OPEN_DRAIN : PULLED_LOW) : undefined);
    dataOut(!twoWire && data[USICR] & USIWM0 ? levelOf(latch.high) : undefined);
  };
  // The board must see the clock's edge before the data that follows from it.
  const afterEdge = core.addAlarm(show);
  const shift = () => (data[USIDR] = (data[USIDR] << 1) | Number(ports.isHigh(DI)));
  const count = () => {
    data[USISR] = (data[USISR] & FLAGS) | ((data[USISR] + 1) & USICNT);
    if (data[USISR] & USICNT) return;
    if (USIBR !== undefined) data[USIBR] = data[USIDR];
    setFlag(USIOIF);
  };

  ports.watch(USCK, (level) => {
    if (!(data[USICR] & USICS1)) return;
    if (level === samplingLevel()) shift();
    if (!(data[USICR] & USICLK)) count();
    core.setAlarm(afterEdge, core.cpu.cycles);
  });
  ports.watch(DI, (level) => {
    if (isTwoWire() && ports.isHigh(USCK)) setFlag(level ? USIPF : USISIF);
  });

  core.onWrite(USICR, (value) => {
    const byPin = value & USICS1;
    // USICLK is a strobe, except with the pin as the clock, where it makes USITC the counter's clock.
    data[USICR] = value & ~(byPin ? USITC : USITC | USICLK);
    // One write can both choose the mode and make the first edge.
    show();
    const strobed = (value & (USICS1 | USICS0 | USICLK)) === USICLK;
    if (strobed) shift();
    if (value & USITC) ports.toggle(USCK);
    if (strobed || (byPin && value & USICLK && value & USITC)) count();
    show();
    core.interruptsChanged();
  });
  core.onWrite(USISR, (value, mask) => {
    data[USISR] = (data[USISR] & FLAGS & ~(value & mask)) | (value & USICNT);
    core.interruptsChanged();
  });
  core.afterWrite(USIDR, show);
  core.addInterrupt(vector, () => (data[USISR] & data[USICR] & USISIF) !== 0);
  core.addInterrupt(vector + 1, () => (data[USISR] & data[USICR] & USIOIF) !== 0);
}
