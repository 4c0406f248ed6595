import { html, nothing, type PropertyValues } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { range } from '../../extension/common/range';
import { ALL_DOTS } from '../../extension/display/cell-size';
import { usesTallFont } from '../../extension/display/controller';
import { slotRows } from '../../extension/display/glass';
import type { Module } from '../../extension/display/module';
import { sameDots } from '../../extension/glyphs/bank';
import type { ControllerState, RunStatus } from '../../extension/protocol';
import type { GlyphSlot, SlotChange } from '../../extension/protocol-glyphs';
import { toolButton } from '../controls/tool-button';
import { send } from '../host';
import { type Intent, PanelElement } from '../panel-element';
import { COMMAND_KEY, consume, isTyping, keyName } from './keys';
import './lcd-glyph-editor';
import { type SlotGrid, ONE_CELL, slotCountOf, slotsIn, withChanges } from './slots';

const UNDO_DEPTH = 100;
/** After this long, dots that the controller has not taken are given up. */
const PATIENCE_MS = 1500;

const LOCKS: Record<RunStatus, string> = {
  paused: '',
  running: 'Pause the program to draw.',
  idle: 'Run a program and pause it to draw.',
  preview: 'Run a program and pause it to draw.',
  ended: 'Run the program again and pause it to draw.',
};

/** The glyph editor on a controller's CGRAM. */
@customElement('lcd-live-editor')
export class LcdLiveEditor extends PanelElement {
  @property({ attribute: false }) module!: Module;
  @property({ attribute: false }) chip!: ControllerState;
  @property({ attribute: false }) controller = 0;
  @property({ attribute: false }) status: RunStatus = 'idle';
  @property({ attribute: false }) timeNs = 0;
  @property({ attribute: false }) frame: SlotGrid = ONE_CELL;
  /** The slots that hold anything. */
  @property({ attribute: false }) defined: number[] = [];
  /** These changes have been sent, but not yet seen in the controller. */
  @state() private unconfirmed: SlotChange[] = [];
  @state() private done: SlotChange[][] = [];
  @state() private undone: SlotChange[][] = [];
  @query('lcd-glyph-editor') private editor!: HTMLElement;
  private patience = 0;

  constructor() {
    super();
    this.addEventListener('keydown', (event) => {
      this.runShortcut(event);
    });
  }

  override focus(): void {
    this.editor.focus({ preventScroll: true });
    // Only the pane is scrolled. `scrollIntoView` would also shift VS Code's frame round the panel, for good.
    const pane = this.closest('#pane');
    pane?.scrollBy(0, this.getBoundingClientRect().top - pane.getBoundingClientRect().top);
  }

  private get stored(): GlyphSlot[] {
    const { chip } = this;
    const tall = usesTallFont(chip);
    return range(slotCountOf(tall)).map((slot) => {
      const { start, count } = slotRows(slot, tall);
      const rows = range(count, start).map((at) => (chip.cgramDefined[at] ? chip.cgram[at] & ALL_DOTS : 0));
      return { name: `slot${slot}`, rows };
    });
  }

  /** The open slots that hold something. */
  private get savable(): number[] {
    return slotsIn(this.frame).filter((slot) => this.defined.includes(slot));
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (!changed.has('chip') && !changed.has('status')) return;
    const { stored } = this;
    const holds = ({ slot, rows }: SlotChange) => sameDots(stored.at(slot)?.rows ?? [], rows);
    const movedOn = this.status !== 'paused' || changed.has('timeNs');
    if (movedOn || this.unconfirmed.every(holds)) this.unconfirmed = [];
    // An undo must not write over what the program has put in a slot since.
    if (movedOn && !this.done.flat().every(({ slot }) => holds(this.lastDrawnOn(slot)))) this.done = [];
    if (movedOn) this.undone = [];
  }

