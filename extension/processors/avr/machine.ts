// An AVR with its peripherals. Its state depends only on the cycle count and the inputs given so far.
import { InputError } from '../../common/input-error';
import type { Alarm } from '../../machine/clock';
import type { CpuWatcher } from '../../machine/cpu';
import type { MachineHooks } from '../../machine/pins';
import { type Core, runCore } from '../../machine/run-loop';
import { AvrCore } from './core';
import { Adc } from './peripherals/adc';
import { addEeprom } from './peripherals/eeprom';
import { addJtag } from './peripherals/jtag';
import { addPinInterrupts } from './peripherals/pin-interrupts';
import { addPinReaders } from './peripherals/pin-readers';
import { Ports } from './peripherals/ports';
import { SerialInput } from './peripherals/serial-input';
import { addSpi } from './peripherals/spi';
import { AvrTimer } from './peripherals/timer';
import { addTwi } from './peripherals/twi';
import { addUsart } from './peripherals/usart';
import { addUsbSerial } from './peripherals/usb-serial';
import { addUsi } from './peripherals/usi';
import { addWatchdog } from './peripherals/watchdog';
import type { AvrChip } from './processors';
import { type AvrEngine, fastEngine } from './run-loop';

const PORF = 0x01;

function checkFit(memory: string, bytes: number, capacity: number, processor: AvrChip): void {
  if (bytes <= capacity) return;
  throw new InputError(
    `The firmware needs ${bytes} bytes of ${memory}, and the ${processor.name} has ${capacity}. ` +
      'Choose the processor that it was built for.',
  );
}

export class AvrMachine extends AvrCore implements Core {
  readonly flash: Uint8Array;
  readonly eeprom: Uint8Array;
  readonly execute: AvrEngine;
  readonly boardAlarm: Alarm;
  readonly ports: Ports;
  private readonly adc?: Adc;
  private readonly serialInput: SerialInput;

  constructor(
    processor: AvrChip,
    image: { flash: Uint8Array; eeprom: Uint8Array },
    clockHz: number,
    hooks: MachineHooks,
    createEngine = fastEngine,
  ) {
    checkFit('flash', image.flash.length, processor.flashBytes, processor);
    checkFit('EEPROM', image.eeprom.length, processor.eepromBytes, processor);
    const { layout } = processor;
    super(processor, image.flash, clockHz);
    this.flash = this.cpu.progBytes;
    this.eeprom = addEeprom(this, image.eeprom);
    this.ports = new Ports(this, hooks);
    this.adc = layout.adc && new Adc(this, this.ports, layout.adc, hooks);
    this.boardAlarm = this.addAlarm(() => hooks.woken?.(), { outside: true });
    this.serialInput = new SerialInput(this);
    addPinInterrupts(this, this.ports);
    // Of two units that take one pin, the later in this order wins.
    for (const timer of layout.timers) new AvrTimer(this, this.ports, timer).connect();
    for (const usart of layout.usarts) addUsart(this, this.ports, usart, this.serialInput, hooks);
    if (layout.usbVector) addUsbSerial(this, layout.usbVector, this.serialInput, hooks);
    if (layout.spi) addSpi(this, this.ports, layout.spi);
    if (layout.twi) addTwi(this, this.ports, layout.twi, hooks);
    if (layout.usi) addUsi(this, this.ports, layout.usi);
    if (layout.jtag) addJtag(this, this.ports, layout.jtag);
    addPinReaders(this, this.ports);
    addWatchdog(this);
    this.reset(PORF);
    this.execute = createEngine(this);
  }

  /** The address counts bytes. */
  get pc(): number {
    return this.cpu.pc * 2;
  }

  get sp(): number {
    return this.cpu.SP;
  }

  run(untilCycles: number, marks: Uint8Array, mask: number): void {
    runCore(this, this, untilCycles, marks, mask);
  }

  get markIndex(): number {
    return this.cpu.pc;
  }

  get lastInterruptCycles(): number {
    return this.state.lastInterruptCycles;
  }

  watch(watcher: CpuWatcher): void {
    this.watcher = watcher;
    this.stackGuard.watch(watcher);
  }

  interruptRun(): void {
    this.requestStop();
  }

  /** With undefined, the channel follows its pin's logic level. */
  setAnalog(channel: number, volts: number | undefined): void {
    this.adc?.setVolts(channel, volts);
  }

  /** The bytes are queued, and delivered at the baud rate once a receiver is on. */
  serialIn(bytes: Uint8Array): void {
    this.serialInput.add(bytes);
  }
}
