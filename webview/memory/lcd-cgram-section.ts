import { html, nothing } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { range } from '../../extension/common/range';
import { usesTallFont } from '../../extension/display/controller';
import { slotRows } from '../../extension/display/glass';
import type { ControllerState, ViewState } from '../../extension/protocol';
import { toolButton } from '../controls/tool-button';
import '../glyphs/lcd-live-editor';
import { fitFrame, type SlotGrid, ONE_CELL, slotCountOf, slotsIn } from '../glyphs/slots';
import { send } from '../host';
import { type Intent, PanelElement } from '../panel-element';
import './lcd-cgram';

export function definedSlots(chip: ControllerState): number[] {
  const tall = usesTallFont(chip);
  return range(slotCountOf(tall)).filter((slot) => {
    const { start, count } = slotRows(slot, tall);
    return chip.cgramDefined.slice(start, start + count).some(Boolean);
  });
}

/** One controller's slots, with the editor that opens under them. */
@customElement('lcd-cgram-section')
export class LcdCgramSection extends PanelElement {
  @property({ attribute: false }) view!: ViewState;
  @property({ attribute: false }) controller = 0;
  /** The panel decides, so that only one controller is drawn on at a time. */
  @property({ attribute: false }) editing = false;
  @state() private frame: SlotGrid = ONE_CELL;
  @query('lcd-live-editor') private editor!: HTMLElement | null;

  protected override render() {
    const { view, controller, editing } = this;
    const chip = view.controllers[controller];
    const tall = usesTallFont(chip);
    const frame = fitFrame(this.frame, slotCountOf(tall));
    const defined = definedSlots(chip);
    return html`
      <lcd-cgram
        .chip=${chip}
        .selected=${editing ? slotsIn(frame) : []}
        @lcd-open=${({ detail }: Intent<'lcd-open'>) => {
          this.open(detail);
        }}
      ></lcd-cgram>
      <div class="bar">
        <span class="hint">${editing ? '' : 'Choose a slot to draw on it.'}</span>
        ${toolButton(
          { icon: 'code', label: 'Copy as code', worded: true, enabled: defined.length > 0 },
          () => {
            send({ type: 'exportCgram', controller, slots: defined });
          },
        )}
      </div>
      ${
        editing
          ? html`<lcd-live-editor
              .module=${view.module}
              .chip=${chip}
              .controller=${controller}
              .status=${view.status}
              .timeNs=${view.timeNs}
              .frame=${frame}
              .defined=${defined}
              @lcd-frame=${({ detail }: Intent<'lcd-frame'>) => (this.frame = detail)}
              @lcd-close=${() => {
                this.querySelector<HTMLElement>(`.slot[data-slot="${frame.first}"]`)?.focus();
                this.emit('lcd-edit', null);
              }}
            ></lcd-live-editor>`
          : nothing
      }
    `;
  }

  private open(slot: number): void {
    this.frame = { ...this.frame, first: slot };
    this.emit('lcd-edit', this.controller);
    // By the next frame the editor is there, and the glass has made room for it.
    requestAnimationFrame(() => this.editor?.focus());
  }
}
