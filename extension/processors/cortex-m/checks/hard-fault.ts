import { hex } from '../../../common/format';
import { namesOf, type ProcessorCheck, type ContextWith } from '../../../machine/checks/context';
import type { Interrupts, FaultKind, ProcessorFault } from '../../../machine/cpu';
import type { CortexCore } from '../core';
import { Exception } from '../fault';
import { R } from '../registers';

const BAD_POINTER = 'Look for a pointer that was never set, or an index far past the end of its array.';
const BAD_JUMP = 'Look for a function pointer that is null, or a write past the end of a local array.';
const BAD_STACK = "Look for a stack that has overflowed, a task's too.";
const HANGS = 'The program hangs, and the glass stays as it is.';

const CAUSES: Record<FaultKind, (address: string) => [cause: string, cure: string]> = {
  read: (address) => [`reads ${address}, where there is no memory`, BAD_POINTER],
  write: (address) => [`writes to ${address}, where nothing can be written`, BAD_POINTER],
  unaligned: (address) => [
    `uses ${address}, which is not aligned for a value of that size`,
    'Copy the bytes with memcpy() in place of casting the pointer.',
  ],
  stack: (address) => [`has its stack at ${address}, outside RAM`, BAD_STACK],
  fetch: (address) => [`jumps to ${address}, where there is no memory`, BAD_JUMP],
  state: (address) => [`jumps to ${address}, which is not the address of a function`, BAD_JUMP],
  return: () => ['returns from a handler to a state that cannot be', BAD_STACK],
  undefined: () => [
    'meets an instruction that this processor does not have',
    'A compiler puts one where a null pointer is certain to be used. If not that, check -mcpu.',
  ],
  coprocessor: () => [
    'uses the floating-point unit, which is off or which this chip does not have',
    'Switch it on first with SCB->CPACR |= 0xF << 20, or build with -mfloat-abi=soft.',
  ],
  divide: () => ['divides by zero, with DIV_0_TRP set', 'Test the divisor first.'],
  breakpoint: () => ['runs a BKPT instruction, which needs a debug probe', 'Take it out.'],
  call: () => ['makes a supervisor call while interrupts are off', 'Start the scheduler with interrupts on.'],
};

const isExternalMemory = (address: number) =>
  address >= 0x60000000 && address < 0xe0000000 && (address & 0x0ff00000) === 0;

/** `hard-fault`, and the `stuck-in-interrupt` of an interrupt that has no handler. */
export class FaultCheck implements ProcessorCheck {
  readonly state = { hasReported: false };

  constructor(
    private readonly context: ContextWith<Interrupts>,
    private readonly core: CortexCore,
  ) {}

  faulted({ kind, address }: ProcessorFault): void {
    const { context, state } = this;
    if (state.hasReported) return;
    state.hasReported = true;
    const { calls } = context;
    const name = namesOf(calls).at(0);
    const [cause, cure] = CAUSES[kind](hex(address, 8));
    const doubt = isExternalMemory(address) ? ' If your board has a memory there, it is not simulated.' : '';
    context.report({
      rule: 'hard-fault',
      at: context.here(calls),
      message: () =>
        `${name ? `${name}()` : `The code at ${hex(calls[0].address, 8)}`} ${cause}, and that is a HardFault. ` +
        `The program goes no further, and the glass stays as it is. ${cure}${doubt}`,
    });
  }

  tick(): void {
    const { context, state, core } = this;
    const { cpu } = context;
    const vector = core.r[R.ipsr];
    if (state.hasReported || vector < (Exception.svCall as number) || cpu.handlerAt(vector) !== undefined)
      return;
    state.hasReported = true;
    const handler = cpu.handlerName(vector);
    context.report({
      rule: 'stuck-in-interrupt',
      at: context.here(),
      message: () =>
        `An interrupt that is enabled has come, and ${handler} is missing, so the start-up file's endless loop runs in its place. ${HANGS} ` +
        'Write that handler with the name that the start-up file has for it (extern "C" in C++), or leave the interrupt off.',
    });
  }
}
