import { type Decoded, playChange } from '../../setup/traffic/decode';
import type { PinRecording } from '../../setup/traffic/recording';
import type { Origins, SourceLine } from '../../checks/origins';
import type { Display } from '../../display/display';
import { hex } from '../../common/format';
import { baseName, pathKey } from '../../common/paths';
import { ENABLES } from '../../display/pins';
import { layered } from '../../script/evaluate';
import type { Container } from '../../script/values';
import { BareConsole } from '../bare-console';
import type { Move } from '../../session/moves';
import { type Restore, saveFlat } from '../../common/snapshot';
import type { ConsoleSetting, Frame, Scope, Source } from '../../session/source';

export interface CaptureSetting {
  display: Display;
  origins: Origins;
  recording: PinRecording;
  decoded: Decoded;
  /** The name of the listing, whose line n is transfer n. */
  file: string;
  untilNs?: number;
}

/** Even positions stand before a transfer's line, and odd ones just after its strobes, still on that line. */
export class CaptureSource implements Source {
  readonly checkpointSpacing = 2048;
  readonly advancesPerMs = 32;
  private readonly state = { position: 0, played: 1, timeIsUp: false };
  private readonly console: BareConsole;

  constructor(private readonly setting: CaptureSetting) {
    this.console = new BareConsole(setting.display);
    setting.origins.numberByLine(setting.file);
  }

  get position(): number {
    return this.state.position;
  }

  get ended(): boolean {
    return this.state.timeIsUp || this.transfer >= this.setting.decoded.ends.length;
  }

  get boundary(): Source['boundary'] {
    return this.state.position % 2 === 0 && !this.ended ? 'line' : 'none';
  }

  get origin(): number {
    return this.setting.origins.idOf(this.setting.file, this.transfer + 1);
  }

  advance(): void {
    const { display, recording, decoded } = this.setting;
    const { state } = this;
    if (state.position % 2 === 0) {
      display.origin = this.origin;
      this.playUntil(decoded.ends[this.transfer]);
    } else {
      // The idle time passes now, so that a paced run waits before it shows the next transfer.
      const end = decoded.ends.at(this.transfer + 1) ?? recording.length;
      let quiet = state.played;
      const isLast = this.transfer + 1 === decoded.ends.length;
      while (quiet < end && (isLast || !((recording.pins[quiet] ^ recording.pins[quiet - 1]) & ENABLES)))
        quiet++;
      this.playUntil(quiet);
      this.passTime(quiet < end ? recording.timesNs[quiet] : isLast ? recording.endNs : 0);
    }
    state.position++;
  }

  beginStep(move: Move): () => boolean {
    return () => move !== 'out';
  }

  save(): Restore {
    return saveFlat([this.state, this.console.state]);
  }

  bindLine(path: string, line: number): SourceLine | undefined {
    const { file, decoded } = this.setting;
    return pathKey(path) === pathKey(file) && line <= decoded.ends.length ? { file, line } : undefined;
  }

  frames(): Frame[] {
    const { file, decoded } = this.setting;
    const line = Math.min(this.transfer + 1, decoded.ends.length);
    return [
      { name: `${baseName(file)} · transfer ${line} of ${decoded.ends.length}`, place: { file, line } },
    ];
  }

  scopes(): Scope[] {
    const recorded = this.setting.decoded.differences.get(this.transfer);
    const items = () => [
      { name: 'transfer', value: String(this.transfer + 1), expression: 'transfer' },
      ...(recorded === undefined
        ? []
        : [{ name: 'recorded', value: `${hex(recorded)}, which the model does not expect` }]),
    ];
    return [{ name: 'Capture', items }];
  }

  names(): Container {
    return layered(
      { get: (key) => (key === 'transfer' ? this.transfer + 1 : undefined) },
      this.console.names,
    );
  }

  consoleSetting(): ConsoleSetting {
    return this.console.setting(this.names());
  }

  /** The index of the present transfer, counted from 0. */
  private get transfer(): number {
    return this.state.position >> 1;
  }

  private playUntil(end: number): void {
    const { display, recording } = this.setting;
    const { state } = this;
    if (state.played < end) this.rejoin();
    for (; state.played < end && this.passTime(recording.timesNs[state.played]); state.played++)
      playChange(display, recording, state.played);
  }

  /** A statement in the Debug Console takes time and moves the pins, and the recording knows of neither. */
  private rejoin(): void {
    const { display, recording } = this.setting;
    const { played } = this.state;
    display.state.pins = recording.pins[played - 1];
    if (display.state.timeNs <= recording.timesNs[played]) return;
    display.rewindClock(display.state.timeNs - recording.timesNs[played - 1]);
  }

  /** Returns false once the time limit has come. */
  private passTime(timeNs: number): boolean {
    const { display, untilNs = Infinity } = this.setting;
    display.state.timeNs = Math.max(display.state.timeNs, Math.min(timeNs, untilNs));
    this.state.timeIsUp ||= timeNs > untilNs;
    return !this.state.timeIsUp;
  }
}
