// The I2C master that counts a message's bytes by itself. Slave mode and 10-bit addresses are not simulated.
import { bit, bitRange, fieldOf, flagIf } from '../bits';
import type { Stm32Chip } from '../chip';
import type { UnitRow } from '../units';
import type { Dma } from './dma';
import type { Gpio } from './gpio';
import { addI2cWires, BITS_IN_BYTE } from './i2c-wires';

const REGISTERS = { CR1: 0, CR2: 4, TIMINGR: 0x10, ISR: 0x18, ICR: 0x1c, RXDR: 0x24, TXDR: 0x28 };
const CR1 = { PE: bit(0), TXDMAEN: bit(14), RXDMAEN: bit(15) };
const CR2 = {
  RD_WRN: bit(10),
  START: bit(13),
  STOP: bit(14),
  RELOAD: bit(24),
  AUTOEND: bit(25),
  NBYTES: bitRange(23, 16),
};
/** TXIS to TC have their enables at the same places in CR1. */
const ISR = {
  TXE: bit(0),
  TXIS: bit(1),
  RXNE: bit(2),
  NACKF: bit(4),
  STOPF: bit(5),
  TC: bit(6),
  TCR: bit(7),
  BUSY: bit(15),
};
const TIMINGR = { SCLL: bitRange(7, 0), SCLH: bitRange(15, 8), PRESC: bitRange(31, 28) };
const SEVEN_BIT_SADD = bitRange(7, 1);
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
  const countOf = () => fieldOf(unit.get('CR2'), CR2.NBYTES);

  function begin(doing: typeof state.doing, bits: number): void {
    const timing = unit.get('TIMINGR');
    const clocks =
      (fieldOf(timing, TIMINGR.PRESC) + 1) *
        (fieldOf(timing, TIMINGR.SCLH) + fieldOf(timing, TIMINGR.SCLL) + 2) +
      SYNC.clocks;
    const bitNs = (clocks * 1e9) / chip.rcc.i2cHz(Number(row.name.at(-1)) - 1) + SYNC.ns;
    state.doing = doing;
    system.setAlarm(done, system.timeNs + bits * bitNs);
  }

  function stop(): void {
    state.direction = undefined;
    unit.clear('ISR', ISR.TC | ISR.TCR);
    begin('stop', 1);
  }

  function beginNext(): void {
    const { direction, left } = state;
    if (!unit.has('ISR', ISR.BUSY)) unit.clear('CR2', CR2.STOP);
    if (unit.has('CR2', CR2.STOP)) stop();
    else if (direction && left > 0) {
      if (direction === 'write' ? unit.has('ISR', ISR.TXE) : unit.has('ISR', ISR.RXNE)) return;
      Object.assign(state, { left: left - 1, shifting: unit.get('TXDR') & 0xff });
      if (direction === 'write') unit.raise('ISR', ISR.TXE);
      begin(direction, BITS_IN_BYTE);
    } else if (unit.has('CR2', CR2.START)) {
      Object.assign(state, {
        direction: undefined,
        shifting: (unit.get('CR2') & SEVEN_BIT_SADD) | flagIf(unit.has('CR2', CR2.RD_WRN), 1),
      });
      unit.set('ISR', (unit.get('ISR') & ~ISR.TC) | ISR.BUSY);
      begin('address', BITS_IN_BYTE + 1);
    } else if (direction && !unit.has('ISR', ISR.TC | ISR.TCR)) {
      if (unit.has('CR2', CR2.RELOAD)) unit.raise('ISR', ISR.TCR);
      else if (unit.has('CR2', CR2.AUTOEND)) stop();
      else unit.raise('ISR', ISR.TC);
    }
  }

  function finish(): void {
    const { doing, shifting } = state;
    state.doing = undefined;
    if (doing === 'write') board.i2c.write(shifting);
    else if (doing === 'read') {
      unit.set('RXDR', board.i2c.read());
      unit.raise('ISR', ISR.RXNE);
    } else if (doing === 'stop') {
      board.i2c.stop();
      unit.clear('CR2', CR2.STOP);
      unit.set('ISR', (unit.get('ISR') & ~ISR.BUSY) | ISR.STOPF);
    } else {
      unit.clear('CR2', CR2.START);
      if (call(shifting))
        Object.assign(state, { direction: shifting & 1 ? 'read' : 'write', left: countOf() });
      else {
        unit.raise('ISR', ISR.NACKF);
        stop();
      }
    }
    update();
  }

  function update(): void {
    if (!state.doing && unit.has('CR1', CR1.PE)) beginNext();
    const wantsByte = state.direction === 'write' && state.left > 0 && unit.has('ISR', ISR.TXE);
    unit.set('ISR', (unit.get('ISR') & ~ISR.TXIS) | flagIf(wantsByte, ISR.TXIS));
    if (wantsByte && unit.has('CR1', CR1.TXDMAEN)) dma.request(TXDR, true);
    if (unit.has('ISR', ISR.RXNE) && unit.has('CR1', CR1.RXDMAEN)) dma.request(RXDR, false);
    const flags = unit.get('ISR') | flagIf(unit.has('ISR', ISR.TCR), ISR.TC);
    raise(unit.has('CR1', flags & (ISR.TXIS | ISR.RXNE | ISR.NACKF | ISR.STOPF | ISR.TC)));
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
    if (!unit.has('CR1', CR1.PE)) {
      Object.assign(state, IDLE);
      system.setAlarm(done, Infinity);
      unit.clear('CR2', CR2.START | CR2.STOP);
      unit.set('ISR', ISR.TXE);
    }
    if ((before ^ unit.get('CR1')) & CR1.PE) gpio.reroute();
    update();
  });
  unit.afterWrite(['CR2'], (before) => {
    // Writing 0 to START or STOP does nothing.
    unit.raise('CR2', before & (CR2.START | CR2.STOP));
    if (unit.has('ISR', ISR.TCR) && countOf() > 0) {
      state.left = countOf();
      unit.clear('ISR', ISR.TCR);
    }
    update();
  });
  onWrite('ISR', (value) => unit.raise('ISR', value & ISR.TXE), ISR.TXE);
  onWrite('ICR', (value) => unit.clear('ISR', value & (ISR.NACKF | ISR.STOPF)));
  onWrite('TXDR', (value) => {
    if (!unit.has('ISR', ISR.TXE)) return;
    unit.set('TXDR', value);
    unit.clear('ISR', ISR.TXE);
  });
  unit.on('RXDR', {
    read(stored) {
      if (!unit.has('ISR', ISR.RXNE)) return stored;
      system.readIsVolatile();
      unit.clear('ISR', ISR.RXNE);
      update();
      return stored;
    },
  });
}
