import { html } from 'lit';
import { customElement, property, query } from 'lit/decorators.js';
import { classMap } from 'lit/directives/class-map.js';
import type { Cell } from '../../extension/display/glass';
import { blinkPhaseNs } from '../../extension/display/timing';
import { dotOpacity } from '../../extension/picture/contrast';
import { cellRect, dotCentre, type PictureLayout, type Point } from '../../extension/picture/geometry';
import { dotLevels, type Shot } from '../../extension/picture/scene';
import { CellGrid } from '../cell-grid';
import { PanelElement } from '../panel-element';
import type { GlassPlace } from '../pointing';
import { readAloud } from '../status';
import { Crystal } from './crystal';
import { GlassPainter } from './glass-painter';

const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
/** Stands in for the blink when motion is unwanted: a pale block through which the character shows. */
const STEADY_BLINK = 0.35;

/** The module on a canvas, under a grid of see-through cells for the pointer, the keyboard and screen readers. */
@customElement('lcd-glass')
export class LcdGlass extends PanelElement {
  @property({ attribute: false }) shot!: Shot;
  /** The layout is in device pixels. */
  @property({ attribute: false }) layout!: PictureLayout;
  @property({ attribute: false }) contrastV: number | null = null;
  @property({ attribute: false }) smear = false;
  /** The phase of the blink in simulated time, 0 or 1, or null to go by the wall clock. */
  @property({ attribute: false }) runningBlink: number | null = null;
  @property({ attribute: false }) twin: GlassPlace | null = null;
  @property({ attribute: false }) isWatched?: (cell: Cell) => boolean;
  @query('canvas') private canvas!: HTMLCanvasElement;

  private readonly crystal = new Crystal();
  private painter?: GlassPainter;
  private nextFrame = 0;
  private nextBlink = 0;

  constructor() {
    super();
    new CellGrid(this, (cell) => {
      this.emit('lcd-point', cell && { column: Number(cell.dataset.column), row: Number(cell.dataset.row) });
    });
  }

  /** The canvas pixel in the middle of a dot. */
  dotCentre(column: number, row: number, dotX: number, dotY: number): Point {
    return dotCentre(this.layout, column, row, dotX, dotY);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    document.addEventListener('visibilitychange', this.paint);
    reducedMotion.addEventListener('change', this.paint);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    document.removeEventListener('visibilitychange', this.paint);
    reducedMotion.removeEventListener('change', this.paint);
    this.cancelRepaints();
  }

  protected override render() {
    const { module, glass } = this.shot;
    return html`
      <canvas role="img" aria-label="${module.name} display. ${readAloud(glass)}"></canvas>
      <div role="grid" aria-label="Cells of the glass" aria-readonly="true">
        ${glass.text.map(
          (text, row) => html`
            <div role="row">
              ${Array.from(text, (character, column) => this.renderCell(character, column, row))}
            </div>
          `,
        )}
      </div>
    `;
  }

  protected override updated(): void {
    const { layout, painter } = this;
    const { module } = this.shot;
    if (painter?.module !== module || painter.layout !== layout) {
      this.painter = new GlassPainter(this.canvas, module, layout);
      this.placeCells();
    }
    this.paint();
  }

  private renderCell(character: string, column: number, row: number) {
    const { cursor, cells } = this.shot.glass;
    const watched = this.isWatched?.(cells[row][column]) ?? false;
    const isHere = (place: GlassPlace | null) => place?.column === column && place.row === row;
    return html`<div
      role="gridcell"
      tabindex="-1"
      class=${classMap({ twin: isHere(this.twin), watched })}
      data-column=${column}
      data-row=${row}
      aria-label="${character.trim() || 'blank'}${isHere(cursor) ? ', cursor' : ''}${watched ? ', breakpoint' : ''}"
    ></div>`;
  }

  /** Through the CSS object model, because the content policy forbids style attributes. */
  private placeCells(): void {
    const { outline, grid } = this.layout;
    const cell = cellRect(this.layout, 0, 0);
    const [pitchX, pitchY] = grid.cellPitch;
    const lengths = {
      width: outline.width,
      height: outline.height,
      left: cell.x - (pitchX - cell.width) / 2,
      top: cell.y - (pitchY - cell.height) / 2,
      'cell-width': pitchX,
      'cell-height': pitchY,
    };
    for (const [name, pixels] of Object.entries(lengths))
      this.style.setProperty(`--${name}`, `${pixels / devicePixelRatio}px`);
  }

  private readonly paint = (): void => {
    this.cancelRepaints();
    if (!this.painter || document.hidden) return;
    const { module, glass, backlight } = this.shot;
    const nowMs = performance.now();
    const phaseMs = blinkPhaseNs(module.oscillatorKHz) / 1e6;
    const blink = this.runningBlink ?? Math.floor(nowMs / phaseMs) % 2;
    const still = reducedMotion.matches;
    const drive = dotLevels(glass, still ? STEADY_BLINK : blink);
    const turning =
      this.smear && !still ? this.crystal.follow(drive, nowMs) : this.crystal.jumpTo(drive, nowMs);
    this.painter.paint(this.crystal.levels, dotOpacity(module, this.contrastV ?? undefined), backlight);

    if (turning) this.nextFrame = requestAnimationFrame(this.paint);
    else if (!still && this.runningBlink === null && glass.cells.flat().some((cell) => cell.blinkDots))
      this.nextBlink = setTimeout(this.paint, Math.ceil(phaseMs - (nowMs % phaseMs)));
  };

  private cancelRepaints(): void {
    cancelAnimationFrame(this.nextFrame);
    clearTimeout(this.nextBlink);
  }
}
