// Which bits of a port a program looks at. An instruction reads all sixteen, so the few after it are followed on a
// copy of the registers, up to the mask that picks the pin.
import { type ThumbInstruction, AccessMode, ThumbOp, Shift } from '../instruction';
import type { CortexProcessor } from '../processor';
import { R } from '../registers';

const MOST_INSTRUCTIONS = 12;
const ALL_PINS = 0xffff;
/** By condition, for those that look at one bit of a shifted value: CS and CC, MI and PL. */
const [CARRY, SIGN] = [1, 2];

/** A number, or the port's `bits` moved `left`. */
type TrackedValue = number | { bits: number; left: number };

const shifted = (value: TrackedValue, left: number): TrackedValue => {
  const move = (word: number, by: number) => (by >= 0 ? word << by : word >>> -by);
  if (typeof value === 'number') return move(value, left);
  const total = value.left + left;
  return { bits: value.bits & move(-1, -total), left: total };
};
const within = ({ bits, left }: Exclude<TrackedValue, number>, mask: number) =>
  bits & (left >= 0 ? mask >>> left : mask << -left);

/** To be called while an instruction reads IDR. */
export function testedBits({ r, program, system }: CortexProcessor): number {
  const values = new Map<number, TrackedValue>();
  const stored = new Map<number, TrackedValue>();
  const valueOf = (register: number) => values.get(register) ?? r[register];
  const at = (address: number) =>
    (program.holds(address) ? program.instructions[(address - program.start) >> 1] : undefined) ??
    program.read(address);
  const load = (address: number, size: number) => {
    const offset = system.memory.offsetOf(address >>> 0, size);
    return stored.get(address) ?? (offset < 0 ? 0 : system.memory.read(offset, size));
  };
  const distanceOf = ({ k }: ThumbInstruction) => {
    const amount = k & Shift.byRegister ? Number(valueOf(k & 15)) & 31 : k & 31;
    return k & Shift.type ? -amount : amount;
  };

  let pc = r[R.pc];
  let live = { bits: ALL_PINS, left: 0 };
  let step = at(pc);
  if (step) values.set(step.d, live);
  for (let count = 0; step && count < MOST_INSTRUCTIONS; count++) {
    step = at((pc += step.size));
    if (!step) break;
    const { op, d, m, k, mode, isShifted } = step;
    const first = valueOf(step.n);
    const second =
      m === (R.zero as number) ? k : isShifted ? shifted(valueOf(m), distanceOf(step)) : valueOf(m);
    const [port, other] = typeof first === 'number' ? [second, first] : [first, second];
    let result: TrackedValue;
    if (op === ThumbOp.b || op === ThumbOp.it) {
      const condition = (op === ThumbOp.b ? mode : k >> 4) >> 1;
      if (condition === SIGN) return within(live, 1 << 31);
      return condition === CARRY ? 1 << (live.left > 0 ? 32 - live.left : -live.left - 1) : live.bits;
    } else if (op === ThumbOp.ubfx || op === ThumbOp.sbfx) result = shifted(shifted(first, mode), -k);
    else if (typeof port !== 'number' && typeof other === 'number') {
      if (op === ThumbOp.and || op === ThumbOp.bic)
        return within(port, op === ThumbOp.bic && port === first ? ~other : other);
      if (![ThumbOp.orr, ThumbOp.orn, ThumbOp.eor, ThumbOp.add].includes(op)) break;
      result = port;
    } else if (typeof first !== 'number' || typeof second !== 'number') break;
    else if (op === ThumbOp.ldr || op === ThumbOp.load)
      result = load(first + second, op === ThumbOp.ldr ? 4 : 1 << (mode & AccessMode.size));
    else if (op === ThumbOp.str || op === ThumbOp.store) {
      stored.set(first + second, valueOf(d));
      continue;
    } else if (op === ThumbOp.orr || op === ThumbOp.add)
      result = op === ThumbOp.orr ? first | second : first + second;
    else break;
    values.set(d, result);
    if (typeof result !== 'number') live = result;
  }
  return live.bits;
}
