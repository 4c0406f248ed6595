// The state of the run, in words.
import { html, nothing } from 'lit';
import type { ControllerView } from '../extension/display/controller';
import { formatTime, hex } from '../extension/common/format';
import type { Glass } from '../extension/display/glass';
import type { PhaseView, RunStatus, ViewState } from '../extension/protocol';
import { send } from './host';
import { enableName } from './pointing';

const STATUS_NAMES: Record<RunStatus, string> = {
  idle: 'Idle',
  preview: 'Preview',
  running: 'Running',
  paused: 'Paused',
  ended: 'Ended',
};

/** Notes for the phases that the status alone does not explain. */
const PHASE_NOTES: Partial<Record<PhaseView['phase'], string>> = {
  building: 'Building…',
  restarting: 'Restarting…',
  fault: 'at a fault',
  past: 'in the past',
};

export function renderStatus({ status, program, timeNs, note, live }: ViewState) {
  if (live?.phase === 'replaying') return renderReplay(live.percent);
  const phaseNote = live && PHASE_NOTES[live.phase];
  return html`
    <div class="run">
      <span class="status ${status}">${STATUS_NAMES[status]}</span>
      ${phaseNote ? html`<span class="phase ${live.phase}">${phaseNote}</span>` : nothing}
      <span class="program" title=${program}>${note || program}</span>
      ${status === 'idle' ? nothing : html`<span class="time" title="Simulated time">${formatTime(timeNs)}</span>`}
    </div>
  `;
}

function renderReplay(percent: number) {
  return html`
    <div class="run">
      <span class="status replaying" title="The new build is being brought to where the run was"
        >Replaying</span
      >
      <progress max="100" value=${percent} aria-label="Replay"></progress>
      <button
        class="link"
        title="Run the new build from power-on, without your presses"
        @click=${() => send({ type: 'restart' })}
      >
        Start afresh
      </button>
    </div>
  `;
}

/** The glass shows an older program than the text does, which the user must not take for the effect of their edit. */
export function renderReloadProblem({ live }: ViewState) {
  if (!live?.problem) return nothing;
  return html`<div class="reload-problem" role="alert" tabindex="0">
    <b>Not reloaded.</b> The glass shows the last version that ran.
    <pre>${live.problem}</pre>
  </div>`;
}

/** `AC 0x05` for each controller whose address counter is in this memory. */
function summariseAc(chips: readonly ControllerView[], target: ControllerView['target']): string {
  return chips
    .flatMap((chip, index) =>
      chip.target === target ? `${chips.length > 1 ? `${enableName(index)} ` : ''}AC ${hex(chip.ac)}` : [],
    )
    .join(', ');
}

export function readAloud({ text }: Glass): string {
  const rows = text.flatMap((line, row) => (line.trim() ? `Row ${row}: ${line.trim()}` : []));
  return rows.join('; ') || 'No text';
}

/** Gives the text that a screen reader says at a stop. A free run is silent, or the reader would never stop talking. */
export function announcementOf({ status, controllers }: ViewState, glass: Glass): string {
  if (status !== 'paused' && status !== 'ended') return '';
  const inCgram = summariseAc(controllers, 'cgram');
  return [
    STATUS_NAMES[status],
    readAloud(glass),
    summariseAc(controllers, 'ddram'),
    inCgram && `${inCgram} in CGRAM`,
  ]
    .filter(Boolean)
    .join('. ');
}
