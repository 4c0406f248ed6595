// An SPI master. A frame takes its time, and its edges all come at the end. With nothing on MISO it receives ones.
// Slave mode, CRC and a hardware NSS are not simulated.
import { Drive } from '../../../../board/device';
import { bit, bitRange, fieldOf, flagIf } from '../bits';
import { busOf, type Stm32Chip } from '../chip';
import type { UnitRow } from '../units';
import type { Dma } from './dma';
import type { Gpio } from './gpio';

const REGISTERS = { CR1: 0, CR2: 4, SR: 8, DR: 0xc };
const CR1 = {
  CPHA: bit(0),
  CPOL: bit(1),
  MSTR: bit(2),
  SPE: bit(6),
  LSBFIRST: bit(7),
  RXONLY: bit(10),
  DFF: bit(11),
  BR: bitRange(5, 3),
};
const CR2 = {
  RXDMAEN: bit(0),
  TXDMAEN: bit(1),
  RXNEIE: bit(6),
  TXEIE: bit(7),
  FRXTH: bit(12),
  DS: bitRange(11, 8),
};
const SR = { RXNE: bit(0), TXE: bit(1), BSY: bit(7) };
const FRLVL_SHIFT = 9;
const FTLVL_SHIFT = 11;
const DS_8_BITS = 0x700;

export function addSpi(chip: Stm32Chip, gpio: Gpio, dma: Dma, row: UnitRow): void {
  const { system, board } = chip;
  const unit = chip.addBusUnit(row, REGISTERS);
  const hasFifo = chip.family.spi === 'f0';
  const raise = chip.addIrq(row.irqs[0]);
  /** The first of `sending` is on the wires. */
  const state = system.keepUntilReset({
    sending: [] as number[],
    received: [] as number[],
    isClockActive: false,
    MOSI: false,
  });
  const done = system.addAlarm(finish, { vital: true });
  const DR = unit.addressOf('DR');

  const isUsed = () => unit.has('CR1', CR1.MSTR);
  const [sck, mosi, miso] = [
    () => unit.has('CR1', CR1.CPOL) !== state.isClockActive,
    () => state.MOSI,
    undefined,
  ].map((level, index) => gpio.addSignal({ unit, kind: 'SPI', index, isUsed, level }));
  const frameBits = () =>
    hasFifo ? Math.max(3, fieldOf(unit.get('CR2'), CR2.DS)) + 1 : unit.has('CR1', CR1.DFF) ? 16 : 8;
  /** A FIFO takes an access of more than a byte for two short frames. */
  const framesIn = (mask: number) => (hasFifo && frameBits() <= 8 && mask > 0xff ? 2 : 1);

  function status(): number {
    const { sending, received } = state;
    const threshold = hasFifo && frameBits() <= 8 && !unit.has('CR2', CR2.FRXTH) ? 2 : 1;
    const levels = hasFifo
      ? (Math.min(3, received.length) << FRLVL_SHIFT) |
        (Math.min(3, Math.max(0, sending.length - 1)) << FTLVL_SHIFT)
      : 0;
    return (
      flagIf(received.length >= threshold, SR.RXNE) |
      flagIf(sending.length <= (hasFifo ? 3 : 1), SR.TXE) |
      flagIf(sending.length > 0, SR.BSY) |
      levels
    );
  }

  function toggleClock(): void {
    state.isClockActive = !state.isClockActive;
    gpio.show(sck);
  }

  function finish(): void {
    const [frame, ...sending] = state.sending;
    const [bits, line, isLate] = [frameBits(), gpio.lineOf(miso), unit.has('CR1', CR1.CPHA)];
    let answer = 0;
    for (let index = 0; index < bits; index++) {
      const mask = 1 << (unit.has('CR1', CR1.LSBFIRST) ? index : bits - 1 - index);
      if (isLate) toggleClock();
      if (state.MOSI !== ((frame & mask) !== 0)) {
        state.MOSI = !state.MOSI;
        gpio.show(mosi);
      }
      if (line === undefined || board.level(line) || board.resolve(line) === Drive.none) answer |= mask;
      toggleClock();
      if (!isLate) toggleClock();
    }
    Object.assign(state, { sending, received: [...state.received, answer].slice(0, hasFifo ? 4 : 1) });
    update();
  }

  function update(): void {
    const isOn = unit.has('CR1', CR1.SPE) && isUsed();
    if (isOn && unit.has('CR1', CR1.RXONLY) && state.sending.length + state.received.length === 0)
      state.sending = [0];
    if (isOn && state.sending.length > 0 && done.due === Infinity) {
      const bitNs = (bit(fieldOf(unit.get('CR1'), CR1.BR) + 1) * 1e9) / chip.rcc.busHz(busOf(row));
      system.setAlarm(done, system.timeNs + frameBits() * bitNs);
    }
    if (unit.has('CR2', CR2.RXDMAEN) && status() & SR.RXNE) dma.request(DR, false);
    if (unit.has('CR2', CR2.TXDMAEN) && status() & SR.TXE) dma.request(DR, true);
    raise(
      (status() &
        (flagIf(unit.has('CR2', CR2.RXNEIE), SR.RXNE) | flagIf(unit.has('CR2', CR2.TXEIE), SR.TXE))) !==
        0,
    );
  }

  dma.addClient(DR, update);
  unit.afterWrite(['CR2'], update, hasFifo ? DS_8_BITS : 0);
  unit.afterWrite(['CR1'], (before) => {
    if ((before ^ unit.get('CR1')) & (CR1.MSTR | CR1.CPOL)) gpio.reroute();
    update();
  });
  unit.on('SR', { read: status });
  unit.on('DR', {
    write(value, mask) {
      const frames = framesIn(mask) === 2 ? [value & 0xff, (value >> 8) & 0xff] : [value & 0xffff];
      // A write to a full buffer replaces what is waiting there.
      state.sending = [...state.sending.slice(0, hasFifo ? 4 : 1), ...frames];
      update();
    },
    read(stored, mask) {
      if (state.received.length === 0) return stored;
      const count = framesIn(mask);
      const value = state.received.slice(0, count).reduceRight((word, frame) => (word << 8) | frame, 0);
      state.received = state.received.slice(count);
      unit.set('DR', value);
      system.readIsVolatile();
      update();
      return value;
    },
  });
}
