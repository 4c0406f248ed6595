import type { Finding } from '../checks/findings';
import { DEFAULT_MODULE, findModule } from '../display/catalogue';
import type { Controller } from '../display/controller';
import { Display } from '../display/display';
import { baseName, folderOf } from '../common/paths';
import type { ControllerState, Timeline, ViewFinding, ViewState } from '../protocol';
import type { Player } from '../session/player';
import { foldFindings } from './fold-findings';

type Memories = Pick<Controller, 'ddram' | 'cgram'>;

const FINDINGS_SHOWN = 100;

/** Every PlatformIO project has the same file, so it goes by its folder. */
const nameOf = (program: string) =>
  baseName(baseName(program) === 'platformio.ini' ? folderOf(program) : program);
const CONSEQUENCES_SHOWN = 20;
/** Only a few findings are in view, and a library's note must not push out the user's mistake. */
const WORST_FIRST = ['error', 'warning', 'info'];
let runsSeen = 0;

/** What the panel shows while nothing runs. */
export const idleDisplay = (module: string | null) => new Display(findModule(module ?? DEFAULT_MODULE));

export function idleView(moduleName: string | null): ViewState {
  const { module, state } = idleDisplay(moduleName);
  const { controllers, pins } = state;
  return {
    status: 'idle',
    program: '',
    module,
    controllers: controllers.map((chip) => controllerState(chip, chip)),
    pins,
    timeNs: 0,
    findings: [],
    findingCount: 0,
    timeline: null,
    watched: [],
    note: '',
    inputs: [],
    setup: null,
    chosen: {},
  };
}

/** Makes the panel's state for one run, and remembers its stops so as to mark what changed between them. */
export class RunView {
  private readonly serial = ++runsSeen;
  private previousStop: Memories[];
  private latestStop: Memories[];

  constructor(
    readonly player: Player,
    private readonly display = player.session.display,
  ) {
    this.previousStop = this.latestStop = this.copyMemories();
    player.listeners.add({
      stopped: () => {
        this.previousStop = this.latestStop;
        this.latestStop = this.copyMemories();
      },
    });
  }

  get state(): ViewState {
    const { status, session, shownTimeNs } = this.player;
    const { module, state } = this.display;
    const findings = foldFindings(session.listFindings()).sort(
      (a, b) => WORST_FIRST.indexOf(a.cause.severity) - WORST_FIRST.indexOf(b.cause.severity),
    );
    const { setup } = session.facts;
    const { board } = session.source;
    return {
      status,
      program: nameOf(session.program),
      module,
      controllers: state.controllers.map((chip, index) =>
        controllerState(chip, status === 'running' ? chip : this.previousStop[index]),
      ),
      pins: state.pins,
      timeNs: shownTimeNs,
      findings: findings
        .slice(0, FINDINGS_SHOWN)
        .map(({ cause, consequences }) => this.viewOf(cause, consequences)),
      findingCount: findings.length,
      timeline: this.timeline,
      watched: [],
      note: '',
      inputs: board?.inputs.view ?? [],
      setup: setup ? { facts: setup, wiring: board?.wiring ?? null } : null,
      chosen: {},
    };
  }

  private viewOf(
    { key, rule, severity, message, origin, timeNs, count }: Finding,
    consequences: Finding[],
  ): ViewFinding {
    return {
      key,
      rule,
      severity,
      message,
      place: this.player.session.findings.origins.label(origin),
      timeNs,
      count,
      consequences: consequences.slice(0, CONSEQUENCES_SHOWN).map((finding) => this.viewOf(finding, [])),
      consequenceCount: consequences.length,
    };
  }

  private get timeline(): Timeline {
    const { history, source } = this.player.session;
    const { oldest, frontier, transfers } = history;
    return {
      first: oldest.position,
      position: source.position,
      last: frontier.position,
      firstNs: oldest.timeNs,
      lastNs: frontier.timeNs,
      transfers: transfers.count,
      busVersion: [this.serial, history.revision, transfers.first, transfers.end].join(),
    };
  }

  private copyMemories(): Memories[] {
    return this.display.state.controllers.map(({ ddram, cgram }) => ({
      ddram: ddram.slice(),
      cgram: cgram.slice(),
    }));
  }
}

function controllerState(chip: Controller, before: Memories): ControllerState {
  const differences = (now: Uint8Array, then: Uint8Array) =>
    [...now.keys()].filter((index) => now[index] !== then[index]);
  return {
    ...chip,
    ddram: [...chip.ddram],
    cgram: [...chip.cgram],
    cgramDefined: [...chip.cgramDefined],
    ddramUnknown: [...chip.ddramUnknown],
    changedDdram: differences(chip.ddram, before.ddram),
    changedCgram: differences(chip.cgram, before.cgram),
  };
}
