import type { AvrCore } from '../core';

/** The bytes that wait to be received. They go to the first receiver that is on. */
export class SerialInput {
  /** `bytes` is replaced and never changed, so that snapshots can share it. */
  private readonly state: { bytes: Uint8Array; next: number };
  private readonly receivers: { isOn: () => boolean; wake?: () => void }[] = [];

  constructor(core: AvrCore) {
    this.state = core.keep({ bytes: new Uint8Array(), next: 0 });
  }

  add(more: Uint8Array): void {
    const rest = this.state.bytes.subarray(this.state.next);
    const bytes = new Uint8Array(rest.length + more.length);
    bytes.set(rest);
    bytes.set(more, rest.length);
    Object.assign(this.state, { bytes, next: 0 });
    this.wakeReceivers();
  }

  /** Returns a function that says how many bytes wait for this receiver. */
  addReceiver(isOn: () => boolean, wake?: () => void): () => number {
    const receiver = { isOn, wake };
    const { state, receivers } = this;
    receivers.push(receiver);
    return () => {
      const waiting = state.bytes.length - state.next;
      return waiting > 0 && receivers.find((each) => each.isOn()) === receiver ? waiting : 0;
    };
  }

  wakeReceivers(): void {
    for (const { wake } of this.receivers) wake?.();
  }

  take(): number {
    return this.state.bytes[this.state.next++];
  }
}
