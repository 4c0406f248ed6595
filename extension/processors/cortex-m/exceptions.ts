// B1.5.5 to B1.5.8: reset, and going into and out of a handler.
// Floating-point registers are stacked at once. A program cannot tell that from the lazy stacking of a real core.
import { BFAR, CFSR, HFSR, SCR, ScrBit, VTOR } from './control-registers';
import type { CortexCore } from './core';
import { Exception, Fault, FAULTS } from './fault';
import { EXCEPTION_COUNT, Status } from './nvic';
import { ControlBit, R, setXpsr, xpsrOf } from './registers';

const ENTRY_CYCLES = 12;
const RETURN_CYCLES = 10;
const FORCED = 1 << 30;
/** A handler that returns comes back to the same fault for ever. */
const MAX_FAULTS = 1000;

/** The bits of EXC_RETURN. */
export const enum Return {
  processStack = 4,
  thread = 8,
  basicFrame = 16,
}

/** The registers of a frame, in order. xPSR follows them. */
export const STACKED = [0, 1, 2, 3, 12, R.lr, R.pc];
const [XPSR_WORD, FLOAT_WORD, FLOAT_COUNT] = [7, 8, 16];
/** Set in the stacked xPSR if a word was left out to align the frame. */
const PADDED = 1 << 9;

const frameBytes = (hasFloat: boolean) => (hasFloat ? 0x68 : 0x20);

/** How far SP moves when the frame with this xPSR is taken off. */
export const bytesPopped = (excReturn: number, xpsr: number): number =>
  frameBytes(!(excReturn & Return.basicFrame)) + (xpsr & PADDED ? 4 : 0);

export class Exceptions {
  private readonly faults: { count: number };

  constructor(private readonly core: CortexCore) {
    this.faults = core.system.keep({ count: 0 });
  }

  vectorOf(exception: number): number {
    const { system } = this.core;
    return system.read((system.word(VTOR) & ~0x7f) + 4 * exception, 4) ?? 0;
  }

  takeReset(): void {
    const { r } = this.core;
    r.fill(0);
    r[R.sp] = this.vectorOf(0) & ~3;
    r[R.lr] = -1;
    r[R.pc] = this.codeAddress(this.vectorOf(Exception.reset));
  }

  /** Between instructions: wakes the processor, and takes the exception that is next if it may. */
  takePending(): void {
    const { nvic, state } = this.core;
    const { next } = nvic.state;
    if (!nvic.preempts(next, false)) return;
    state.asleep = false;
    if (nvic.preempts(next)) this.enter(next);
  }

  /** B1.5.14. One that not even HardFault can take locks the processor up. */
  fault({ kind, address }: Fault): void {
    const { core } = this;
    const { nvic, system } = core;
    const { exception, status } = FAULTS[kind];
    const isTaken = nvic.has(exception, Status.enabled) && nvic.preempts(exception);
    core.watcher?.faulted({ kind, address });
    system.setWord(CFSR, system.word(CFSR) | status);
    if (kind === 'read' || kind === 'write') system.setWord(BFAR, address);
    if (!isTaken) system.setWord(HFSR, system.word(HFSR) | FORCED);
    system.time.cycles++;
    const isEndless = ++this.faults.count >= MAX_FAULTS;
    if (isEndless || kind === 'stack' || !nvic.preempts(Exception.hardFault)) core.halt();
    else this.enter(isTaken ? exception : Exception.hardFault);
  }

