import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import type { Ability, DoctorReport, Remedy } from '../../extension/protocol-doctor';
import { ICONS } from '../controls/icons';
import { toolButton } from '../controls/tool-button';
import { listenForDoctor, send } from '../host';
import { PanelElement } from '../panel-element';

interface FoundItem {
  name: string;
  version?: string;
  path: string;
  note?: unknown;
}

/** The page of "Check my set-up". */
@customElement('lcd-doctor')
export class LcdDoctor extends PanelElement {
  @state() private report?: DoctorReport;
  @state() private isChecking = true;

  protected override firstUpdated(): void {
    listenForDoctor(({ report }) => {
      this.report = report;
      this.isChecking = false;
    });
    send({ type: 'check' });
  }

  private readonly checkAgain = (): void => {
    this.isChecking = true;
    send({ type: 'check' });
  };

  protected override render() {
    const { report, isChecking } = this;
    return html`
      <main aria-busy=${isChecking}>
        <div class="title">
          <h1>Your set-up</h1>
          <p role="status">${report && !isChecking ? summaryOf(report) : 'Looking for your tools…'}</p>
          ${toolButton({ icon: 'reset', label: 'Check again', worded: true, enabled: !isChecking }, this.checkAgain)}
        </div>
        ${report ? renderReport(report) : nothing}
      </main>
    `;
  }
}

function summaryOf({ obstacle, abilities }: DoctorReport): string {
  if (obstacle) return obstacle;
  return abilities.every(({ ready }) => ready)
    ? 'Every kind of program can be run.'
    : 'Install only what your own programs need.';
}

function renderReport({ abilities, tools, boardPackages, libraryFolders }: DoctorReport) {
  return html`
    <section>
      <h2>What can be run</h2>
      <ul class="abilities">
        ${abilities.map(renderAbility)}
      </ul>
    </section>
    <div class="found">
      ${renderFound(
        'Tools',
        tools.map(({ name, version, file, problem }) => ({
          name,
          version,
          path: file,
          note: problem && html`<span class="broken">${problem}</span>`,
        })),
      )}
      ${renderFound(
        'Board packages',
        boardPackages.map(({ name, version, folder }) => ({ name, version, path: folder })),
      )}
      ${renderFound(
        'Library folders',
        libraryFolders.map(({ folder, libraries }) => ({
          name: libraries.length === 1 ? '1 library' : `${libraries.length} libraries`,
          path: folder,
          note: libraries.join(', '),
        })),
      )}
    </div>
  `;
}

function renderAbility({ id, name, ready, detail, remedy }: Ability) {
  return html`<li data-id=${id} class=${ready ? 'ready' : 'lacking'}>
    <span class="mark" role="img" aria-label=${ready ? 'Ready' : 'Not ready'}
      >${ready ? ICONS.tick : ICONS.smaller}</span
    >
    <div>
      <b>${name}</b>
      <p>${detail} ${remedy?.words}${remedy?.command ? ':' : ''}</p>
      ${remedy ? renderCommand(remedy) : nothing}
    </div>
  </li>`;
}

function renderCommand({ command }: Remedy) {
  if (!command) return nothing;
  return html`<div class="command">
    <code>${command}</code>
    ${toolButton({ icon: 'copy', label: 'Copy', worded: true }, () => {
      send({ type: 'copyCommand', command });
    })}
  </div>`;
}

/** A long path wraps after a folder's name. */
const breakable = (path: string) => path.split(/(?<=[\\/])/).map((part) => html`${part}<wbr />`);

function renderFound(title: string, rows: FoundItem[]) {
  return html`<section>
    <h2>${title}</h2>
    <ul aria-label=${title}>
      ${rows.map(
        ({ name, version, path, note }) =>
          html`<li>
            <span>${name} <span class="version">${version}</span></span>
            <div><code>${breakable(path)}</code>${note ? html`<p>${note}</p>` : nothing}</div>
          </li>`,
      )}
      ${rows.length === 0 ? html`<li><p>None found</p></li>` : nothing}
    </ul>
  </section>`;
}
