// The calls that a stopped program is in, and which of them are a driver's.
import type { SourceLine } from '../../checks/origins';
import { type KnownCode, rowAt } from './codes';
import type { BoardFolder } from './folder';
import type { PythonMachine } from './machine';

export interface PythonCall {
  codeState: number;
  code: KnownCode;
  /** Nothing for a module that comes with MicroPython, or for text that was given to `exec`. */
  place?: SourceLine;
}

export class PythonCallStack {
  constructor(
    private readonly machine: PythonMachine,
    private readonly folder: BoardFolder,
  ) {}

  /** The innermost first, without the stand-ins. */
  calls(innermost = this.machine.state.codeState): PythonCall[] {
    const { codes, interpreter } = this.machine;
    const { vmMemory } = interpreter;
    const calls: PythonCall[] = [];
    for (let codeState = innermost; codeState; codeState = vmMemory.callerOf(codeState)) {
      const code = codes.of(codeState);
      if (code.isHidden) continue;
      const file = this.folder.files.get(code.file)?.path;
      const line = code.lines[rowAt(code, vmMemory.instructionOf(codeState))];
      calls.push({ codeState, code, place: file === undefined ? undefined : { file, line } });
    }
    return calls;
  }

  /**
   * How many of the calls are the driver's. That is all in lib/, the file that works the hardware, and the files of
   * the other methods of its object. The file that was started is always the user's.
   */
  driverDepth(calls: readonly PythonCall[]): number {
    const depth = calls.findIndex((call, index) => {
      const { file } = call.code;
      const inner = index > 0 ? calls[index - 1] : undefined;
      if (this.folder.entries.includes(file)) return true;
      if (!inner || !call.place || file.startsWith('/lib/') || file === inner.code.file) return false;
      const self = this.selfOf(call);
      return self === undefined || self !== this.selfOf(inner);
    });
    return depth < 0
      ? Math.max(
          0,
          calls.findLastIndex(({ place }) => place),
        )
      : depth;
  }

  private selfOf({ codeState, code }: PythonCall): number | undefined {
    const { codes, interpreter } = this.machine;
    const self = codes.localsOf(code).find(({ name }) => name === 'self');
    return self && interpreter.vmMemory.word(interpreter.vmMemory.placeOf(codeState, self));
  }
}
