import { html, nothing } from 'lit';
import type { Module } from '../../extension/display/module';
import { type WiringRow, wiringTable } from '../../extension/display/wiring-table';
import type { Wiring } from '../../extension/protocol';
import { send } from '../host';

const renderRow = ({ number, pin, to, isDriven }: WiringRow) =>
  html`<tr class=${isDriven ? 'wired' : ''}>
    <td><span class="pad">${number}</span></td>
    <th scope="row">${pin}</th>
    <td>${to}</td>
  </tr>`;

/** Lists each pin of the module, in the order of its header, with the pin that the code drives it with. */
export function renderWiring({ pinout }: Module, wiring: Wiring) {
  const { heading, rows, remarks } = wiringTable(pinout, wiring);
  const half = Math.ceil(rows.length / 2);
  const table = (start: number) => html`
    <table>
      <thead>
        <tr>
          <th scope="col" colspan="2">Module pin</th>
          <th scope="col">${heading}</th>
        </tr>
      </thead>
      <tbody>
        ${rows.slice(start, start + half).map(renderRow)}
      </tbody>
    </table>
  `;
  return html`
    ${rows.length === 0 ? nothing : html`<div class="wiring">${[0, half].map(table)}</div>`}
    <p>
      ${remarks}
      <button class="link" @click=${() => send({ type: 'explainBlank' })}>
        Right here, blank on your desk?
      </button>
    </p>
  `;
}
