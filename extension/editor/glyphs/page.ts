import * as vscode from 'vscode';
import { showFailure } from '../failures';
import { DEFAULT_MODULE, findModule } from '../../display/catalogue';
import type { Module } from '../../display/module';
import { baseName } from '../../common/paths';
import { canDeclareIn, type FoundGlyph, isTall, type TextChange } from '../../glyphs/glyph';
import { rewriteGlyph } from '../../glyphs/rewrite';
import { planDeclaration, planDeclarationAfter } from '../../glyphs/writing/plan';
import type { GlyphHostMessage, GlyphSlot, GlyphViewMessage, SlotChange } from '../../protocol-glyphs';
import { debounce } from '../debounce';
import type { Live } from '../live';
import { isScript, type Scripts } from '../scripts';
import { isGlyphMessage } from '../view-messages';
import { banksOf, dotsOf, sameDots, TrackedGlyph } from '../../glyphs/bank';
import { exportGlyphs } from './export';
import { glyphsBeingEdited, languageOfDocument, rangeIn } from './finder';
import { applyChanges, READ_ONLY, targetOf } from './insert';

/** The host's side of one glyph editor. The document is its only model, which gives undo, save and backup. */
export class GlyphPage {
  private slots: TrackedGlyph[] = [];
  private selected = 0;
  private strokes = 0;
  private refusal = '';
  private module?: Module;
  /** Strokes are applied in turn, each to the text that the one before left. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly document: vscode.TextDocument,
    readonly panel: vscode.WebviewPanel,
    private readonly scripts: Scripts,
    private readonly live: Live,
  ) {
    const refresh = debounce(50, () => this.enqueue(() => this.sendSheet()));
    const subscriptions = vscode.Disposable.from(
      refresh,
      panel.webview.onDidReceiveMessage(
        (message: unknown) => isGlyphMessage(message) && this.enqueue(() => this.receive(message)),
      ),
      vscode.workspace.onDidChangeTextDocument(({ document: changed, contentChanges }) => {
        if (changed !== document || contentChanges.length === 0) return;
        const changes = contentChanges.map(({ rangeOffset, rangeLength, text }) => ({
          start: rangeOffset,
          end: rangeOffset + rangeLength,
          text,
        }));
        for (const slot of this.slots) slot.move(changes);
        // Undo and redo in this editor are drawing too.
        if (panel.active) live.glyphDrawn(document);
        this.refusal = '';
        refresh.request();
      }),
    );
    panel.onDidDispose(() => void subscriptions.dispose());
    this.hold(banksOf(this.glyphs).at(0) ?? []);
  }

  /** Turns to the glyph whose rows are at or after an offset. */
  show(offset: number): void {
    this.enqueue(() => this.turnTo(offset));
  }

  private get glyphs(): FoundGlyph[] {
    return glyphsBeingEdited(
      this.document,
      this.slots.flatMap(({ offset }) => offset ?? []),
    );
  }

  private enqueue(action: () => Promise<void>): void {
    this.queue = this.queue.then(action).catch(showFailure);
  }

  private async receive(message: GlyphViewMessage): Promise<void> {
    const found = this.resolve();
    switch (message.type) {
      case 'ready':
        this.strokes = 0;
        await this.sendSheet();
        this.send({ type: 'select', slot: this.selected });
        return;
      case 'draw':
        this.refusal = await this.draw(message.changes, found);
        this.strokes++;
        if (!this.refusal) this.live.glyphDrawn(this.document);
        break;
      case 'add':
        await this.add(message.glyphs);
        return;
      case 'showBank':
        await this.turnTo(banksOf(this.glyphs).at(message.bank)?.[0].start ?? 0);
        return;
      case 'setModule':
        this.module = message.module === null ? undefined : findModule(message.module);
        break;
      case 'reveal':
        await this.reveal(found.at(message.slot));
        return;
      case 'export':
        // The export is not awaited, so that strokes do not queue behind its dialog.
        void exportGlyphs(
          message.slots
            .flatMap((slot) => found.at(slot) ?? [])
            .map(({ name, rows }) => ({ name, rows: dotsOf(rows) })),
        );
        return;
    }
    await this.sendSheet();
  }

  /** Returns why the stroke was refused, or nothing. */
  private async draw(changes: SlotChange[], found: (FoundGlyph | undefined)[]): Promise<string> {
    const { document } = this;
    const language = languageOfDocument(document);
    const edits: TextChange[] = [];
    for (const { slot, before, rows } of changes) {
      const glyph = found.at(slot);
      if (!language || !glyph || !sameDots(glyph.rows, before) || rows.length !== before.length)
        return 'The text changed during that stroke, so it was not applied. Draw it again.';
      edits.push(...rewriteGlyph(document.getText(), language, glyph, rows));
    }
    return (await applyChanges(document, edits)) ? '' : READ_ONLY;
  }

