// One instruction that the interpreter has left: it may reach a peripheral, return from an exception, or fault.
import type { CortexProcessor } from './processor';
import { type ThumbInstruction, AccessMode, ThumbOp, signExtend } from './instruction';
import { advanceIt, R } from './registers';
import type { AccessSize } from './system';

/** Peripherals see the time at which the instruction begins, when every alarm that was due has rung. */
export function execute(core: CortexProcessor, instruction: ThumbInstruction): void {
  const { r } = core;
  core.nextPc = r[R.pc] + instruction.size;
  core.nextIt = advanceIt(r[R.it]);
  switch (instruction.op) {
    case ThumbOp.ldr:
    case ThumbOp.load:
    case ThumbOp.loadPc:
    case ThumbOp.str:
    case ThumbOp.store:
      transferOne(core, instruction);
      break;
    case ThumbOp.ldm:
    case ThumbOp.stm:
      transferMany(core, instruction);
      break;
    case ThumbOp.bx:
      core.branchExchange(r[instruction.m] | instruction.k);
      break;
    case ThumbOp.blx: {
      const link = core.nextPc | 1;
      core.branchExchange(r[instruction.m]);
      r[R.lr] = link;
      break;
    }
    default:
      if (instruction.op === ThumbOp.float) core.useFloatingPoint();
      instruction.run(core, r);
  }
  r[R.pc] = core.nextPc;
  r[R.it] = core.nextIt;
  core.system.time.cycles += instruction.cycles;
}

function transferOne(core: CortexProcessor, { op, d, n, m, k, mode, isShifted }: ThumbInstruction): void {
  const { r } = core;
  const size = (1 << (mode & AccessMode.size)) as AccessSize;
  const indexed = (r[n] + (isShifted ? r[m] << k : r[m] | k)) | 0;
  const address = mode & AccessMode.after ? r[n] : indexed;
  const isStore = op === ThumbOp.str || op === ThumbOp.store;
  if (isStore) core.store(address, r[d], size);
  const value = isStore ? 0 : core.load(address, size);
  if (mode & AccessMode.writeBack) r[n] = indexed;
  if (op === ThumbOp.loadPc) core.branchExchange(value);
  else if (!isStore) r[d] = mode & AccessMode.signed ? signExtend(value, 8 * size) : value;
}

function transferMany(core: CortexProcessor, { op, d: count, n, k: list, mode }: ThumbInstruction): void {
  const { r } = core;
  const end = mode & AccessMode.after ? r[n] + 4 * count : r[n] - 4 * count;
  let address = Math.min(r[n], end);
  let target: number | undefined;
  if (op === ThumbOp.stm && n === (R.sp as number)) core.guardStack(address);
  for (let register = 0; register < 16; register++) {
    if (((list >> register) & 1) === 0) continue;
    if (op === ThumbOp.stm) core.storeAligned(address, r[register]);
    else if (register === 15) target = core.loadAligned(address);
    else r[register] = core.loadAligned(address);
    address += 4;
  }
  if (mode & AccessMode.writeBack) r[n] = end;
  if (target !== undefined) core.branchExchange(target);
}
