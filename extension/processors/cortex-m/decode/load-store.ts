// A5.3.5 to A5.3.10: the 32-bit loads and stores.
import {
  bits,
  type ThumbInstruction,
  jump,
  literalBase,
  AccessMode,
  multiple,
  nop,
  other,
  shiftedBy,
  transfer,
  undefinedInstruction,
} from '../instruction';
import { R } from '../registers';
import type { AccessSize } from '../system';

/** A5.3.5. */
export function loadStoreMultiple(code: number): ThumbInstruction {
  const op = bits(code, 24, 23);
  if (op === 0 || op === 3) return undefinedInstruction();
  const mode = (op === 1 ? AccessMode.after : 0) | (bits(code, 21) ? AccessMode.writeBack : 0);
  return multiple(bits(code, 20) === 1, bits(code, 19, 16), code & 0xffff, mode);
}

/** A5.3.7 to A5.3.10. */
export function loadStoreSingle(code: number, address: number): ThumbInstruction {
  const [n, d, size, isLoad] = [
    bits(code, 19, 16),
    bits(code, 15, 12),
    bits(code, 22, 21),
    bits(code, 20) === 1,
  ];
  const isSigned = bits(code, 24) === 1;
  if (size === 3 || (isSigned && (size === 2 || !isLoad)) || (n === 15 && !isLoad))
    return undefinedInstruction();
  // PLD and PLI
  if (isLoad && d === 15 && size < 2) return nop();
  const mode = size | (isSigned ? AccessMode.signed : 0);
  const [imm12, imm8] = [code & 0xfff, code & 0xff];
  if (n === 15)
    return transfer(true, mode, { d, k: literalBase(address) + (bits(code, 23) ? imm12 : -imm12) });
  if (bits(code, 23)) return transfer(isLoad, mode, { d, n, k: imm12 });
  if (bits(code, 11, 6) === 0)
    return transfer(isLoad, mode, { d, n, m: code & 15, ...shiftedBy(0, bits(code, 5, 4)) });
  const [isIndexed, adds, writesBack] = [bits(code, 10), bits(code, 9), bits(code, 8)];
  if (!bits(code, 11) || !(isIndexed || writesBack)) return undefinedInstruction();
  const indexing = (writesBack ? AccessMode.writeBack : 0) | (isIndexed ? 0 : AccessMode.after);
  return transfer(isLoad, mode | indexing, { d, n, k: adds ? imm8 : -imm8 });
}

/** A5.3.6. */
export function dualExclusiveOrTable(code: number, address: number): ThumbInstruction {
  if (bits(code, 24) || bits(code, 21)) return dual(code, address);
  const [n, m, op3, isLoad] = [bits(code, 19, 16), code & 15, bits(code, 7, 4), bits(code, 20)];
  if (!bits(code, 23)) return exclusive(code, 4, 4 * (code & 0xff), bits(code, 11, 8));
  if (op3 === 4 || op3 === 5) return exclusive(code, op3 === 4 ? 1 : 2, 0, m);
  if (!isLoad || op3 > 1) return undefinedInstruction();
  // TBB and TBH
  const size = op3 ? 2 : 1;
  return jump(
    (core, r) => address + 4 + 2 * core.load((n === 15 ? address + 4 : r[n]) + size * r[m], size),
    2,
  );
}

/** LDRD and STRD. */
function dual(code: number, address: number): ThumbInstruction {
  const [n, t, t2] = [bits(code, 19, 16), bits(code, 15, 12), bits(code, 11, 8)];
  const [isIndexed, writesBack, isLoad] = [bits(code, 24), bits(code, 21), bits(code, 20)];
  const offset = 4 * (code & 0xff) * (bits(code, 23) ? 1 : -1);
  return other((core, r) => {
    const base = n === 15 ? literalBase(address) : r[n];
    const at = isIndexed ? base + offset : base;
    if (isLoad) {
      const first = core.loadAligned(at);
      r[t2] = core.loadAligned(at + 4);
      r[t] = first;
    } else {
      core.storeAligned(at, r[t]);
      core.storeAligned(at + 4, r[t2]);
    }
    if (writesBack) r[n] = base + offset;
  }, 3);
}

/** LDREX and STREX. As on these cores, the monitor does not compare addresses. */
function exclusive(code: number, size: AccessSize, offset: number, status: number): ThumbInstruction {
  const [n, t, isLoad] = [bits(code, 19, 16), bits(code, 15, 12), bits(code, 20)];
  return other((core, r) => {
    if (isLoad) r[t] = core.loadAligned(r[n] + offset, size);
    else {
      if (r[R.exclusive]) core.storeAligned(r[n] + offset, r[t], size);
      r[status] = r[R.exclusive] ^ 1;
    }
    r[R.exclusive] = isLoad;
  }, 2);
}
