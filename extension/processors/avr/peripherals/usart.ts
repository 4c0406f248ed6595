import type { UsartLayout } from '../chips/layout';
import type { AvrCore } from '../core';
import type { MachineHooks } from '../../../machine/pins';
import { INPUT, type Override, type Ports } from './ports';
import type { SerialInput } from './serial-input';

// UCSRA. Each of the three flags has its enable at the same position in UCSRB.
const RXC = 0x80;
const TXC = 0x40;
const UDRE = 0x20;
const U2X = 0x02;
const MPCM = 0x01;
// UCSRB
const RXEN = 0x10;
const TXEN = 0x08;
const UCSZ2 = 0x04;
const TXB8 = 0x01;
// UCSRC
const URSEL = 0x80;
const UPM1 = 0x20;
const UPM0 = 0x10;
const USBS = 0x08;
const UCSZ1_0 = 0x06;

const SPACE: Override = { output: true, level: false };
const MARK: Override = { output: true, level: true };

export function addUsart(
  core: AvrCore,
  ports: Ports,
  layout: UsartLayout,
  input: SerialInput,
  hooks: MachineHooks,
): void {
  const { data, cpu } = core;
  const { vector, UCSRA, UCSRB, UCSRC, UBRRL, UBRRH, UDR } = layout;
  const shared = UCSRC === UBRRH;
  const state = core.keepUntilReset({ UCSRC: UCSZ1_0, UBRRH: 0, sharedReadAt: -Infinity });
  /** `frame` has the bits that TXD has yet to carry, the next one lowest, and ones above them. */
  const sending = core.keepUntilReset({ frame: -1, buffer: 0 });
  const [rxd, txd] = layout.pins.map((pin) => ports.claim(pin, layout.name));

  const dataBits = () => (data[UCSRB] & UCSZ2 ? 9 : 5 + ((state.UCSRC & UCSZ1_0) >> 1));
  const dataMask = () => ((1 << dataBits()) - 1) & 0xff;
  const bitCycles = () => (data[UCSRA] & U2X ? 8 : 16) * ((state.UBRRH << 8) + data[UBRRL] + 1);
  const frameCycles = () => {
    const bits = 1 + dataBits() + (state.UCSRC & UPM1 ? 1 : 0) + (state.UCSRC & USBS ? 2 : 1);
    return bits * bitCycles();
  };
  const setFlag = (flag: number, on: boolean) => {
    data[UCSRA] = on ? data[UCSRA] | flag : data[UCSRA] & ~flag;
    core.interruptsChanged();
  };

  /** Puts out a run of equal bits, so that there is one alarm for each edge. */
  const shiftOut = (from: number) => {
    const level = sending.frame & 1;
    let bits = 0;
    for (; sending.frame !== -1 && (sending.frame & 1) === level; bits++) sending.frame >>= 1;
    core.setAlarm(nextEdge, bits > 0 ? from + bits * bitCycles() : Infinity);
    txd(level ? MARK : SPACE);
  };
  const nextEdge = core.addAlarm(shiftOut);
  const startFrame = (from: number, byte: number) => {
    const value = (byte | ((data[UCSRB] & TXB8) << 8)) & ((1 << dataBits()) - 1);
    let parity = state.UCSRC & UPM0 ? 1 : 0;
    for (let rest = value; rest; rest >>= 1) parity ^= rest & 1;
    const ending = state.UCSRC & UPM1 ? ~1 | parity : -1;
    sending.frame = ((ending << dataBits()) | value) << 1;
    core.setAlarm(sent, from + frameCycles());
    shiftOut(from);
  };
  /** A transmitter that is turned off keeps its pin until it has sent what it holds. */
  const restTxd = () => {
    if (sent.due === Infinity) txd(data[UCSRB] & TXEN ? MARK : undefined);
  };
  const sent = core.addAlarm((due) => {
    const buffered = !(data[UCSRA] & UDRE);
    if (buffered) startFrame(due, sending.buffer);
    restTxd();
    setFlag(buffered ? UDRE : TXC, true);
  });
  core.onWrite(UDR, (value) => {
    if (!(data[UCSRB] & TXEN) || !(data[UCSRA] & UDRE)) return;
    sending.buffer = value;
    if (sent.due === Infinity) startFrame(cpu.cycles, value);
    else setFlag(UDRE, false);
    // Reported at once, so that the last bytes are not lost when the firmware ends without waiting.
    hooks.serialOut(value & dataMask());
  });

  const listen = (from = cpu.cycles) => {
    if (received.due === Infinity && waiting() > 0) core.setAlarm(received, from + frameCycles());
  };
  const waiting = input.addReceiver(() => (data[UCSRB] & RXEN) !== 0, listen);
  // The sender waits while a byte is unread. A line typed in a console would otherwise overrun a polling loop.
  const received = core.addAlarm((due) => {
    if (waiting() === 0 || data[UCSRA] & RXC) return;
    data[UDR] = input.take() & dataMask();
    setFlag(RXC, true);
    listen(due);
  });
  core.onRead(UDR, () => {
    setFlag(RXC, false);
    listen();
    return data[UDR];
  });

  core.onWrite(UCSRA, (value) => {
    data[UCSRA] = (data[UCSRA] & ~(U2X | MPCM)) | (value & (U2X | MPCM));
    if (value & TXC) setFlag(TXC, false);
  });
  core.onWrite(UCSRB, (value) => {
    data[UCSRB] = value;
    if (!(value & RXEN)) data[UCSRA] &= ~RXC;
    core.interruptsChanged();
    rxd(value & RXEN ? INPUT : undefined);
    restTxd();
    input.wakeReceivers();
  });
  const writeUcsrc = (value: number) => {
    state.UCSRC = value;
    if (!shared) data[UCSRC] = value;
  };
  core.onWrite(UCSRC, writeUcsrc);
  core.onWrite(UBRRH, (value) => {
    if (shared && value & URSEL) writeUcsrc(value);
    else data[UBRRH] = state.UBRRH = value & 0x0f;
  });
  if (shared) {
    // The address gives UCSRC only when it was also read in the cycle before.
    core.onRead(UBRRH, () => {
      const again = cpu.cycles === state.sharedReadAt + 1;
      state.sharedReadAt = cpu.cycles;
      return again ? state.UCSRC | URSEL : state.UBRRH;
    });
  }
  core.onReset(() => {
    data[UCSRA] = UDRE;
    writeUcsrc(UCSZ1_0);
  });

  const isRaised = (flag: number) => () => (data[UCSRA] & data[UCSRB] & flag) !== 0;
  core.addInterrupt(vector, isRaised(RXC));
  core.addInterrupt(vector + 1, isRaised(UDRE));
  core.addInterrupt(vector + 2, isRaised(TXC), () => (data[UCSRA] &= ~TXC));
}