  protected override render() {
    const slots = slotsIn(this.frame);
    const lock = LOCKS[this.status];
    const canUndo = !lock && this.done.length > 0;
    const canRedo = !lock && this.undone.length > 0;
    return html`
      <div class="bar">
        <h3>${slots.length > 1 ? `Slots ${slots[0]} to ${slots[slots.length - 1]}` : `Slot ${slots[0]}`}</h3>
        <span role="status" class="lock">${lock || nothing}</span>
        ${toolButton({ icon: 'code', label: 'Save to source', worded: true, enabled: this.savable.length > 0 }, this.save)}
        ${toolButton({ icon: 'undo', label: 'Undo', key: `${COMMAND_KEY}+Z`, enabled: canUndo }, this.undo)}
        ${toolButton({ icon: 'redo', label: 'Redo', key: `${COMMAND_KEY}+Shift+Z`, enabled: canRedo }, this.redo)}
        ${toolButton({ icon: 'close', label: 'Close the editor', key: 'Escape' }, this.close)}
      </div>
      <lcd-glyph-editor
        live
        .module=${this.module}
        .slots=${withChanges(this.stored, this.unconfirmed)}
        .tall=${usesTallFont(this.chip)}
        .frame=${this.frame}
        .lockedBecause=${lock}
        @lcd-sketch=${({ detail }: Intent<'lcd-sketch'>) => {
          this.write(detail);
        }}
        @lcd-draw=${({ detail }: Intent<'lcd-draw'>) => {
          this.draw(detail);
        }}
        @lcd-export=${({ detail }: Intent<'lcd-export'>) => {
          send({ type: 'exportCgram', controller: this.controller, slots: detail });
        }}
      ></lcd-glyph-editor>
    `;
  }

  private lastDrawnOn(slot: number): SlotChange {
    return this.done.flat().findLast((change) => change.slot === slot) ?? { slot, before: [], rows: [] };
  }

  private runShortcut(event: KeyboardEvent): void {
    if (isTyping(event.target) || event.altKey) return;
    const key = keyName(event);
    const command = event.ctrlKey || event.metaKey;
    if (key === 'Escape') this.close();
    else if (command && key === 'Z' && !event.shiftKey) this.undo();
    else if (command && (key === 'Z' || key === 'Y')) this.redo();
    else return;
    consume(event);
  }

  private draw(changes: SlotChange[]): void {
    if (this.status !== 'paused') return;
    this.write(changes);
    this.done = [...this.done, changes].slice(-UNDO_DEPTH);
    this.undone = [];
  }

  private readonly undo = (): void => {
    const changes = this.done.at(-1);
    if (!changes || this.status !== 'paused') return;
    this.write(changes.map(({ slot, before, rows }) => ({ slot, before: rows, rows: before })));
    this.done = this.done.slice(0, -1);
    this.undone = [...this.undone, changes];
  };

  private readonly redo = (): void => {
    const changes = this.undone.at(-1);
    if (!changes) return;
    this.write(changes);
    this.undone = this.undone.slice(0, -1);
    this.done = [...this.done, changes];
  };

  private readonly save = (): void => {
    send({ type: 'saveCgram', controller: this.controller, slots: this.savable });
  };

  private readonly close = (): void => {
    this.emit('lcd-close', null);
  };

  /** Sends only the slots that differ from what is on show, since a stroke repeats all that it has touched. */
  private write(wanted: SlotChange[]): void {
    const shown = withChanges(this.stored, this.unconfirmed);
    const changes = wanted
      .map(({ slot, rows }) => ({ slot, before: shown[slot]?.rows ?? [], rows }))
      .filter(({ before, rows }) => before.length === rows.length && !sameDots(before, rows));
    if (changes.length === 0) return;
    send({ type: 'drawCgram', controller: this.controller, changes });
    const others = this.unconfirmed.filter(({ slot }) => !changes.some((change) => change.slot === slot));
    this.unconfirmed = [...others, ...changes];
    clearTimeout(this.patience);
    this.patience = setTimeout(() => (this.unconfirmed = []), PATIENCE_MS);
  }
}
