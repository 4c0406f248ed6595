// A serial port, to and from the Debug Console. Bytes take their time, but TX stays high, and a byte that comes in
// waits until the last one has been read.
import { bit, flagIf } from '../bits';
import { busOf, type Stm32Chip } from '../chip';
import type { UnitRow } from '../units';
import type { Dma } from './dma';
import type { Gpio } from './gpio';

const DESIGNS = {
  f1: { UE: bit(13), registers: { SR: 0, RDR: 4, TDR: 4, BRR: 8, CR1: 0xc, CR3: 0x14, ICR: 0x20 } },
  f0: { UE: bit(0), registers: { CR1: 0, CR3: 8, BRR: 0xc, SR: 0x1c, ICR: 0x20, RDR: 0x24, TDR: 0x28 } },
};
const CR1 = { RE: bit(2), TE: bit(3), OVER8: bit(15) };
/** IDLE to TXE have their interrupt enables at the same places in CR1. */
const SR = { IDLE: bit(4), RXNE: bit(5), TC: bit(6), TXE: bit(7), TEACK: bit(21), REACK: bit(22) };
const CR3 = { DMAR: bit(6), DMAT: bit(7) };
const BITS_IN_FRAME = 10;

export interface SerialPort {
  isListening(): boolean;
  receive(bytes: Uint8Array): void;
}

export function addUsart(chip: Stm32Chip, gpio: Gpio, dma: Dma, row: UnitRow): SerialPort {
  const { system, board, family } = chip;
  const { UE, registers } = DESIGNS[family.usart];
  const unit = chip.addBusUnit(row, registers);
  const raise = chip.addIrq(row.irqs[0]);
  /** The first of `sending` is on the wire. */
  const state = system.keepUntilReset({ sending: [] as number[], received: 0, isIdleDue: false });
  const input = system.keep({ bytes: new Uint8Array(), next: 0 });
  const [sent, arrived] = [finishSending, finishReceiving].map((ring) =>
    system.addAlarm(ring, { vital: true }),
  );
  const [TDR, RDR] = [unit.addressOf('TDR'), unit.addressOf('RDR')];

  const isOn = (half: number) => unit.has('CR1', UE) && unit.has('CR1', half);
  gpio.addSignal({ unit, kind: 'Serial', index: 0, isUsed: () => isOn(CR1.TE), level: () => true });
  gpio.addSignal({ unit, kind: 'Serial', index: 1, isUsed: () => isOn(CR1.RE) });

  function frameEndNs(): number {
    const scale = row.name.startsWith('LP') ? 256 : unit.has('CR1', CR1.OVER8) ? 2 : 1;
    const clocks = Math.max(8, unit.get('BRR') / scale);
    return system.timeNs + (BITS_IN_FRAME * clocks * 1e9) / chip.rcc.busHz(busOf(row));
  }

  function finishSending(): void {
    board.serialOut(state.sending[0]);
    state.sending = state.sending.slice(1);
    unit.raise('SR', state.sending.length > 0 ? SR.TXE : SR.TXE | SR.TC);
    update();
  }

  function finishReceiving(): void {
    state.isIdleDue = input.next < input.bytes.length;
    if (state.isIdleDue) state.received = input.bytes[input.next++];
    unit.raise('SR', state.isIdleDue ? SR.RXNE : SR.IDLE);
    update();
  }

  function update(): void {
    if (state.sending.length > 0 && sent.due === Infinity) system.setAlarm(sent, frameEndNs());
    const isExpecting = input.next < input.bytes.length ? !unit.has('SR', SR.RXNE) : state.isIdleDue;
    if (isExpecting && isOn(CR1.RE) && arrived.due === Infinity) system.setAlarm(arrived, frameEndNs());
    if (unit.has('CR3', CR3.DMAR) && unit.has('SR', SR.RXNE)) dma.request(RDR, false);
    if (unit.has('CR3', CR3.DMAT) && unit.has('SR', SR.TXE) && isOn(CR1.TE)) dma.request(TDR, true);
    raise(unit.has('CR1', UE) && unit.has('CR1', unit.get('SR') & (SR.IDLE | SR.RXNE | SR.TC | SR.TXE)));
  }

  function clear(flags: number): void {
    unit.clear('SR', flags);
    update();
  }

  function read(): number {
    const { received } = state;
    if (unit.has('SR', SR.RXNE)) system.readIsVolatile();
    clear(family.usart === 'f1' ? SR.RXNE | SR.IDLE : SR.RXNE);
    return received;
  }

  function write(value: number): void {
    if (!isOn(CR1.TE)) return;
    state.sending = [...state.sending.slice(0, 1), value & 0xff];
    clear(state.sending.length > 1 ? SR.TC | SR.TXE : SR.TC);
  }

  for (const address of [TDR, RDR]) dma.addClient(address, update);
  unit.afterWrite(['CR3'], update);
  unit.afterWrite(['CR1'], (before) => {
    if ((before ^ unit.get('CR1')) & (UE | CR1.TE | CR1.RE)) gpio.reroute();
    update();
  });
  unit.on('SR', {
    reset: SR.TXE | SR.TC,
    read: (stored) =>
      family.usart === 'f1'
        ? stored
        : stored | flagIf(isOn(CR1.TE), SR.TEACK) | flagIf(isOn(CR1.RE), SR.REACK),
    write: (value) => family.usart === 'f1' && clear(~value & (SR.TC | SR.RXNE)),
  });
  unit.on('ICR', { write: (value) => clear(value & (SR.IDLE | SR.TC)) });
  unit.on('TDR', { write });
  unit.on('RDR', TDR === RDR ? { read, write } : { read });

  return {
    isListening: () => isOn(CR1.RE),
    receive(bytes) {
      Object.assign(input, {
        bytes: Uint8Array.from([...input.bytes.subarray(input.next), ...bytes]),
        next: 0,
      });
      update();
    },
  };
}
