import { NO_ORIGIN, type SourceLine } from '../../checks/origins';
import { hex } from '../../common/format';
import { baseName, pathKey } from '../../common/paths';
import {
  copyState,
  ScriptInterpreter,
  type InterpreterOptions,
  type ScriptVariables,
} from '../../script/interpreter';
import type { ScriptProgram } from '../../script/program';
import { forEachStatementInFile } from '../../script/syntax';
import type { Container } from '../../script/values';
import { formatValue } from '../../session/inspect';
import type { Move } from '../../session/moves';
import { type Restore, saveFlat } from '../../common/snapshot';
import type { ConsoleSetting, Frame, Scope, Source } from '../../session/source';

const BOUNDARIES = { before: 'line', during: 'transfer', after: 'none' } as const;

export class ScriptSource implements Source {
  readonly checkpointSpacing = 2048;
  readonly advancesPerMs = 32;
  position = 0;
  private readonly interpreter: ScriptInterpreter;

  constructor(
    private readonly program: ScriptProgram,
    private readonly surroundings: InterpreterOptions,
    outerNames?: Container,
  ) {
    const [{ body, file }] = program.files;
    this.interpreter = new ScriptInterpreter(
      program,
      { body, name: baseName(file) },
      surroundings,
      outerNames,
    );
  }

  get ended(): boolean {
    return this.interpreter.state.blocks.length === 0;
  }

  get boundary(): Source['boundary'] {
    return this.ended ? 'none' : BOUNDARIES[this.interpreter.state.phase];
  }

  get origin(): number {
    const { statement } = this.interpreter;
    return statement ? this.interpreter.originOf(statement) : NO_ORIGIN;
  }

  private get depth(): number {
    return this.interpreter.state.blocks.at(-1)?.depth ?? 0;
  }

  advance(): void {
    this.interpreter.step();
    this.position++;
  }

  beginStep(move: Move): () => boolean {
    const deepest = move === 'in' ? Infinity : this.depth - Number(move === 'out');
    return () => this.depth <= deepest;
  }

  save(): Restore {
    const { position } = this;
    // The Debug Console can replace the program's glyphs and procedures.
    const names = { ...this.program };
    const state = copyState(this.interpreter.state);
    const restoreHost = saveFlat([this.surroundings.host.state]);
    return () => {
      this.position = position;
      Object.assign(this.program, names);
      this.interpreter.state = copyState(state);
      restoreHost();
    };
  }

  bindLine(path: string, line: number): SourceLine | undefined {
    const script = this.program.files.find(({ file }) => pathKey(file) === pathKey(path));
    if (!script) return undefined;
    let nearest = Infinity;
    forEachStatementInFile(script, ({ at }) => {
      if (at.line >= line) nearest = Math.min(nearest, at.line);
    });
    return nearest === Infinity ? undefined : { file: script.file, line: nearest };
  }

  frames(): Frame[] {
    const { blocks, phase, sent, transfers } = this.interpreter.state;
    const frames: Frame[] = this.frameBlocks().map(({ name, innermost }) => ({
      name,
      place: blocks[innermost].body[blocks[innermost].index].at,
    }));
    // The line does not change from one transfer to the next, so the frame's name shows the progress.
    if (frames.length && phase === 'during' && sent < transfers.length) {
      frames[0].name += ` · ${sent} of ${transfers.length} sent, next ${hex(transfers[sent].value)}`;
    }
    return frames;
  }

  scopes(frame: number): Scope[] {
    const { globals, locals } = this.consoleSetting(frame);
    const scope = (name: string, variables: ScriptVariables): Scope => ({
      name,
      items: () =>
        Array.from(variables, ([variable, value]) => {
          const hidden = variables === globals && locals?.has(variable);
          return {
            name: variable,
            value: formatValue(value),
            expression: hidden ? undefined : variable,
            editable: !hidden,
          };
        }),
    });
    return [...(locals ? [scope('Locals', locals)] : []), scope('Globals', globals)];
  }

  names(frame: number): Container {
    return this.interpreter.namesAt(() => this.blockOf(frame));
  }

  consoleSetting(frame: number): ConsoleSetting {
    const { program, interpreter } = this;
    return {
      program,
      host: this.surroundings.host,
      globals: interpreter.state.globals,
      locals: interpreter.localsAt(this.blockOf(frame)),
    };
  }

  private blockOf(frame: number): number {
    return frame === 0
      ? this.interpreter.state.blocks.length - 1
      : (this.frameBlocks().at(frame)?.innermost ?? -1);
  }

  private frameBlocks(): { name: string; innermost: number }[] {
    const frames: { name: string; innermost: number }[] = [];
    this.interpreter.state.blocks.forEach(({ frameName }, index) => {
      if (frameName === undefined) frames[frames.length - 1].innermost = index;
      else frames.push({ name: frameName, innermost: index });
    });
    return frames.reverse();
  }
}
