import type { PendingFinding } from '../../checks/check';
import type { Mark } from '../../checks/findings';
import { hex, inWords } from '../../common/format';
import { isAdapterAddress } from '../adapters/table';
import type { BoardCheck, BoardCheckContext } from './context';

/** `wiring-mismatch`, for a program that looks for a display at several addresses and gives up, so that nothing shows what it would drive. */
export class OtherAddressesCheck implements BoardCheck {
  readonly state = { firstCall: undefined as Mark | undefined, tried: [] as number[] };

  constructor(private readonly context: BoardCheckContext) {}

  i2cCalled(address: number, isAnswered: boolean): void {
    const { state } = this;
    if (isAnswered || !isAdapterAddress(address) || state.tried.includes(address)) return;
    state.firstCall ??= this.context.here(true);
    state.tried.push(address);
  }

  pendingFindings(): PendingFinding[] {
    const { firstCall: at, tried } = this.state;
    const { wiring, i2c } = this.context.board;
    const wired = wiring.i2c;
    if (!at || tried.length < 2 || wired === undefined || i2c.state.called.includes(wired)) return [];
    const message = () =>
      `The program looks for a display at ${inWords(tried.map((address) => hex(address)))}, and never calls the backpack at ${hex(wired)}. Nothing reaches the module. ` +
      'Its library or class is for another chip: use the one for this backpack, or give it the address.';
    return [{ rule: 'wiring-mismatch', at, message }];
  }
}
