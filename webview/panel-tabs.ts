// The views under the glass.
import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { hex, plural } from '../extension/common/format';
import type { Glass } from '../extension/display/glass';
import { getRom } from '../extension/display/rom';
import type { ControllerState, ViewState } from '../extension/protocol';
import { isWatched } from './history/cell-actions';
import { badgeOfFindings, renderFindings } from './history/findings';
import './history/lcd-bus';
import './lcd-module-facts';
import { definedSlots } from './memory/lcd-cgram-section';
import { DDRAM_LEGEND } from './memory/lcd-ddram';
import './memory/lcd-registers';
import './memory/lcd-rom';
import { enableName, type LinkedPlaces } from './pointing';
import type { Tab } from './tabs';

const describeAc = ({ ac, acUnknown, target }: ControllerState) =>
  acUnknown ? 'AC unknown' : `AC ${hex(ac)}${target === 'cgram' ? ' in CGRAM' : ''}`;

/** `editing` is the controller whose CGRAM is open in the glyph editor. */
export function tabsOf(view: ViewState, glass: Glass, linked: LinkedPlaces, editing: number | null): Tab[] {
  const { module, controllers, timeNs, timeline } = view;
  const rom = getRom(module.rom);
  const forEachChip = (
    content: (chip: ControllerState, controller: number) => TemplateResult,
    legend?: TemplateResult,
  ) =>
    controllers.map(
      (chip, controller) => html`
        <div class="chip">
          <div class="chip-heading">
            <h3>
              ${controllers.length > 1 ? html`${enableName(controller)} <span>rows ${controller * 2} and ${controller * 2 + 1}</span>` : nothing}
              <code class="counter">${describeAc(chip)}</code>
            </h3>
            ${controller === 0 ? legend : nothing}
          </div>
          ${content(chip, controller)}
        </div>
      `,
    );
  const ddram = (chip: ControllerState, controller: number) =>
    html`<lcd-ddram
      ?dense=${controllers.length > 1}
      .chip=${chip}
      .controller=${controller}
      .rom=${rom}
      .glass=${glass}
      .twin=${guard([linked.inDdram?.controller, linked.inDdram?.address], () => linked.inDdram)}
      .isWatched=${guard([chip, view.watched], () => (address: number) => isWatched(view, controller, address))}
    ></lcd-ddram>`;
  const cgram = (_: ControllerState, controller: number) =>
    html`<lcd-cgram-section
      .view=${view}
      .controller=${controller}
      .editing=${editing === controller}
    ></lcd-cgram-section>`;
  const registers = (chip: ControllerState) =>
    html`<lcd-registers .chip=${chip} .rom=${rom} .timeNs=${timeNs}></lcd-registers>`;
  const counted = (count: number, noun: string) => ({ count, label: plural(count, noun) });
  const tabs: (Tab | null)[] = [
    { title: 'DDRAM', content: () => forEachChip(ddram, DDRAM_LEGEND) },
    {
      title: 'CGRAM',
      badge: counted(controllers.flatMap(definedSlots).length, 'glyph'),
      content: () => forEachChip(cgram),
    },
    timeline && { title: 'Findings', badge: badgeOfFindings(view), content: () => renderFindings(view) },
    timeline && {
      title: 'Bus',
      badge: counted(timeline.transfers, 'transfer'),
      content: () => html`<lcd-bus .timeline=${timeline} .controllers=${controllers.length}></lcd-bus>`,
    },
    { title: 'Registers', content: () => html`<div class="columns">${forEachChip(registers)}</div>` },
    { title: 'ROM', content: () => html`<lcd-rom .rom=${rom}></lcd-rom>` },
    { title: 'Module', content: () => html`<lcd-module-facts .module=${module}></lcd-module-facts>` },
  ];
  return tabs.filter((tab) => tab !== null);
}
