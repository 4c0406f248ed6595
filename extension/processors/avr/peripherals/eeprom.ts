import type { AvrCore } from '../core';

// EECR
const EERE = 0x01;
const EEPE = 0x02;
const EEMPE = 0x04;
const EERIE = 0x08;
const ERASE_ONLY = 0x10;
const WRITE_ONLY = 0x20;
const EEPM = ERASE_ONLY | WRITE_ONLY;

const ARMED_CYCLES = 4;
const READ_STALL_CYCLES = 4;
const WRITE_STALL_CYCLES = 2;

/** Returns the memory, erased beyond the image. */
export function addEeprom(core: AvrCore, image: Uint8Array): Uint8Array {
  const { data, cpu } = core;
  const { classic, eeprom } = core.processor.layout;
  const { vector, EECR } = eeprom;
  const [EEDR, EEARL, EEARH] = [EECR + 1, EECR + 2, EECR + 3];
  const memory = new Uint8Array(core.processor.eepromBytes).fill(0xff);
  memory.set(image);
  core.keepArray(memory);

  const disarmed = core.addAlarm(() => (data[EECR] &= ~EEMPE));
  const written = core.addAlarm(() => {
    data[EECR] &= ~EEPE;
    core.interruptsChanged();
  });
  const program = (address: number) => {
    const mode = data[EECR] & EEPM;
    if (mode !== WRITE_ONLY) memory[address] = 0xff;
    if (mode !== ERASE_ONLY) memory[address] &= data[EEDR];
    const seconds = classic ? 8.5e-3 : mode ? 1.8e-3 : 3.4e-3;
    data[EECR] |= EEPE;
    core.setAlarm(written, cpu.cycles + Math.round(seconds * core.clockHz));
    cpu.cycles += WRITE_STALL_CYCLES;
  };

  core.onWrite(EECR, (value) => {
    const old = data[EECR];
    const busy = old & EEPE;
    const writable = EERIE | EEMPE | (classic || busy ? 0 : EEPM);
    const address = ((data[EEARH] << 8) | data[EEARL]) % memory.length;
    data[EECR] = (old & ~writable) | (value & writable);
    if (value & ~old & EEMPE) core.setAlarm(disarmed, cpu.cycles + ARMED_CYCLES + 1);
    core.interruptsChanged();
    if (busy) return;
    if (value & EEPE && old & EEMPE) program(address);
    else if (value & EERE) {
      data[EEDR] = memory[address];
      cpu.cycles += READ_STALL_CYCLES;
    }
  });
  core.addInterrupt(vector, () => (data[EECR] & (EERIE | EEPE)) === EERIE);
  return memory;
}
