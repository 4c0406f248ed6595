// The I2C master that counts a message's bytes by itself. Slave mode and 10-bit addresses are not simulated.
import { bit, field, flagIf } from '../bits';
import type { Stm32Chip } from '../chip';
import type { UnitRow } from '../units';
import type { Dma } from './dma';
import type { Gpio } from './gpio';
import { addI2cWires, BITS_IN_BYTE } from './i2c-wires';

const REGISTERS = { CR1: 0, CR2: 4, TIMINGR: 0x10, ISR: 0x18, ICR: 0x1c, RXDR: 0x24, TXDR: 0x28 };
const [PE, TXDMAEN, RXDMAEN] = [0, 14, 15].map(bit);
const [RD_WRN, START, STOP, RELOAD, AUTOEND] = [10, 13, 14, 24, 25].map(bit);
/** TXIS to TC have their enables at the same places in CR1. */
const [TXE, TXIS, RXNE, NACKF, STOPF, TC, TCR, BUSY] = [0, 1, 2, 4, 5, 6, 7, 15].map(bit);
/** Each edge of SCL is seen after two or three clocks, and after the filter and the slope. */
const SYNC = { clocks: 5, ns: 200 };

const IDLE = {
  doing: undefined as 'address' | 'write' | 'read' | 'stop' | undefined,
  direction: undefined as 'write' | 'read' | undefined,
  shifting: 0,
  /** The bytes of NBYTES that have not begun. */
  left: 0,
};

export function addF0I2c(chip: Stm32Chip, gpio: Gpio, dma: Dma, row: UnitRow): void {
  const { system, board } = chip;
  const unit = chip.addBusUnit(row, REGISTERS);
  const call = addI2cWires(chip, gpio, unit);
  const raise = chip.addIrq(row.irqs[0]);
  const state = system.keepUntilReset({ ...IDLE });
  const done = system.addAlarm(finish, { vital: true });
  const [TXDR, RXDR] = [unit.addressOf('TXDR'), unit.addressOf('RXDR')];
  const countOf = () => field(unit.get('CR2'), 23, 16);

  function begin(doing: typeof state.doing, bits: number): void {
    const timing = unit.get('TIMINGR');
    const clocks =
      (field(timing, 31, 28) + 1) * (field(timing, 15, 8) + field(timing, 7, 0) + 2) + SYNC.clocks;
    const bitNs = (clocks * 1e9) / chip.rcc.i2cHz(Number(row.name.at(-1)) - 1) + SYNC.ns;
    state.doing = doing;
    system.setAlarm(done, system.timeNs + bits * bitNs);
  }

  function stop(): void {
    state.direction = undefined;
    unit.clear('ISR', TC | TCR);
    begin('stop', 1);
  }

  function beginNext(): void {
    const { direction, left } = state;
    if (!unit.has('ISR', BUSY)) unit.clear('CR2', STOP);
    if (unit.has('CR2', STOP)) stop();
    else if (direction && left > 0) {
      if (direction === 'write' ? unit.has('ISR', TXE) : unit.has('ISR', RXNE)) return;
      Object.assign(state, { left: left - 1, shifting: unit.get('TXDR') & 0xff });
      if (direction === 'write') unit.raise('ISR', TXE);
      begin(direction, BITS_IN_BYTE);
    } else if (unit.has('CR2', START)) {
      const CR2 = unit.get('CR2');
      Object.assign(state, {
        direction: undefined,
        shifting: (CR2 & 0xfe) | flagIf((CR2 & RD_WRN) !== 0, 1),
      });
      unit.set('ISR', (unit.get('ISR') & ~TC) | BUSY);
      begin('address', BITS_IN_BYTE + 1);
    } else if (direction && !unit.has('ISR', TC | TCR)) {
      if (unit.has('CR2', RELOAD)) unit.raise('ISR', TCR);
      else if (unit.has('CR2', AUTOEND)) stop();
      else unit.raise('ISR', TC);
    }
  }

  function finish(): void {
    const { doing, shifting } = state;
    state.doing = undefined;
    if (doing === 'write') board.i2c.write(shifting);
    else if (doing === 'read') {
      unit.set('RXDR', board.i2c.read());
      unit.raise('ISR', RXNE);
    } else if (doing === 'stop') {
      board.i2c.stop();
      unit.clear('CR2', STOP);
      unit.set('ISR', (unit.get('ISR') & ~BUSY) | STOPF);
    } else {
      unit.clear('CR2', START);
      if (call(shifting))
        Object.assign(state, { direction: shifting & 1 ? 'read' : 'write', left: countOf() });
      else {
        unit.raise('ISR', NACKF);
        stop();
      }
    }
    update();
  }

  function update(): void {
    if (!state.doing && unit.has('CR1', PE)) beginNext();
    const wantsByte = state.direction === 'write' && state.left > 0 && unit.has('ISR', TXE);
    unit.set('ISR', (unit.get('ISR') & ~TXIS) | flagIf(wantsByte, TXIS));
    if (wantsByte && unit.has('CR1', TXDMAEN)) dma.request(TXDR, true);
    if (unit.has('ISR', RXNE) && unit.has('CR1', RXDMAEN)) dma.request(RXDR, false);
    const flags = unit.get('ISR') | flagIf(unit.has('ISR', TCR), TC);
    raise(unit.has('CR1', flags & (TXIS | RXNE | NACKF | STOPF | TC)));
  }

  const onWrite = (register: 'ISR' | 'ICR' | 'TXDR', act: (value: number) => void, reset?: number) =>
    unit.on(register, {
      reset,
      write(value) {
        act(value);
        update();
      },
    });
  dma.addClient(TXDR, update);
  dma.addClient(RXDR, update);
  unit.afterWrite(['CR1'], (before) => {
    if (!unit.has('CR1', PE)) {
      Object.assign(state, IDLE);
      system.setAlarm(done, Infinity);
      unit.clear('CR2', START | STOP);
      unit.set('ISR', TXE);
    }
    if ((before ^ unit.get('CR1')) & PE) gpio.reroute();
    update();
  });
  unit.afterWrite(['CR2'], (before) => {
    // Writing 0 to START or STOP does nothing.
    unit.raise('CR2', before & (START | STOP));
    if (unit.has('ISR', TCR) && countOf() > 0) {
      state.left = countOf();
      unit.clear('ISR', TCR);
    }
    update();
  });
  onWrite('ISR', (value) => unit.raise('ISR', value & TXE), TXE);
  onWrite('ICR', (value) => unit.clear('ISR', value & (NACKF | STOPF)));
  onWrite('TXDR', (value) => {
    if (!unit.has('ISR', TXE)) return;
    unit.set('TXDR', value);
    unit.clear('ISR', TXE);
  });
  unit.on('RXDR', {
    read(stored) {
      if (!unit.has('ISR', RXNE)) return stored;
      system.readIsVolatile();
      unit.clear('ISR', RXNE);
      update();
      return stored;
    },
  });
}
