import type { VmMemory } from './vm-memory';

/** A stand-in's call of the host: `host('write', 15, 1)`. Arguments count from the one after the name. */
export class HostCall {
  /** A call that takes time is asked again and again, and keeps here how far it has got. */
  readonly state = { turn: 0, untilUs: 0, result: undefined as number | undefined };
  address = 0;

  constructor(private readonly vmMemory: () => VmMemory) {}

  object(index: number): number {
    return this.vmMemory().word(this.address + 4 + 4 * index);
  }

  integer(index: number): number {
    return this.vmMemory().integer(this.object(index));
  }

  /** The bytes are a view of Python's memory, so writing to them changes the argument. */
  bytes(index: number): Uint8Array {
    return this.vmMemory().contents(this.object(index));
  }

  text(index: number): string {
    return this.vmMemory().text(this.object(index));
  }
}

/** Each service gives a small integer, or nothing while it is not finished. */
export type Services = Record<string, (call: HostCall) => number | undefined>;

/** Text on its way to Python, which learns its length first and then brings a buffer. */
export class PendingText {
  readonly state = { text: '' };
  readonly services: Services = {
    take: (call) => new TextEncoder().encodeInto(this.state.text, call.bytes(0)).written,
  };

  offer(text: string): number {
    this.state.text = text;
    return new TextEncoder().encode(text).length;
  }
}
