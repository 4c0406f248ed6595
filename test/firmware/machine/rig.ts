// A machine with hooks that write down what they hear.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AvrMachine } from '../../../extension/processors/avr/machine';
import { findPin, pinName } from '../../../extension/processors/avr/pins';
import { findProcessor } from '../../../extension/processors/avr/processors';
import { compile } from '../../support/avr';

export const MCUS = ['atmega328p', 'atmega2560', 'atmega32u4', 'atmega8', 'atmega16', 'atmega32'];
export const NO_MARKS = new Uint8Array(0x20000);

export function flashOf(elf) {
  const folder = mkdtempSync(join(tmpdir(), 'flash-'));
  try {
    execFileSync('avr-objcopy', ['-O', 'binary', '-j', '.text', '-j', '.data', elf, join(folder, 'bin')]);
    return new Uint8Array(readFileSync(join(folder, 'bin')));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const build = (name, mcu, ...flags) =>
  flashOf(compile(`test/firmware/machine/${name}.c`, { mcu, flags: ['-Os', '-std=gnu99', ...flags] }));

/** Builds the body of a `main`, which ends in a halt. */
export function buildMain(mcu, body, optimise = '-Os') {
  const folder = mkdtempSync(join(tmpdir(), 'main-'));
  const elf = join(folder, 'main.elf');
  const input = `#include <avr/io.h>\n#include <util/delay_basic.h>\nvolatile uint8_t out[4];\nint main(void) { ${body} }`;
  try {
    execFileSync('avr-gcc', [`-mmcu=${mcu}`, optimise, '-std=gnu99', '-xc', '-', '-o', elf], { input });
    return flashOf(elf);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const assemble = (...words) => new Uint8Array(Uint16Array.from(words).buffer);

/** The one I2C device is at 0x27, and reads as 0xA5. */
export function rig(mcu, flash, { eeprom = [], clockHz = 16e6, on = {}, engine = undefined } = {}) {
  const processor = findProcessor(mcu);
  const log = [];
  const owners = new Map();
  const note = (type, value, more = {}) => {
    log.push({ type, value, cycles: machine.cycles, ...more });
    on[type]?.(value);
  };
  const machine = new AvrMachine(
    processor,
    { flash, eeprom: Uint8Array.from(eeprom) },
    clockHz,
    {
      portChanged: (port) =>
        note('port', port, { high: machine.ports.levels(port) & machine.ports.directions(port) }),
      portRead: (port, tested) => on.portRead?.(port, tested),
      pinTaken: (pin, unit) => (unit ? owners.set(pin, unit) : owners.delete(pin)),
      woken: () => on.woken?.(),
      serialOut: (byte) => note('serial', byte),
      i2c: {
        start: (address, write) => (note('connect', address, { write }), address === 0x27),
        write: (byte) => note('write', byte),
        read: () => (note('read', 0xa5), 0xa5),
        stop: () => undefined,
      },
    },
    engine,
  );
  const heard = (type) => log.filter((entry) => entry.type === type);
  const bytes = () => heard('serial').map(({ value }) => value);
  const pin = (name) => findPin(processor, name);
  return {
    machine,
    log,
    /** As `PB3=SPI`, in the order of the pins. */
    owners: () =>
      [...owners]
        .sort(([a], [b]) => a - b)
        .map(([pin, unit]) => `${pinName({ ...processor, namedByPort: true }, pin)}=${unit}`)
        .join(', '),
    heard,
    bytes,
    pin,
    text: () => String.fromCharCode(...bytes()),
    run: (cycles) => machine.run(machine.cycles + cycles, NO_MARKS, 0),
    /** The cycles at which a pin changed, starting with its first rise. */
    edges(name) {
      const changes = heard('port').filter(({ value }) => value === pin(name) >> 3);
      const level = (i) => (i < 0 ? 0 : changes[i].high & (1 << (pin(name) & 7)));
      return changes.filter((_, i) => level(i) !== level(i - 1)).map(({ cycles }) => cycles);
    },
  };
}

export const gaps = (times) => times.slice(1).map((time, i) => time - times[i]);
