// An AVR with its peripherals. Its state depends only on the cycle count and the inputs given so far.
import { InputError } from '../../common/input-error';
import type { Alarm } from '../../machine/clock';
import type { CpuWatcher } from '../../machine/cpu';
import type { MachineHooks } from '../../machine/pins';
import { type Core, runCore } from '../../machine/run-loop';
import type { AvrShadowStack } from './call-stack';
import { AvrCore, type Halt } from './core';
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
import type { Pin, AvrChip } from './processors';
import { type AvrEngine, fastEngine } from './run-loop';

const PORF = 0x01;

function checkFit(memory: string, bytes: number, capacity: number, processor: AvrChip): void {
  if (bytes <= capacity) return;
  throw new InputError(
    `The firmware needs ${bytes} bytes of ${memory}, and the ${processor.name} has ${capacity}. ` +
      'Choose the processor that it was built for.',
  );
}

export class AvrMachine implements Core {
  /** Registers, I/O registers and RAM. */
  readonly data: Uint8Array;
  readonly flash: Uint8Array;
  readonly eeprom: Uint8Array;
  readonly calls: AvrShadowStack;
  readonly core: AvrCore;
  readonly execute: AvrEngine;
  readonly boardAlarm: Alarm;

  private readonly ports: Ports;
  private readonly adc?: Adc;
  private readonly serialInput: SerialInput;

  constructor(
    readonly processor: AvrChip,
    image: { flash: Uint8Array; eeprom: Uint8Array },
    readonly clockHz: number,
    hooks: MachineHooks,
    createEngine = fastEngine,
  ) {
    checkFit('flash', image.flash.length, processor.flashBytes, processor);
    checkFit('EEPROM', image.eeprom.length, processor.eepromBytes, processor);
    const { layout } = processor;
    const core = new AvrCore(processor, image.flash, clockHz);
    this.core = core;
    this.data = core.data;
    this.flash = core.cpu.progBytes;
    this.calls = core.calls;
    this.eeprom = addEeprom(core, image.eeprom);
    this.ports = new Ports(core, hooks);
    this.adc = layout.adc && new Adc(core, this.ports, layout.adc, hooks);
    this.boardAlarm = core.addAlarm(() => hooks.woken?.(), { outside: true });
    this.serialInput = new SerialInput(core);
    addPinInterrupts(core, this.ports);
    // Of two units that take one pin, the later in this order wins.
    for (const timer of layout.timers) new AvrTimer(core, this.ports, timer).connect();
    for (const usart of layout.usarts) addUsart(core, this.ports, usart, this.serialInput, hooks);
    if (layout.usbVector) addUsbSerial(core, layout.usbVector, this.serialInput, hooks);
    if (layout.spi) addSpi(core, this.ports, layout.spi);
    if (layout.twi) addTwi(core, this.ports, layout.twi, hooks);
    if (layout.usi) addUsi(core, this.ports, layout.usi);
    if (layout.jtag) addJtag(core, this.ports, layout.jtag);
    addPinReaders(core, this.ports);
    addWatchdog(core);
    core.reset(PORF);
    this.execute = createEngine(core);
  }

  get cycles(): number {
    return this.core.cpu.cycles;
  }

  get timeNs(): number {
    return this.core.timeNs;
  }

  /** The address counts bytes. */
  get pc(): number {
    return this.core.cpu.pc * 2;
  }

  get sp(): number {
    return this.core.cpu.SP;
  }

  get asleep(): boolean {
    return this.core.asleep;
  }

  get halted(): Halt | undefined {
    return this.core.halted;
  }

  run(untilCycles: number, marks: Uint8Array, mask: number): void {
    runCore(this.core, this, untilCycles, marks, mask);
  }

  service(): void {
    this.core.service();
  }

  get markIndex(): number {
    return this.core.cpu.pc;
  }

  get vectors(): number[] {
    return this.core.vectors;
  }

  get lastInterruptCycles(): number {
    return this.core.state.lastInterruptCycles;
  }

  watch(watcher: CpuWatcher): void {
    this.core.watcher = watcher;
    this.core.stackGuard.watch(watcher);
  }

  interruptRun(): void {
    this.core.requestStop();
  }

  /** The PORT register, with the outputs of units in place of the bits that they override. */
  levels(port: number): number {
    return this.ports.levels(port);
  }

  writtenTo(pin: Pin): boolean {
    return this.ports.writtenTo(pin);
  }

  directions(port: number): number {
    return this.ports.directions(port);
  }

  /** Drives an input from outside. Undefined lets go: the pin then follows its pull-up, and is low without. */
  setInput(pin: Pin, level: boolean | undefined): void {
    this.ports.setInput(pin, level);
  }

  /** With undefined, the channel follows its pin's logic level. */
  setAnalog(channel: number, volts: number | undefined): void {
    this.adc?.setVolts(channel, volts);
  }

  wakeAt(timeNs: number): void {
    this.core.setAlarmNs(this.boardAlarm, timeNs);
  }

  /** The bytes are queued, and delivered at the baud rate once a receiver is on. */
  serialIn(bytes: Uint8Array): void {
    this.serialInput.add(bytes);
  }

  save(): () => void {
    return this.core.save();
  }
}
