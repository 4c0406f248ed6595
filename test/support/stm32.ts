// An STM32 whose program only sleeps, so that a test can work its registers.
import { Board } from '../../extension/board/board';
import { familyOf } from '../../extension/processors/cortex-m/stm32/families';
import { connectStm32 } from '../../extension/processors/cortex-m/stm32/machine';
import { pinoutOf } from '../../extension/processors/cortex-m/stm32/pins';

/** The stack, the reset vector, and then WFI with a branch back to it. */
const SLEEPER = new Uint8Array(Uint32Array.of(0x20001000, 0x08000009, 0xe7fdbf30).buffer);

export function bareChip(name, crystalHz = 8e6) {
  const family = familyOf(name);
  const board = new Board(pinoutOf(family));
  const { system } = connectStm32(board, { name, family, crystalHz }, { flash: SLEEPER, symbols: [] }).chip;
  const raised = new Set();
  system.processor = {
    setIrq: (irq, isRaised) => (isRaised ? raised.add(irq) : raised.delete(irq)),
    pendIrq: (irq) => raised.add(irq),
    watchdogExpired: () => undefined,
  };
  const read = (address, size = 4) => system.read(address, size);
  const write = (address, value, size = 4) => system.write(address, value, size);
  function pass(us) {
    for (let i = 0; i < us; i += Math.ceil(us / 2000)) {
      system.time.cycles += (Math.ceil(us / 2000) * system.clockHz) / 1e6;
      system.ringAlarms();
    }
  }
  return {
    board,
    system,
    raised,
    read,
    write,
    pass,
    /** Pairs of an offset and a value, in order. */
    set: (base, ...pairs) => pairs.forEach(([offset, value]) => write(base + offset, value)),
    /** Gives the microseconds that it took. */
    until(address, bits) {
      for (let us = 0; us < 5000; us++, pass(1)) if (read(address) & bits) return us;
      throw new Error(`The bits ${bits.toString(16)} at ${address.toString(16)} never came.`);
    },
    /** Gives a function that drives the pin from outside. */
    wire(pin, drive) {
      const device = { lines: [board.pinout.find(pin)], drive: () => drive };
      board.attach(device);
      return (next) => ((drive = next), board.refresh(device));
    },
  };
}
