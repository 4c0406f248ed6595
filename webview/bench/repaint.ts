// The browser's half of test/bench/repaint.bench.ts. It is no part of the panel's bundle.
import { findModule } from '../../extension/display/catalogue';
import { SHORT_CELL_ROWS } from '../../extension/display/cell-size';
import { DDRAM_SIZE, powerOn } from '../../extension/display/controller';
import { type Glass, layOutGlass } from '../../extension/display/glass';
import { cssColour, mix } from '../../extension/picture/colour';
import { dotOpacity } from '../../extension/picture/contrast';
import {
  DOT_COLUMNS,
  dotRect,
  isDotLit,
  type PictureLayout,
  layOutModule,
  pixelGrid,
} from '../../extension/picture/geometry';
import { paletteOf } from '../../extension/picture/palette';
import { dotLevels } from '../../extension/picture/scene';
import { GlassPainter } from '../glass/glass-painter';

const WARM_UP_FRAMES = 40;
const FRAMES = 200;

const module = findModule('WH4004A-YGH-CT');

/** Two screens that differ in every dot, which is the most that a repaint can have to do. */
const SCREENS = [0b10101, 0b01010].map((row) => {
  const chip = { ...powerOn(0), twoLines: true, displayOn: true, ddram: new Uint8Array(DDRAM_SIZE) };
  chip.cgram.fill(row);
  return [chip, chip];
});

export function measure(dotPitchPx: number) {
  const layout = layOutModule(
    module,
    SHORT_CELL_ROWS,
    pixelGrid(module, SHORT_CELL_ROWS, dotPitchPx),
    'board',
  );
  const { width, height } = layout.outline;
  const panelMs = medianMs(layout, ({ canvas }) => {
    const painter = new GlassPainter(canvas, module, layout);
    return (glass) => {
      painter.paint(dotLevels(glass), dotOpacity(module), true);
    };
  });
  const naiveMs = medianMs(layout, (context) => (glass) => {
    paintNaively(context, layout, glass);
  });
  return { width, height, panelMs, naiveMs };
}

function medianMs(
  layout: PictureLayout,
  prepare: (context: CanvasRenderingContext2D) => (glass: Glass) => void,
): number {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.width = layout.outline.width;
  canvas.height = layout.outline.height;
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser has no 2D canvas.');
  const paint = prepare(context);
  const times = Array.from({ length: WARM_UP_FRAMES + FRAMES }, (_, frame) => {
    const startMs = performance.now();
    paint(layOutGlass(module, SCREENS[frame % 2]));
    // Reading a pixel makes the canvas finish what it has queued.
    context.getImageData(layout.activeArea.x, layout.activeArea.y, 1, 1);
    return performance.now() - startMs;
  });
  canvas.remove();
  return times.slice(WARM_UP_FRAMES).sort((a, b) => a - b)[FRAMES / 2];
}

function paintNaively(context: CanvasRenderingContext2D, layout: PictureLayout, { cells }: Glass): void {
  const { glass, ink } = paletteOf(module.look, true);
  const opacity = dotOpacity(module);
  const [lit, unlit] = [opacity.lit, opacity.unlit].map((amount) => cssColour(mix(glass, ink, amount)));
  const { viewArea } = layout;
  context.fillStyle = cssColour(glass);
  context.fillRect(viewArea.x, viewArea.y, viewArea.width, viewArea.height);
  cells.flat().forEach(({ dots }, cell) => {
    dots.forEach((bits, dotY) => {
      for (let dotX = 0; dotX < DOT_COLUMNS; dotX++) {
        const dot = dotRect(layout, cell % module.columns, Math.floor(cell / module.columns), dotX, dotY);
        context.fillStyle = isDotLit(bits, dotX) ? lit : unlit;
        context.fillRect(dot.x, dot.y, dot.width, dot.height);
      }
    });
  });
}
