// One STM32 with its peripherals, connected to a board.
import type { Board } from '../../../board/board';
import type { FirmwareImage } from '../../../machine/image';
import { connectBoard } from '../../../machine/pins';
import { CortexCpu } from '../cpu';
import { System } from '../system';
import { FLASH_START, RAM_START, vectorsOffset } from './architecture';
import { Stm32Chip } from './chip';
import type { Stm32Family } from './families';
import { addAdcs } from './peripherals/adc-registers';
import { Dma } from './peripherals/dma';
import { addExti } from './peripherals/exti';
import { addFlash } from './peripherals/flash';
import { Gpio } from './peripherals/gpio';
import { addHandshakes } from './peripherals/handshakes';
import { addF0I2c } from './peripherals/i2c-f0';
import { addF1I2c } from './peripherals/i2c-f1';
import { addRtc } from './peripherals/rtc';
import { addSpi } from './peripherals/spi';
import { Stm32Timer } from './peripherals/timer';
import { addUsart } from './peripherals/usart';
import { addWatchdog } from './peripherals/watchdog';
import { resetClockHz } from './rcc';
import { testedBits } from './tested-bits';

const KIB = 1024;

export interface Stm32Model {
  /** In lower case, such as `stm32f103c8`. */
  name: string;
  family: Stm32Family;
  crystalHz: number;
}

export interface Stm32Machine {
  chip: Stm32Chip;
  cpu: CortexCpu;
}

export function connectStm32(
  board: Board,
  { name, family, crystalHz }: Stm32Model,
  image: FirmwareImage,
): Stm32Machine {
  const vectors = vectorsOffset(image.flash) ?? 0;
  const layout = {
    core: family.core,
    flash: {
      start: FLASH_START,
      size: Math.max(family.flashKiB * KIB, 4 * Math.ceil(image.flash.length / 4)),
    },
    ram: [{ start: RAM_START, size: ramSize(family, image, vectors) }, ...family.otherRam],
    vectorsAt: FLASH_START + vectors,
    priorityBits: family.core.startsWith('M0') ? 2 : 4,
    resetClockHz: resetClockHz(family.tree),
  };
  const system = new System(layout, image.flash);
  const chip = new Stm32Chip(system, family, board, crystalHz);
  const gpio = new Gpio(chip);
  const dma = new Dma(chip);
  const addI2c = family.i2c === 'f1' ? addF1I2c : addF0I2c;
  for (const row of chip.rowsOf(/^I2C/)) addI2c(chip, gpio, dma, row);
  for (const row of chip.rowsOf(/^SPI/)) addSpi(chip, gpio, dma, row);
  const serialPorts = chip.rowsOf(/ART/).map((row) => addUsart(chip, gpio, dma, row));
  addAdcs(
    chip,
    dma,
    chip.rowsOf(/^TIM/).map((row) => new Stm32Timer(chip, gpio, dma, row)),
  );
  addExti(chip, gpio);
  addRtc(chip);
  addWatchdog(chip);
  addFlash(chip, name);
  addHandshakes(chip);

  const cpu = new CortexCpu(system, image);
  gpio.testedBits = () => testedBits(cpu.core);
  connectBoard(board, system, {
    sense: (line) => gpio.listeners.forEach((listener) => listener(line)),
    writtenTo: (line) => gpio.writtenTo(line),
    whyIdle: (line) => gpio.whyIdle(line),
    serialIn(bytes) {
      const listening = serialPorts.filter((port) => port.isListening());
      for (const port of listening.length > 0 ? listening : serialPorts) port.receive(bytes);
    },
  });
  return { chip, cpu };
}

/** A linker script puts the stack at the end of RAM. Where it has not, the RAM is the largest of the family. */
function ramSize({ ramKiB }: Stm32Family, { flash, symbols }: FirmwareImage, vectors: number): number {
  const top = flash.subarray(vectors, vectors + 4).reduceRight((word, byte) => word * 256 + byte, 0);
  const size = top - RAM_START;
  const isEnd = size % KIB === 0 && size >= 4 * KIB && size <= ramKiB * KIB && symbols.length > 0;
  return isEnd && !symbols.some(({ memory, address }) => memory === 'ram' && address >= top)
    ? size
    : ramKiB * KIB;
}
