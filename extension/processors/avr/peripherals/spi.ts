import type { SpiLayout } from '../chips/layout';
import type { AvrCore } from '../core';
import { INPUT, levelOf, type Ports } from './ports';

// SPCR
const SPIE = 0x80;
const SPE = 0x40;
const DORD = 0x20;
const MSTR = 0x10;
const CPOL = 0x08;
const CPHA = 0x04;
const SPR = 0x03;
// SPSR
const SPIF = 0x80;
const WCOL = 0x40;
const SPI2X = 0x01;

/** The clock divisors, indexed by SPR. */
const DIVISORS = [4, 16, 64, 128];
const EDGES = 16;

/** A master, edge by edge. With nothing on MISO it receives 0xFF. */
export function addSpi(core: AvrCore, ports: Ports, { vector, SPCR, pins }: SpiLayout): void {
  const { data, cpu } = core;
  const [SPSR, SPDR] = [SPCR + 1, SPCR + 2];
  const [mosi, miso, sck] = pins.map((pin) => ports.claim(pin, 'SPI'));
  /** `edges` counts those of SCK in this transfer. */
  const state = core.keepUntilReset({ sending: 0, received: 0, edges: 0, MOSI: false });

  const isMaster = () => (data[SPCR] & (SPE | MSTR)) === (SPE | MSTR);
  const halfPeriod = () => (DIVISORS[data[SPCR] & SPR] >> (data[SPSR] & SPI2X)) / 2;
  const bitMask = () => (data[SPCR] & DORD ? 1 << (state.edges >> 1) : 0x80 >> (state.edges >> 1));
  const showClock = () => sck(levelOf(((data[SPCR] & CPOL) !== 0) !== (state.edges % 2 === 1)));
  const setUpBit = () => mosi(levelOf((state.MOSI = (state.sending & bitMask()) !== 0)));

  const nextEdge = core.addAlarm(
    (due) => {
      const samples = state.edges % 2 === (data[SPCR] & CPHA ? 1 : 0);
      if (samples && (ports.isHigh(pins[1]) || !ports.isHeld(pins[1]))) state.received |= bitMask();
      state.edges++;
      showClock();
      if (state.edges < EDGES) {
        if (!samples) setUpBit();
        core.setAlarm(nextEdge, due + halfPeriod());
        return;
      }
      data[SPDR] = state.received;
      data[SPSR] |= SPIF;
      core.interruptsChanged();
    },
    { vital: true },
  );
  const clearFlags = () => {
    data[SPSR] &= SPI2X;
    core.interruptsChanged();
  };

  core.afterWrite(SPCR, () => {
    core.interruptsChanged();
    if (isMaster()) {
      showClock();
      mosi(levelOf(state.MOSI));
      miso(INPUT);
    } else {
      state.edges = 0;
      core.setAlarm(nextEdge, Infinity);
      for (const claim of [sck, mosi, miso]) claim(undefined);
    }
  });
  core.onWrite(SPSR, (value) => (data[SPSR] = (data[SPSR] & ~SPI2X) | (value & SPI2X)));
  core.onRead(SPDR, () => {
    clearFlags();
    return data[SPDR];
  });
  core.onWrite(SPDR, (value) => {
    clearFlags();
    if (nextEdge.due !== Infinity) data[SPSR] |= WCOL;
    else if (isMaster()) {
      Object.assign(state, { sending: value, received: 0, edges: 0 });
      if (!(data[SPCR] & CPHA)) setUpBit();
      core.setAlarm(nextEdge, cpu.cycles + halfPeriod());
    }
  });
  core.addInterrupt(vector, () => (data[SPCR] & SPIE) !== 0 && (data[SPSR] & SPIF) !== 0, clearFlags);
}
