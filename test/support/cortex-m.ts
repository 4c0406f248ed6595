// Builds the programs of test/firmware/cortex-m, and runs them on a bare processor or in QEMU.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cached } from './avr';
import { needs } from './needs';

const FOLDER = resolve('test/firmware/cortex-m');
export const CORTEX_PINS = 'rs=PA4,e=PA5,d4=PA0,d5=PA1,d6=PA2,d7=PA3';
export const M4 = ['-mcpu=cortex-m4', '-mfloat-abi=hard', '-mfpu=fpv4-sp-d16'];

export function buildCortex(name, flags = [], { cpu = M4, clockHz = 16e6 } = {}) {
  const sources = [name, 'lcd.c', 'startup_stm32f401.c'].map((file) => join(FOLDER, file));
  const all = [...cpu, '-g', '-w', `-DCLOCK_HZ=${clockHz}`, ...flags];
  const link = ['-nostartfiles', '--specs=nano.specs', '--specs=nosys.specs', '-T', join(FOLDER, 'link.ld')];
  return cached([sources[0], FOLDER], all, (folder) => {
    const elf = join(folder, 'out.elf');
    execFileSync('arm-none-eabi-gcc', [...all, ...link, ...sources, '-o', elf], { stdio: 'pipe' });
    return elf;
  });
}

export const cortexSource = (name) => join(FOLDER, name);

export const cortexLine = (name, ending) =>
  readFileSync(cortexSource(name), 'utf8')
    .split('\n')
    .findIndex((line) => line.endsWith(ending)) + 1;

/** What the program hands to `finish`, on QEMU's STM32F405. */
export function runInQemu(elf) {
  needs('qemu-system-arm');
  const machine = ['-machine', 'netduinoplus2', '-semihosting', '-kernel', elf];
  const quiet = ['-display', 'none', '-monitor', 'none', '-serial', 'none'];
  return spawnSync('qemu-system-arm', [...machine, ...quiet], { encoding: 'utf8', timeout: 100_000 }).stderr;
}
