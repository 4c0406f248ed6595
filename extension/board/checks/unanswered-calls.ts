import type { PendingFinding } from '../../checks/check';
import type { Mark } from '../../checks/findings';
import { hex } from '../../common/format';
import { isAdapterAddress, meantAddress } from '../adapters/table';
import type { BoardCheck, BoardCheckContext } from './context';

/** A probe with a few retries makes fewer calls than this. */
const CALLS = 6;
const GENERAL_CALL = 0;

/** `no-answer` on I2C. */
export class UnansweredCallsCheck implements BoardCheck {
  readonly state = {
    /** By address, leaving out a scan's calls. */
    unanswered: new Map<number, number>(),
    firstCalls: new Map<number, Mark>(),
    /** A memory does not answer while it writes, and is called until it does. */
    answered: [] as number[],
    last: NaN,
    beforeLast: NaN,
  };

  constructor(private readonly context: BoardCheckContext) {}

  i2cCalled(address: number, isAnswered: boolean): void {
    const { state } = this;
    const { unanswered, firstCalls, answered, last, beforeLast } = state;
    if (address !== last) {
      [state.last, state.beforeLast] = [address, last];
      const isScan = Math.abs(address - last) === 1 && address - last === last - beforeLast;
      if (isScan) for (const each of [beforeLast, last, address]) unanswered.delete(each);
    }
    if (answered.includes(address) || address === GENERAL_CALL) return;
    if (isAnswered) {
      answered.push(address);
      unanswered.delete(address);
      return;
    }
    const count = (unanswered.get(address) ?? 0) + 1;
    unanswered.set(address, count);
    // The first call may be a scan's or a probe's.
    if (count === 2) firstCalls.set(address, this.context.here(true));
  }

  pendingFindings(): PendingFinding[] {
    return [...this.state.unanswered].flatMap(([address, count]): PendingFinding[] => {
      const at = this.state.firstCalls.get(address);
      const message = () =>
        `The program has called I2C address ${hex(address)} ${count} times, and nothing answers. ${this.cureFor(address)}`;
      return at && count >= CALLS ? [{ rule: 'no-answer', kind: hex(address), at, message }] : [];
    });
  }

  private cureFor(address: number): string {
    const { silence, wiring } = this.context.board;
    const slip = isAdapterAddress(address) ? undefined : meantAddress(address);
    if (silence !== undefined && wiring.i2c !== undefined)
      return (
        `The display at ${hex(wiring.i2c)} gets nothing. ${slip?.because ?? 'Backpacks are at 0x20 to 0x27 and 0x38 to 0x3F.'} ` +
        `Correct the address; if your display really is at ${hex(address)}, give that as the option i2c.`
      );
    return (
      'What it reads there is not real, and it may never get further. Check the address. ' +
      `If your board has that device, add it as a part, such as "registers address=${hex(address)}".`
    );
  }
}