  private async add(glyphs: GlyphSlot[]): Promise<void> {
    const { document } = this;
    const language = languageOfDocument(document);
    if (!canDeclareIn(language)) {
      this.refusal = 'A glyph cannot be added in this language. Copy one in the text, and draw on the copy.';
      await this.sendSheet();
      return;
    }
    const target = await targetOf(document, language);
    const last = this.resolve().findLast(Boolean);
    const plan = last ? planDeclarationAfter(target, glyphs, last) : planDeclaration(target, glyphs, 0);
    if (await applyChanges(document, plan.changes)) return this.turnTo(plan.offset);
    this.refusal = READ_ONLY;
    await this.sendSheet();
  }

  private async reveal(glyph: FoundGlyph | undefined): Promise<void> {
    if (!glyph) return;
    const viewColumn =
      vscode.window.visibleTextEditors.find(({ document }) => document === this.document)?.viewColumn ??
      vscode.ViewColumn.One;
    await vscode.window.showTextDocument(this.document, {
      viewColumn,
      selection: rangeIn(this.document, glyph),
    });
  }

  private async turnTo(offset: number): Promise<void> {
    const bank = banksOf(this.glyphs).find((glyphs) => glyphs.some(({ end }) => end >= offset));
    if (bank) this.hold(bank);
    this.selected = Math.max(0, bank?.findIndex(({ end }) => end >= offset) ?? 0);
    const glyph = bank?.at(this.selected);
    for (const editor of vscode.window.visibleTextEditors)
      if (glyph && editor.document === this.document) {
        // Revealing the rows themselves would scroll a long line sideways.
        const { start, end } = rangeIn(this.document, glyph);
        const lines = new vscode.Range(start.line, 0, end.line, 0);
        editor.revealRange(lines, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
    await this.sendSheet();
    this.send({ type: 'select', slot: this.selected });
  }

  private hold(bank: FoundGlyph[]): void {
    this.slots = bank.map((glyph) => new TrackedGlyph(glyph));
  }

  /** Finds each slot's glyph in the present text. A glyph keeps its slot, and new neighbours fill the free slots. */
  private resolve(): (FoundGlyph | undefined)[] {
    const glyphs = this.glyphs;
    const found = this.slots
      .map((slot) => slot.find(glyphs))
      .map((glyph, slot, all) => (all.indexOf(glyph) === slot ? glyph : undefined));
    const last = found.at(-1);
    if (found.length && !last) return found;
    const [grown = []] = banksOf(glyphs.slice(last ? glyphs.indexOf(last) : 0));
    const room = (grown.length && isTall(grown[0].rows) ? 4 : 8) - found.length;
    const newcomers = grown.filter((glyph) => !found.includes(glyph)).slice(0, Math.max(0, room));
    this.slots.push(...newcomers.map((glyph) => new TrackedGlyph(glyph)));
    return [...found, ...newcomers];
  }

  private async sendSheet(): Promise<void> {
    const { document } = this;
    const ownModule = isScript(document)
      ? (await this.scripts.contextOf(document))?.module
      : this.live.runOf(document.uri)?.player.session.display.module;
    const found = this.resolve();
    const first = found.find(Boolean);
    const banks = banksOf(this.glyphs);
    const tall = first !== undefined && isTall(first.rows);
    const lost = this.slots.filter((_, slot) => !found[slot]).map(({ name }) => name);
    const sheet = {
      file: baseName(document.uri.path),
      module: this.module ?? ownModule ?? findModule(DEFAULT_MODULE),
      tall,
      slots: Array.from({ length: tall ? 4 : 8 }, (_, slot) => {
        const glyph = found.at(slot);
        return glyph && isTall(glyph.rows) === tall ? { name: glyph.name, rows: dotsOf(glyph.rows) } : null;
      }),
      bank: Math.max(
        0,
        banks.findIndex((bank) => first && bank.includes(first)),
      ),
      banks: Math.max(1, banks.length),
      problem: lost.length
        ? `The text of ${lost.join(', ')} is gone or no longer reads as a glyph. Mend it or undo to go on drawing there.`
        : this.refusal,
      strokes: this.strokes,
    };
    this.send({ type: 'sheet', sheet });
  }

  private send(message: GlyphHostMessage): void {
    void this.panel.webview.postMessage(message);
  }
}
