import { html } from 'lit';
import { findModule } from '../../extension/display/catalogue';
import { describeColours, describeModule } from '../../extension/display/describe-module';
import { moduleSwatch } from '../controls/module-swatch';

/** The modules that are one click away. The plain sizes all look alike, so their colours are given once. */
export function renderModuleOffers(
  names: readonly string[],
  current: string,
  choose: (name: string) => void,
) {
  const modules = names.map(findModule);
  const sizes = modules.filter(({ name }) => /^\d/.test(name));
  const partNumbers = modules.filter((module) => !sizes.includes(module));
  const { look } = sizes[0];
  const offer = (name: string, content: unknown) =>
    html`<button aria-pressed=${name === current} @click=${() => choose(name)}>${content}</button>`;
  return html`
    <p class="look">${moduleSwatch(look)} Plain sizes, ${describeColours(look)}</p>
    <div class="offers">${sizes.map(({ name }) => offer(name, name))}</div>
    <div class="offers part-numbers">
      ${partNumbers.map((module) =>
        offer(
          module.name,
          html`${moduleSwatch(module.look)}<b>${module.name}</b> <span>${describeModule(module)}</span>`,
        ),
      )}
    </div>
  `;
}
