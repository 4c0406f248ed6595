import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { SHORT_CELL_ROWS } from '../extension/display/cell-size';
import { formatDuration, hex } from '../extension/common/format';
import { SECOND_LINE } from '../extension/display/controller';
import { type Module, type SizeMm, wiringOf } from '../extension/display/module';
import { cellRect, layOutModule, millimetreGrid } from '../extension/picture/geometry';
import { PanelElement } from './panel-element';
import { enableName } from './pointing';

const PIN_PURPOSES: Partial<Record<string, string>> = {
  VSS: 'Ground',
  VDD: 'Logic supply',
  V0: 'Contrast',
  RS: 'Register select',
  'R/W': 'Read or write',
  E: 'Enable',
  E1: 'Enable, top half',
  E2: 'Enable, bottom half',
  A: 'Backlight +',
  K: 'Backlight −',
  NC: 'Not connected',
};

type Figure = [name: string, value: string];

/** A module's pinout and figures. */
@customElement('lcd-module-facts')
export class LcdModuleFacts extends PanelElement {
  @property({ attribute: false }) module!: Module;

  protected override render() {
    const { module } = this;
    const list = (title: string, figures: Figure[]) => html`
      <div>
        <h3>${title}</h3>
        <dl>
          ${figures.map(
            ([name, value]) =>
              html`<dt>${name}</dt>
                <dd>${value}</dd>`,
          )}
        </dl>
      </div>
    `;
    return html`
      <h3>Pins</h3>
      <ol class="pins">
        ${module.pinout.map(
          (pin, index) => html`
            <li>
              <span class="pad">${index + 1}</span> <b>${pin}</b>
              <span>${PIN_PURPOSES[pin] ?? `Data bit ${pin.slice(2)}`}</span>
            </li>
          `,
        )}
      </ol>
      <div class="columns">
        ${list('Display', displayFigures(module))}
        ${list(module.ratings ? 'Size' : 'Typical size', sizeFigures(module))}
        ${list('Timing', timingFigures(module))}
      </div>
    `;
  }
}

function displayFigures(module: Module): Figure[] {
  const { look, ratings, contrastV } = module;
  const rowStarts = Array.from({ length: module.rows }, (_, row) => {
    const { controller, line, position } = wiringOf(module, 0, row);
    return (
      hex(line * SECOND_LINE + position) + (module.controllers > 1 ? ` (${enableName(controller)})` : '')
    );
  });
  const figures: Figure[] = [
    ['Cells', `${module.columns} × ${module.rows}`],
    ['Rows start at', rowStarts.join(', ') + (module.split ? `, right half at ${hex(SECOND_LINE)}` : '')],
    ['Glass', `${look.mode}, ${look.polariser}`],
    ['Backlight', look.backlight + (ratings ? `, ${ratings.backlightMa} mA at ${ratings.backlightV} V` : '')],
    ['VDD−V0', `${contrastV.room} V (${contrastV.cold} cold, ${contrastV.hot} hot)`],
  ];
  if (!ratings) return figures;
  return [
    ...figures,
    ['Supply', `${ratings.supplyV.join(' to ')} V`],
    ['Temperature', `${ratings.operatingC.join(' to ')} °C`],
  ];
}

function sizeFigures(module: Module): Figure[] {
  const { geometry } = module;
  const layout = layOutModule(module, SHORT_CELL_ROWS, millimetreGrid(module), 'board');
  const cell = cellRect(layout, 0, 0);
  const mm = (size: SizeMm) => `${size.map((length) => Number(length.toFixed(2))).join(' × ')} mm`;
  return [
    ['Board', mm(geometry.board)],
    ['View area', mm(geometry.viewArea)],
    ['Active area', mm([layout.activeArea.width, layout.activeArea.height])],
    ['Character', mm([cell.width, cell.height])],
    ['Character pitch', mm(geometry.characterPitch)],
    ['Dot', mm(geometry.dot)],
    ['Dot pitch', mm(geometry.dotPitch)],
  ];
}

function timingFigures({ powerOnNs, times, limits }: Module): Figure[] {
  return [
    ['Power-on wait', formatDuration(powerOnNs)],
    ['Clear, Home', formatDuration(times.clearNs)],
    ['Others', `instruction ${formatDuration(times.instructionNs)}, data ${formatDuration(times.dataNs)}`],
    [
      'E',
      `cycle ${limits.cycleNs} ns, high ${limits.highNs} ns${limits.lowNs ? `, low ${limits.lowNs} ns` : ''}`,
    ],
    ['RS, R/W', `set-up ${limits.addressSetupNs} ns, hold ${limits.addressHoldNs} ns`],
    ['Write data', `set-up ${limits.dataSetupNs} ns, hold ${limits.dataHoldNs} ns`],
    ['Read data', `valid within ${limits.readDelayNs} ns`],
  ];
}
