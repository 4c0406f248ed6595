import { html, svg } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { formatDuration, hex } from '../../extension/common/format';
import { DB, enableOf, RS, RW } from '../../extension/display/pins';
import type { Waveform } from '../../extension/protocol';
import { PanelElement } from '../panel-element';

const LABELS = 30;
const STEP = 50;
const LEAD = 22;
const LANE = 21;
const HIGH = 12;
const LANES = ['RS', 'R/W', 'E', 'DB', 'BF'];
const AXIS = LANES.length * LANE + 4;

/**
 * The pins during one transfer. Its events lie nanoseconds and milliseconds apart, so they are spaced evenly,
 * with the time between each two written underneath.
 */
@customElement('lcd-waveform')
export class LcdWaveform extends PanelElement {
  @property({ attribute: false }) waveform!: Waveform;
  private moments: number[] = [];

  protected override render() {
    const { edges, busy, faults, controller, timeNs } = this.waveform;
    const firstNs = edges.at(0)?.timeNs ?? timeNs;
    // A busy period that was over before the first edge would only push the picture aside.
    const periods = busy.filter(({ untilNs }) => untilNs > firstNs);
    const spans = [...periods, ...faults].flatMap(({ fromNs, untilNs }) => [fromNs, untilNs]);
    // The next transfer's pin changes are shown only if they come too soon.
    const endNs = Math.max(timeNs, ...faults.map(({ untilNs }) => untilNs));
    const shown = edges.filter((edge) => edge.timeNs <= endNs);
    this.moments = [...new Set([timeNs, ...shown.map((edge) => edge.timeNs), ...spans])].sort(
      (a, b) => a - b,
    );
    const width = this.xOf(this.moments[this.moments.length - 1]) + LEAD;
    const levels = [
      { x: LABELS, pins: this.waveform.before },
      ...shown.map((edge) => ({ x: this.xOf(edge.timeNs), pins: edge.pins })),
    ];
    return html`
      <div class="scroller" tabindex="0" role="img" aria-label="Waveform. ${this.summary(periods)}">
        <svg width=${width} height=${AXIS + 16}>
          ${faults.map(({ fromNs, untilNs }) => svg`<rect class="fault" x=${this.xOf(fromNs) - 2} width=${this.xOf(untilNs) - this.xOf(fromNs) + 4} height=${AXIS} />`)}
          ${this.moments.map((moment, index) => this.renderMoment(moment, index))}
          ${LANES.map((name, lane) => svg`<text class="lane" y=${lane * LANE + HIGH + 3}>${name}</text>`)}
          ${[RS, RW, enableOf(controller)].map((pin, lane) => svg`<path class="signal" d=${tracePin(levels, pin, lane, width)} />`)}
          ${renderData(levels, width)}
          <path class="signal" d="M${LABELS} ${4 * LANE + 4 + HIGH}H${width}" />
          ${periods.map(({ fromNs, untilNs }) => renderBox('busy', 4, this.xOf(fromNs), this.xOf(untilNs), 'busy'))}
        </svg>
      </div>
      ${faults.map(({ message }) => html`<p class="broken">${message}</p>`)}
    `;
  }

  private xOf(timeNs: number): number {
    return LABELS + LEAD + this.moments.indexOf(timeNs) * STEP;
  }

  private renderMoment(timeNs: number, index: number) {
    const x = this.xOf(timeNs);
    const gap = index > 0 ? formatDuration(timeNs - this.moments[index - 1]) : '';
    return svg`<path class="moment" d="M${x} 0V${AXIS + 3}" /><text class="gap" x=${x - STEP / 2} y=${AXIS + 12}>${gap}</text>`;
  }

  private summary(periods: Waveform['busy']): string {
    const { edges, controller, before } = this.waveform;
    const enable = enableOf(controller);
    const pulses = edges.flatMap(({ timeNs, pins }, index) => {
      const earlier = index ? edges[index - 1].pins : before;
      const rise = edges
        .slice(0, index)
        .findLast((edge, at) => edge.pins & enable && !((at ? edges[at - 1].pins : before) & enable));
      return earlier & ~pins & enable && rise
        ? `E high for ${formatDuration(timeNs - rise.timeNs)} with DB ${hex(earlier & DB)}`
        : [];
    });
    return [
      ...pulses,
      ...periods.map(({ fromNs, untilNs }) => `busy for ${formatDuration(untilNs - fromNs)}`),
    ].join(', ');
  }
}

type Levels = { x: number; pins: number }[];

function tracePin(levels: Levels, pin: number, lane: number, width: number): string {
  const y = (pins: number) => lane * LANE + 4 + (pins & pin ? 0 : HIGH);
  return `M${LABELS} ${y(levels[0].pins)}${levels.map(({ x, pins }) => `H${x}V${y(pins)}`).join('')}H${width}`;
}

function renderData(levels: Levels, width: number) {
  const changes = levels.filter(({ pins }, index) => index === 0 || (pins ^ levels[index - 1].pins) & DB);
  return changes.map(({ x, pins }, index) =>
    renderBox('signal', 3, x, changes.at(index + 1)?.x ?? width, hex(pins & DB).slice(2)),
  );
}

function renderBox(kind: string, lane: number, left: number, right: number, label: string) {
  const middle = lane * LANE + 4 + HIGH / 2;
  const half = HIGH / 2 + 1;
  const outline = `M${left} ${middle}l3 ${-half}H${right - 3}l3 ${half}l-3 ${half}H${left + 3}z`;
  return svg`<path class=${kind} d=${outline} /><text class="value" x=${(left + right) / 2} y=${middle + 3.5}>${right - left > 16 ? label : ''}</text>`;
}
