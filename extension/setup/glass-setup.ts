// Which module and ROM a program on a board is shown on.
import { GlassTrial } from './traffic/glass-trial';
import { romOfText } from './traffic/guess-rom';
import type { TrialProgram } from './traffic/probe';
import type { Wiring } from '../board/wiring';
import type { TimeSlicer } from '../common/time-slicer';
import { type Fact, factOf } from '../common/fact';
import type { Setup } from '../common/setup';
import { DEFAULT_MODULE, findModule, PLAIN_MODULES, TWO_CONTROLLER_MODULE } from '../display/catalogue';
import type { ProjectSettings } from '../project/settings';
import type { RunOptions } from './options';

const COMMONEST = '16x2';

export interface GlassClues {
  project: ProjectSettings;
  /** Asked once a trial has got past the program's set-up. */
  declaredSize(): Fact<{ columns: number; rows: number }> | undefined;
  /** Whether Cyrillic text may come after the first screen. */
  holdsCyrillic(): boolean;
}

export async function workOutGlass(
  options: RunOptions,
  program: TrialProgram,
  wiring: Wiring,
  clues: GlassClues,
  slicer: TimeSlicer,
): Promise<Pick<Setup, 'module' | 'rom'>> {
  const hasTwoEnables = wiring.pins.e2 !== undefined;
  const named =
    factOf(options.module, 'given') ??
    clues.project.module ??
    (options.asFirstRelease
      ? factOf(hasTwoEnables ? TWO_CONTROLLER_MODULE : DEFAULT_MODULE, 'assumed')
      : undefined);
  const namedRom =
    factOf(options.rom, 'given') ?? (options.module === undefined ? clues.project.rom : undefined);
  if (named) return { module: named, rom: namedRom ?? { ...named, value: findModule(named.value).rom } };

  const trial = new GlassTrial(program, wiring);
  await trial.runToFirstText(slicer);
  const declared = hasTwoEnables
    ? factOf('40x4', 'traffic', 'two enable lines')
    : moduleOfSize(clues.declaredSize());
  if (!declared || (!namedRom && clues.holdsCyrillic())) await trial.runToEnd(slicer);
  const { size } = trial.size;
  return {
    module: declared ?? factOf(size?.name, 'traffic', size?.because) ?? { value: COMMONEST, from: 'assumed' },
    rom: namedRom ?? romOfText(trial.rom.isCyrillic),
  };
}

/**
 * Most libraries take any size and use little of it, so working programs declare sizes that nobody makes, such as
 * 4x5. Those say nothing of the glass, and nor does 40x4 with one enable line.
 */
function moduleOfSize(size: Fact<{ columns: number; rows: number }> | undefined): Fact<string> | undefined {
  const name = size ? `${size.value.columns}x${size.value.rows}` : '';
  return size && PLAIN_MODULES.includes(name) && name !== '40x4' ? { ...size, value: name } : undefined;
}
