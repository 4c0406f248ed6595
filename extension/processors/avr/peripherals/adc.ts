import { type AdcLayout, bit, type Bit, type Pin } from '../chips/layout';
import type { Alarm } from '../../../machine/clock';
import { type AvrCore, SleepMode } from '../core';
import type { MachineHooks } from '../../../machine/pins';
import type { Ports } from './ports';

// ADCSRA
const ADEN = 0x80;
const ADSC = 0x40;
const ADATE = 0x20;
const ADIF = 0x10;
const ADIE = 0x08;
const ADPS = 0x07;
// ADMUX
const REFS_SHIFT = 6;

const SUPPLY_VOLTS = 5;
const CONVERSION_CLOCKS = 13;
const FIRST_CONVERSION_CLOCKS = 25;

/** Single-ended conversions, one at a time, free running or triggered. AREF is taken to be at the supply. */
export class Adc {
  private readonly ADLAR: Bit;
  private readonly done: Alarm;
  /** The voltages by channel. The array is replaced and never changed, so that snapshots can share it. */
  private readonly inputs: { volts: readonly (number | undefined)[] };
  private readonly state: { warm: boolean; sample: number; result: number; locked: boolean };

  constructor(
    private readonly core: AvrCore,
    private readonly ports: Ports,
    private readonly layout: AdcLayout,
    private readonly hooks: MachineHooks,
  ) {
    const { data } = core;
    const { vector, ADCL, ADCSRA, ADMUX, ADTS, triggers } = this.layout;
    this.ADLAR = layout.ADLAR ?? bit(ADMUX, 5);
    this.inputs = core.keep({ volts: core.processor.analogPins.map(() => undefined) });
    this.state = core.keepUntilReset({ warm: false, sample: 0, result: 0, locked: false });
    this.done = core.addAlarm((due) => this.finish(due));
    core.onWrite(ADCSRA, (value) => this.control(value));
    core.afterWrite(this.ADLAR.register, () => this.present());
    // Reading ADCL holds the result until ADCH is read.
    for (const address of [ADCL, ADCL + 1]) {
      core.onWrite(address, () => undefined);
      core.onRead(address, () => {
        this.state.locked = address === ADCL;
        return data[address];
      });
    }
    core.addInterrupt(
      vector,
      () => (data[ADCSRA] & (ADIF | ADIE)) === (ADIF | ADIE),
      () => (data[ADCSRA] &= ~ADIF),
    );
    core.onFlagRise((raised) => {
      if (!ADTS || (data[ADCSRA] & (ADEN | ADATE | ADSC)) !== (ADEN | ADATE)) return;
      const source = (data[ADTS.register] & ADTS.mask) / (ADTS.mask & -ADTS.mask);
      if (triggers?.[source] === raised) this.start(core.cpu.cycles);
    });
    core.onSleepChange(() => {
      if (core.state.sleepMode === SleepMode.adcNoiseReduction) this.control((data[ADCSRA] & ~ADIF) | ADSC);
    });
  }

  setVolts(channel: number, volts: number | undefined): void {
    if (this.inputs.volts[channel] === volts) return;
    this.inputs.volts = this.inputs.volts.map((old, i) => (i === channel ? volts : old));
  }

  private control(value: number): void {
    const { core } = this;
    const { ADCSRA } = this.layout;
    const old = core.data[ADCSRA];
    core.data[ADCSRA] = (value & ~(ADIF | ADSC)) | (old & ~value & ADIF) | (value & ADEN ? old & ADSC : 0);
    if (!(value & ADEN)) {
      this.state.warm = false;
      core.setAlarm(this.done, Infinity);
    } else if (value & ~old & ADSC) this.start(core.cpu.cycles);
    core.interruptsChanged();
  }

  private start(from: number): void {
    const { core, state } = this;
    const { ADCSRA, ADMUX, REFS2, references } = this.layout;
    const REFS = (core.data[ADMUX] >> REFS_SHIFT) | (REFS2 && core.isSet(REFS2) ? 4 : 0);
    const code = Math.floor((this.selectedVolts() * 1024) / references[REFS]);
    state.sample = Math.max(0, Math.min(1023, code));
    const clocks = state.warm ? CONVERSION_CLOCKS : FIRST_CONVERSION_CLOCKS;
    state.warm = true;
    core.data[ADCSRA] |= ADSC;
    core.setAlarm(this.done, from + clocks * Math.max(2, 1 << (core.data[ADCSRA] & ADPS)));
  }

  private finish(due: number): void {
    const { core, state } = this;
    const { ADCSRA, ADTS } = this.layout;
    if (!state.locked) state.result = state.sample;
    this.present();
    core.data[ADCSRA] = (core.data[ADCSRA] & ~ADSC) | ADIF;
    core.interruptsChanged();
    if (core.data[ADCSRA] & ADATE && !(ADTS && core.isSet(ADTS))) this.start(due);
  }

  private present(): void {
    const { data } = this.core;
    const { ADCL } = this.layout;
    const value = this.state.result << (this.core.isSet(this.ADLAR) ? 6 : 0);
    data[ADCL] = value;
    data[ADCL + 1] = value >> 8;
  }

  private selectedVolts(): number {
    const { core } = this;
    const { ADMUX, MUX5, muxMask, bandgapVolts, bandgapMux = muxMask - 1 } = this.layout;
    const MUX = core.data[ADMUX] & muxMask;
    const upper = MUX5 !== undefined && core.isSet(MUX5);
    if (MUX > 7 || MUX >= core.processor.analogPins.length)
      return MUX === bandgapMux && !upper ? bandgapVolts : 0;
    const channel = MUX + (upper ? 8 : 0);
    const pin = core.processor.analogPins[channel];
    if (pin !== undefined && this.ports.isOutput(pin)) return this.logicVolts(pin);
    this.hooks.sampling?.(channel);
    // An input that was given no voltage shows its logic level, so a pull-up reads as full scale.
    return this.inputs.volts[channel] ?? this.logicVolts(pin);
  }

  private logicVolts(pin: Pin | undefined): number {
    return pin !== undefined && this.ports.isHigh(pin) ? SUPPLY_VOLTS : 0;
  }
}
