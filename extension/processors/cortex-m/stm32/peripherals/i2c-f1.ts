// The I2C master of the F1 and F4, where the program makes each step. Slave mode and 10-bit addresses are not simulated.
import { bit, bitRange, fieldOf } from '../bits';
import type { Stm32Chip } from '../chip';
import type { UnitRow } from '../units';
import type { Dma } from './dma';
import type { Gpio } from './gpio';
import { addI2cWires, BITS_IN_BYTE } from './i2c-wires';

const REGISTERS = { CR1: 0, CR2: 4, DR: 0x10, SR1: 0x14, SR2: 0x18, CCR: 0x1c };
const CR1 = { PE: bit(0), START: bit(8), STOP: bit(9), ACK: bit(10), POS: bit(11), SWRST: bit(15) };
const CR2 = { ITERREN: bit(8), ITEVTEN: bit(9), ITBUFEN: bit(10), DMAEN: bit(11), LAST: bit(12) };
const SR1 = { SB: bit(0), ADDR: bit(1), BTF: bit(2), RXNE: bit(6), TXE: bit(7), AF: bit(10) };
const SR2 = { MSL: bit(0), BUSY: bit(1), TRA: bit(2) };
const CCR = { DUTY: bit(14), FS: bit(15), CCR: bitRange(11, 0) };

const IDLE = {
  /** The operation that is on the bus. */
  doing: undefined as 'start' | 'address' | 'write' | 'read' | 'stop' | undefined,
  direction: undefined as 'write' | 'read' | undefined,
  shifting: 0,
  isDrFull: false,
  bytesRead: 0,
  hasRefused: false,
};