  /** ExceptionReturn and PopStack. */
  leave(excReturn: number): void {
    const { core } = this;
    const { r, nvic, system, words } = core;
    const [toThread, toProcess] = [excReturn & Return.thread, excReturn & Return.processStack];
    const isLegal = (excReturn | 0x1c) === -3 && (toThread ? nvic.state.activeCount === 1 : !toProcess);
    if (!isLegal) throw new Fault('return', excReturn >>> 0);
    const hasFloat = !(excReturn & Return.basicFrame);
    const sp = r[core.stackRegister(toProcess !== 0)];
    const frame = this.frameAt(sp, hasFloat);
    if (frame < 0) throw new Fault('stack', sp >>> 0);
    const [xpsr, returning] = [words[frame + XPSR_WORD], r[R.ipsr]];
    if ((xpsr & 0x1ff) >= EXCEPTION_COUNT) throw new Fault('return', excReturn >>> 0);

    const others = r[R.control] & ControlBit.unprivileged;
    core.setControl(
      others | (toProcess ? ControlBit.processStack : 0) | (hasFloat ? ControlBit.floatActive : 0),
    );
    for (let word = 0; word < STACKED.length; word++) r[STACKED[word]] = words[frame + word];
    if (hasFloat) {
      for (let s = 0; s < FLOAT_COUNT; s++) r[R.s0 + s] = words[frame + FLOAT_WORD + s];
      r[R.fpscr] = words[frame + FLOAT_WORD + FLOAT_COUNT];
    }
    r[R.sp] = sp + bytesPopped(excReturn, xpsr);
    setXpsr(r, xpsr);
    core.nextPc = r[R.pc] & ~1;
    core.nextIt = r[R.it];
    if (returning !== (Exception.nmi as number)) r[R.faultmask] = 0;
    r[R.exclusive] = 0;
    core.state.hasEvent = true;
    nvic.set(returning, Status.active, false);
    system.time.cycles += RETURN_CYCLES;
    if (toThread && system.word(SCR) & ScrBit.sleepOnExit) core.sleep();
  }

  /** PushStack and ExceptionTaken. */
  private enter(exception: number): void {
    const { core } = this;
    const { r, nvic, system, words } = core;
    const control = r[R.control];
    const hasFloat = (control & ControlBit.floatActive) !== 0;
    const sp = (r[R.sp] - frameBytes(hasFloat)) & ~7;
    const frame = this.frameAt(sp, hasFloat);
    if (frame < 0) {
      this.fault(new Fault('stack', sp >>> 0));
      return;
    }
    core.guardStack(sp);
    for (let word = 0; word < STACKED.length; word++) words[frame + word] = r[STACKED[word]];
    words[frame + XPSR_WORD] = xpsrOf(r) | (r[R.sp] & 4 ? PADDED : 0);
    if (hasFloat) {
      for (let s = 0; s < FLOAT_COUNT; s++) words[frame + FLOAT_WORD + s] = r[R.s0 + s];
      words[frame + FLOAT_WORD + FLOAT_COUNT] = r[R.fpscr];
    }
    r[R.sp] = sp;
    const stack = control & ControlBit.processStack ? Return.processStack : 0;
    r[R.lr] = 0xffffffe1 | (hasFloat ? 0 : Return.basicFrame) | (r[R.ipsr] ? 0 : Return.thread) | stack;
    core.setControl(control & ControlBit.unprivileged);
    r[R.ipsr] = exception;
    r[R.it] = r[R.exclusive] = 0;
    const vector = this.vectorOf(exception);
    r[R.pc] = this.codeAddress(vector);
    nvic.set(exception, Status.active, true);
    nvic.set(exception, Status.pending, false);
    system.time.cycles += ENTRY_CYCLES;
    core.state.lastInterruptCycles = system.cycles;
    if (!(vector & 1)) this.fault(new Fault('state', vector));
  }

  /** Code that is reached through the mirror at address 0 runs at its own address. */
  private codeAddress(vector: number): number {
    const { flashStart, flashSize } = this.core;
    return (vector & ~1) + (vector < flashSize ? flashStart : 0);
  }

  /** Its index among the words of memory, or -1 if it is not in RAM. */
  private frameAt(sp: number, hasFloat: boolean): number {
    const { memory } = this.core.system;
    const offset = memory.offsetOf(sp, frameBytes(hasFloat));
    return offset < 0 || offset >= memory.flashOffset ? -1 : offset >> 2;
  }
}
