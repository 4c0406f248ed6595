import type { Control, InputChange } from '../protocol';
import type { Player } from '../session/player';

/** A press lasts this long in simulated time, well over the 50 ms that programs commonly debounce for. */
const SHORTEST_PRESS_NS = 120e6;
const SHORTEST_GAP_NS = 80e6;
const MAX_DETENTS = 100;
/** Clicks made faster than a slow run takes them must not go on for long afterwards. */
const MAX_WAITING = 16;

type Press = Extract<InputChange, { pressed: boolean }>;

/** A part's presses and releases that wait, in one line so that quick clicks on two keys do not overlap. */
interface PressQueue {
  waiting: Press[];
  fromNs: number;
  untilNs: number;
  heldInRun: boolean;
}

/** Works a run's inputs for the panel. However short a click and however slow the run, the program sees a real press. */
export class InputPacer {
  private readonly keys = new Map<string, PressQueue>();

  constructor(private readonly player: Player) {
    player.listeners.add({ changed: () => this.catchUp() });
  }

  /** Ignores what no control of the board could have sent, since even a failed edit gives up the future. */
  work(change: InputChange): void {
    const { session, status } = this.player;
    const part = session.source.board?.inputs.view.find(({ name }) => name === change.name);
    if (status === 'ended' || !part?.controls.some((control) => takes(control, change))) return;
    if (!this.isAtFrontier) this.keys.clear();
    if ('pressed' in change) this.press(change);
    else this.apply(change);
  }

  /** After a reload, the release of a key that was clicked in the old run is still to come. */
  takeOverFrom(other: InputPacer): void {
    for (const [name, turns] of other.keys) this.keys.set(name, turns);
  }

  private get isAtFrontier(): boolean {
    const { source, history } = this.player.session;
    return source.position >= history.frontier.position;
  }

  private get timeNs(): number {
    return this.player.session.timeNs;
  }

  private press(change: Press): void {
    const turns = this.keys.get(change.name) ?? { waiting: [], fromNs: 0, untilNs: 0, heldInRun: false };
    this.keys.set(change.name, turns);
    // While the run is paused, a click sets the key at once. The release of a click that hit a breakpoint still
    // waits in the queue.
    const paused = this.player.status === 'paused';
    if (paused && !(turns.heldInRun && !change.pressed)) this.hurry(turns);
    turns.heldInRun = change.pressed && !paused;
    if (turns.waiting.length >= MAX_WAITING) this.hurry(turns);
    turns.waiting.push(change);
    this.takeTurn(turns);
  }

  private hurry(turns: PressQueue): void {
    for (const change of turns.waiting.splice(0)) this.apply(change);
    turns.untilNs = 0;
  }

  /** A replay of the past leaves the waiting changes alone, or they would give up its future. */
  private catchUp(): void {
    if (this.player.status === 'ended' || !this.isAtFrontier) return;
    for (const turns of this.keys.values()) this.takeTurn(turns);
  }

  private takeTurn(turns: PressQueue): void {
    const { timeNs } = this;
    const change = timeNs >= turns.fromNs && timeNs < turns.untilNs ? undefined : turns.waiting.shift();
    if (!change) return;
    turns.fromNs = timeNs;
    turns.untilNs = timeNs + (change.pressed ? SHORTEST_PRESS_NS : SHORTEST_GAP_NS);
    this.apply(change);
  }

  private apply(change: InputChange): void {
    const { player } = this;
    player.session.input(change, player.status === 'paused');
    if (player.status === 'paused') player.announceEdit();
  }
}

function takes(control: Control, change: InputChange): boolean {
  if ('pressed' in change)
    return control.kind === 'keys' && control.rows.flat().some((place) => place?.key === (change.key ?? ''));
  if ('detents' in change)
    return (
      control.kind === 'knob' && Number.isInteger(change.detents) && Math.abs(change.detents) <= MAX_DETENTS
    );
  if (!('control' in change && 'control' in control) || change.control !== control.control) return false;
  const { value } = change;
  if (control.kind === 'slider')
    return typeof value === 'number' && value >= control.min && value <= control.max;
  // A date such as 31 February parses, but does not come back the same.
  const moment = `${String(value).replace(' ', 'T')}.000Z`;
  return moment.startsWith('20') && new Date(moment).toJSON() === moment;
}
