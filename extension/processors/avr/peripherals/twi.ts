// The two-wire interface, as the only master on its bus.
import type { TwiLayout } from '../chips/layout';
import type { AvrCore } from '../core';
import type { MachineHooks } from '../../../machine/pins';
import { INPUT, type Ports } from './ports';

// TWCR
const TWINT = 0x80;
const TWEA = 0x40;
const TWSTA = 0x20;
const TWSTO = 0x10;
const TWWC = 0x08;
const TWEN = 0x04;
const TWIE = 0x01;
// TWSR, with the status codes named as in <util/twi.h>
const TWPS = 0x03;
const TW_START = 0x08;
const TW_REP_START = 0x10;
const TW_MT_SLA_ACK = 0x18;
const TW_MT_SLA_NACK = 0x20;
const TW_MT_DATA_ACK = 0x28;
const TW_MT_DATA_NACK = 0x30;
const TW_MR_SLA_ACK = 0x40;
const TW_MR_SLA_NACK = 0x48;
const TW_MR_DATA_ACK = 0x50;
const TW_MR_DATA_NACK = 0x58;
const TW_NO_INFO = 0xf8;

/** A byte takes eight bits and the acknowledge. */
const BYTE_PERIODS = 9;

interface TwiState {
  /** The operation that is on the bus until the alarm rings. */
  doing: 'start' | 'byte' | 'stop';
  /** The meaning of the next byte. */
  phase: 'free' | 'address' | 'write' | 'read';
  /** Whether a device acknowledged its address. */
  answered: boolean;
}

export function addTwi(core: AvrCore, ports: Ports, layout: TwiLayout, hooks: MachineHooks): void {
  const { data, cpu } = core;
  const { vector, TWBR, TWCR } = layout;
  // The board's bus carries whole bytes, so the pins only rest. PORT still switches their pull-ups.
  const claims = core.processor.twiPins.map((pin) => ports.claim(pin, 'I2C'));
  const [TWSR, TWAR, TWDR] = [TWBR + 1, TWBR + 2, TWBR + 3];
  const state = core.keepUntilReset<TwiState>({ doing: 'stop', phase: 'free', answered: false });
  const setStatus = (status: number) => (data[TWSR] = status | (data[TWSR] & TWPS));

  const finishStart = () => {
    const status = state.phase === 'free' ? TW_START : TW_REP_START;
    state.phase = 'address';
    return status;
  };
  const finishByte = () => {
    if (state.phase === 'address') {
      const write = !(data[TWDR] & 1);
      state.phase = write ? 'write' : 'read';
      state.answered = hooks.i2c.start(data[TWDR] >> 1, write);
      if (write) return state.answered ? TW_MT_SLA_ACK : TW_MT_SLA_NACK;
      return state.answered ? TW_MR_SLA_ACK : TW_MR_SLA_NACK;
    }
    if (state.phase === 'write') {
      if (state.answered) hooks.i2c.write(data[TWDR]);
      return state.answered ? TW_MT_DATA_ACK : TW_MT_DATA_NACK;
    }
    data[TWDR] = state.answered ? hooks.i2c.read() : 0xff;
    return data[TWCR] & TWEA ? TW_MR_DATA_ACK : TW_MR_DATA_NACK;
  };
  const finish = (due: number) => {
    if (state.doing === 'stop') {
      // A stop sets no TWINT. A start that was asked for meanwhile follows it.
      state.phase = 'free';
      hooks.i2c.stop();
      data[TWCR] &= ~TWSTO;
      begin(due);
      return;
    }
    setStatus(state.doing === 'start' ? finishStart() : finishByte());
    data[TWCR] |= TWINT;
    core.interruptsChanged();
  };
  // Vital, so that a byte on its way still arrives when the firmware ends without waiting for it.
  const done = core.addAlarm(finish, { vital: true });

  const begin = (from: number) => {
    if (state.phase === 'free') data[TWCR] &= ~TWSTO;
    if (state.phase === 'free' && !(data[TWCR] & TWSTA)) return;
    state.doing = data[TWCR] & TWSTO ? 'stop' : data[TWCR] & TWSTA ? 'start' : 'byte';
    const sclPeriod = 16 + 2 * data[TWBR] * 4 ** (data[TWSR] & TWPS);
    core.setAlarm(done, from + sclPeriod * (state.doing === 'byte' ? BYTE_PERIODS : 1));
  };

  core.onWrite(TWCR, (value) => {
    const busy = done.due !== Infinity;
    const kept = TWWC | (value & TWINT ? 0 : TWINT) | (busy && value & TWEN ? TWSTO : 0);
    data[TWCR] = (value & ~(TWINT | TWWC)) | (data[TWCR] & kept);
    core.interruptsChanged();
    for (const claim of claims) claim(value & TWEN ? INPUT : undefined);
    if (!(data[TWCR] & TWINT)) setStatus(TW_NO_INFO);
    if (!(value & TWEN)) {
      state.phase = 'free';
      core.setAlarm(done, Infinity);
    } else if (!busy && !(data[TWCR] & TWINT)) begin(cpu.cycles);
  });
  core.onWrite(TWSR, (value) => (data[TWSR] = (data[TWSR] & ~TWPS) | (value & TWPS)));
  core.onWrite(TWDR, (value) => {
    const allowed = data[TWCR] & TWINT;
    if (allowed) data[TWDR] = value;
    data[TWCR] = allowed ? data[TWCR] & ~TWWC : data[TWCR] | TWWC;
  });
  core.onReset(() => {
    data[TWSR] = TW_NO_INFO;
    data[TWAR] = 0xfe;
    data[TWDR] = 0xff;
  });
  core.addInterrupt(vector, () => (data[TWCR] & (TWINT | TWIE)) === (TWINT | TWIE));
}
