// What an instruction does, as far as can be told without running it.
import type { Effect, Flow } from '../../machine/cpu';
import { ALWAYS, type ThumbInstruction, ThumbOp } from './instruction';
import type { DecodedProgram } from './program';
import { R } from './registers';

const FRAME_POINTER = 7;
/** A compiler loads a variable's address shortly before it uses it. */
const LOOK_BACK_BYTES = 12;

const isBranch = (op: ThumbOp) =>
  op === ThumbOp.b || op === ThumbOp.bl || op === ThumbOp.cbz || op === ThumbOp.cbnz;

export function flowAt(program: DecodedProgram, address: number): Flow {
  const found = program.read(address);
  if (!found) return { size: 2, isCall: false, isSetUp: false };
  const { op, size, n, k, isShifted } = found;
  return {
    size,
    target: isBranch(op) ? k : undefined,
    isCall: op === ThumbOp.bl || op === ThumbOp.blx,
    // MOV, and the load of a constant.
    isSetUp: (op === ThumbOp.orr || op === ThumbOp.ldr) && n === (R.zero as number) && !isShifted,
  };
}

export function effectAt(program: DecodedProgram, address: number): Effect {
  const found = program.read(address);
  if (!found) return { leaves: true };
  const { op, n, k, mode } = found;
  if (op === ThumbOp.ldr || op === ThumbOp.load || op === ThumbOp.str || op === ThumbOp.store) {
    if ([R.zero, R.sp, FRAME_POINTER].includes(n)) return {};
    const variable = variableOf(program, address, found);
    if (op === ThumbOp.str || op === ThumbOp.store) return { writes: variable };
    return variable === undefined ? { readsOther: true } : { reads: variable };
  }
  const returns = op === ThumbOp.bx || op === ThumbOp.loadPc || (op === ThumbOp.ldm && k >> R.pc === 1);
  const leaves = found.leaves || returns || (op === ThumbOp.b && mode === ALWAYS);
  return { leaves, readsOther: op === ThumbOp.blx || (op === ThumbOp.ldm && n !== (R.sp as number)) };
}

/** The address in RAM that a load or store reaches, if its base has just come from a pool of constants. */
function variableOf(
  program: DecodedProgram,
  address: number,
  { n, m, k }: ThumbInstruction,
): number | undefined {
  if (m !== (R.zero as number)) return undefined;
  for (let at = address - 2; at >= address - LOOK_BACK_BYTES; at -= 2) {
    const earlier = program.read(at);
    if (earlier?.d !== n || [ThumbOp.str, ThumbOp.store, ThumbOp.stm, ThumbOp.ldm].includes(earlier.op))
      continue;
    const base = program.literalOf(earlier);
    return base !== undefined && base >>> 28 === 2 ? base + k : undefined;
  }
  return undefined;
}