export function addF1I2c(chip: Stm32Chip, gpio: Gpio, dma: Dma, row: UnitRow): void {
  const { system, board } = chip;
  const unit = chip.addBusUnit(row, REGISTERS);
  const call = addI2cWires(chip, gpio, unit);
  const [raiseEvent, raiseError] = row.irqs.map((irq) => chip.addIrq(irq));
  const state = system.keepUntilReset({ ...IDLE });
  const done = system.addAlarm(finish, { vital: true });
  const DR = unit.addressOf('DR');

  function begin(doing: typeof state.doing, bits: number): void {
    const control = unit.get('CCR');
    const clocks =
      Math.max(1, fieldOf(control, CCR.CCR)) * (control & CCR.FS ? (control & CCR.DUTY ? 25 : 3) : 2);
    state.doing = doing;
    system.setAlarm(done, system.timeNs + (bits * clocks * 1e9) / chip.rcc.busHz(1));
  }

  function beginNext(): void {
    const isHeld = unit.has('SR1', SR1.ADDR);
    if (!unit.has('SR2', SR2.MSL)) unit.clear('CR1', CR1.STOP);
    const isFirstRead = state.direction === 'read' && state.bytesRead === 0;
    if (isFirstRead) {
      if (!isHeld) begin('read', BITS_IN_BYTE);
    } else if (unit.has('CR1', CR1.STOP | CR1.START)) {
      unit.clear('SR1', SR1.SB | SR1.TXE | (state.direction === 'read' ? 0 : SR1.BTF));
      Object.assign(state, { direction: undefined, isDrFull: false });
      begin(unit.has('CR1', CR1.STOP) ? 'stop' : 'start', 1);
    } else if (state.direction === 'write' && state.isDrFull && !isHeld) {
      Object.assign(state, { shifting: unit.get('DR'), isDrFull: false });
      unit.raise('SR1', SR1.TXE);
      begin('write', BITS_IN_BYTE);
    } else if (state.direction === 'read' && !unit.has('SR1', SR1.BTF)) {
      const waits = state.hasRefused && (unit.has('SR1', SR1.RXNE) || unit.has('CR2', CR2.DMAEN));
      if (!waits) begin('read', BITS_IN_BYTE);
    }
  }

  function finish(): void {
    const { doing, shifting } = state;
    state.doing = undefined;
    if (doing === 'start') {
      unit.clear('CR1', CR1.START);
      unit.set('SR1', (unit.get('SR1') & SR1.AF) | SR1.SB);
      unit.set('SR2', SR2.MSL | SR2.BUSY);
    } else if (doing === 'stop') {
      board.i2c.stop();
      unit.clear('CR1', CR1.STOP);
      unit.set('SR2', 0);
    } else if (doing === 'address') addressed(shifting);
    else if (doing === 'read') received();
    else {
      board.i2c.write(shifting);
      if (!state.isDrFull) unit.raise('SR1', SR1.BTF);
    }
    update();
  }

  function addressed(byte: number): void {
    const isWrite = !(byte & 1);
    if (!call(byte)) {
      unit.raise('SR1', SR1.AF);
      return;
    }
    Object.assign(state, { direction: isWrite ? 'write' : 'read', bytesRead: 0, hasRefused: false });
    unit.raise('SR1', SR1.ADDR | (isWrite && !state.isDrFull ? SR1.TXE : 0));
    if (isWrite) unit.raise('SR2', SR2.TRA);
  }

  function received(): void {
    state.shifting = state.hasRefused ? 0xff : board.i2c.read();
    const isLast = unit.has('CR2', CR2.LAST) && unit.has('CR2', CR2.DMAEN) && dma.left(DR, false) === 1;
    // With POS set, ACK applies to the next byte.
    const acknowledges = unit.has('CR1', CR1.ACK) || (unit.has('CR1', CR1.POS) && state.bytesRead === 0);
    state.hasRefused ||= isLast || !acknowledges;
    state.bytesRead++;
    const isFull = unit.has('SR1', SR1.RXNE);
    if (!isFull) unit.set('DR', state.shifting);
    unit.raise('SR1', isFull ? SR1.BTF : SR1.RXNE);
  }

  function update(): void {
    if (unit.has('CR2', CR2.DMAEN) && unit.has('SR1', SR1.TXE | SR1.RXNE) && !unit.has('SR1', SR1.ADDR))
      dma.request(DR, unit.has('SR1', SR1.TXE));
    if (!state.doing && unit.has('CR1', CR1.PE)) {
      beginNext();
      if (unit.has('CR2', CR2.DMAEN) && unit.has('SR1', SR1.TXE) && !unit.has('SR1', SR1.ADDR))
        dma.request(DR, true);
    }
    const events = SR1.SB | SR1.ADDR | SR1.BTF | (unit.has('CR2', CR2.ITBUFEN) ? SR1.TXE | SR1.RXNE : 0);
    raiseEvent(unit.has('CR2', CR2.ITEVTEN) && unit.has('SR1', events));
    raiseError(unit.has('CR2', CR2.ITERREN) && unit.has('SR1', SR1.AF));
  }

  dma.addClient(DR, update);
  unit.afterWrite(['CR2'], update);
  unit.afterWrite(['CR1'], (before) => {
    if (!unit.has('CR1', CR1.PE) || unit.has('CR1', CR1.SWRST)) {
      Object.assign(state, IDLE);
      system.setAlarm(done, Infinity);
      unit.clear('CR1', CR1.START | CR1.STOP);
      for (const register of ['SR1', 'SR2'] as const) unit.set(register, 0);
    }
    if ((before ^ unit.get('CR1')) & CR1.PE) gpio.reroute();
    update();
  });
  unit.on('SR1', {
    write(value) {
      unit.clear('SR1', ~value & SR1.AF);
      update();
    },
  });
  unit.on('SR2', {
    write: () => undefined,
    read(stored) {
      if (!unit.has('SR1', SR1.ADDR)) return stored;
      unit.clear('SR1', SR1.ADDR);
      update();
      return stored;
    },
  });
  unit.on('DR', {
    write(value) {
      unit.set('DR', value & 0xff);
      if (unit.has('SR1', SR1.SB)) {
        state.shifting = value & 0xff;
        begin('address', BITS_IN_BYTE);
      } else state.isDrFull = true;
      unit.clear('SR1', SR1.SB | SR1.TXE | SR1.BTF);
      update();
    },
    read(stored) {
      if (!unit.has('SR1', SR1.RXNE)) return stored;
      system.readIsVolatile();
      if (unit.has('SR1', SR1.BTF)) unit.set('DR', state.shifting);
      unit.clear('SR1', unit.has('SR1', SR1.BTF) ? SR1.BTF : SR1.RXNE);
      update();
      return stored;
    },
  });
}
