// Watches a trial run for the size that the display's driver is given. The driver is the object that works the display.
import type { Board } from '../../board/board';
import { WiredBoard } from '../../board/wired-board';
import { sizeInParameters } from '../../setup/source/python-display';
import type { KnownCode } from './codes';
import type { PythonMachine } from './machine';
import { ADDRESS } from './vm-memory';

type DriverSizeFact = ReturnType<typeof sizeInParameters>;

const SET_UP_METHODS = new Set(['__init__', 'begin', 'init']);
/** A driver has begun its set-up by the end of this many strobes. */
const FIRST_STROBES = 32;

export class DriverSize {
  /** The key is an object's address. */
  private readonly sizes = new Map<number, DriverSizeFact>();
  /** The objects whose methods were running at the first strobes, innermost first. */
  private readonly drivers = new Set<number>();

  constructor(
    private readonly machine: PythonMachine,
    board: Board,
  ) {
    let strobes = 0;
    if (board instanceof WiredBoard)
      board.socket.display.strobeWatchers.push({
        strobed: () => {
          if (strobes++ < FIRST_STROBES) this.noteDrivers();
        },
      });
  }

  get size(): DriverSizeFact {
    return [...this.drivers].map((object) => this.sizes.get(object)).find(Boolean);
  }

  /** Is called at each line. At a method's first line, only its parameters have values. */
  atLine(code: KnownCode): void {
    if (!SET_UP_METHODS.has(code.name)) return;
    const { codeState } = this.machine.state;
    const { vmMemory } = this.machine.interpreter;
    if (vmMemory.instructionOf(codeState) !== code.starts[0]) return;
    const bound = this.localsOf(codeState).filter(({ object }) => object !== 0);
    const size = sizeInParameters(
      bound.slice(1).map(({ name, object }) => ({ name, value: vmMemory.integer(object) })),
    );
    if (size) this.sizes.set(bound[0].object, size);
  }

  private noteDrivers(): void {
    const { vmMemory } = this.machine.interpreter;
    for (let frame = vmMemory.word(ADDRESS.codeState); frame; frame = vmMemory.callerOf(frame)) {
      const self = this.localsOf(frame).at(0);
      if (self) this.drivers.add(self.object);
    }
  }

  /** Parameters come first, in their order. */
  private localsOf(codeState: number): { name: string; object: number }[] {
    const { codes, interpreter } = this.machine;
    const { vmMemory } = interpreter;
    return codes
      .localsOf(codes.of(codeState))
      .toSorted((a, b) => a.slot - b.slot)
      .map((local) => ({ name: local.name, object: vmMemory.word(vmMemory.placeOf(codeState, local)) }));
  }
}
