// Connects an adapter's chip to a board, with the resistors, transistors and keys that its circuit board adds.
import { BACKLIGHT, ENABLES } from '../../display/pins';
import type { Board } from '../board';
import { type Device, isDriven } from '../device';
import type { Wire } from '../wiring';
import { ShiftRegister } from './74hc595';
import type { I2cChip, PortLoad } from './ports';

/** The keys are listed from GPA0 up. A key shorts its port to ground. */
const SHIELD_KEYS = ['select', 'right', 'down', 'up', 'left'];
/** GPA6, GPA7 and GPB0 sink the red, green and blue of the backlight. */
const SHIELD_RED = 1 << 6;
const SHIELD_COLOURS = 7 << 6;

export function onI2c(board: Board, address: number, chip: I2cChip): Device[] {
  const state = { first: true };
  const device: Device = {
    state: chip.state,
    get dueNs() {
      return chip.dueNs;
    },
    update: () => chip.update?.(),
    i2c: {
      answers: (called) => (state.first = called === address),
      write(byte) {
        chip.write(byte, state.first);
        state.first = false;
        if (chip.dueNs !== undefined) board.refresh(device);
      },
      read: () => chip.read(),
    },
  };
  return [device, { state }];
}

export function onShiftLines(board: Board, lines: readonly number[], load: PortLoad): Device {
  const [data, clock, latch] = lines;
  const register = new ShiftRegister(load);
  // A clock that nothing drives yet makes no edge when it is first driven high.
  const levelOf = (line: number) => board.level(line) || !isDriven(board.driveOf(line));
  return {
    state: register.state,
    lines,
    update: () => register.change(board.level(data), levelOf(clock), levelOf(latch)),
  };
}

/** A backlight that is on when high hangs on a transistor's base, which holds a weakly pulled port low. */
export function onBackpack(module: PortLoad, wires: readonly Wire[]): PortLoad {
  const portsOf = (test: (wire: Wire) => boolean) =>
    wires.filter(test).reduce((ports, { line }) => ports | (1 << line), 0);
  const base = portsOf(({ pin, inverted }) => pin === BACKLIGHT && !inverted);
  return {
    set: (levels, driven, floating) => module.set(levels, driven, floating & ~base),
    heldLow: () => module.heldLow() | base,
    pulledUp: portsOf(({ pin }) => !(pin & ENABLES)),
  };
}

/** Adafruit's RGB shield. Its backlight counts as on while any colour is. */
export function onShield(backpack: PortLoad, heldKeys: () => readonly string[]): PortLoad {
  return {
    set(levels, driven, floating) {
      const lit = driven & ~levels & SHIELD_COLOURS;
      backpack.set(lit ? levels & ~SHIELD_RED : levels | SHIELD_RED, driven, floating & ~SHIELD_RED);
    },
    heldLow: () =>
      SHIELD_KEYS.reduce(
        (ports, key, port) => (heldKeys().includes(key) ? ports | (1 << port) : ports),
        backpack.heldLow(),
      ),
    pulledUp: backpack.pulledUp,
  };
}
