import { applyChange, changeBetween } from '../extension/common/json-change';
import type { StateUpdate, ViewState } from '../extension/protocol';

/** Builds the host's state from the frames that it sends. */
export class FrameReceiver {
  state?: ViewState;
  private serial = NaN;

  /** Returns false for a change to a state that never arrived. The view must then ask for the whole state. */
  take(frame: StateUpdate): boolean {
    if (frame.type === 'stateChange' && frame.serial !== this.serial + 1) return false;
    const change = frame.type === 'state' ? changeBetween(this.state, frame.state) : frame.change;
    this.state = applyChange(this.state, change);
    this.serial = frame.serial;
    return true;
  }
}
