// What an AVR instruction reads and writes, as far as its own words say.
import type { Effect } from '../../machine/cpu';
import { isJmp, isRjmp } from './opcodes';
import { IO_START, SREG } from './registers';

/** RET, RETI, IJMP and EIJMP. */
const LEAVING = [0x9508, 0x9518, 0x9409, 0x9419];
/** The low four bits of LD through Z and X. Y is the frame pointer, so it reads locals. */
const POINTER_LOADS = [1, 2, 12, 13, 14];

export function effectAt(flash: Uint8Array, address: number, ramStart: number): Effect {
  const wordAt = (at: number) => flash[at] | (flash[at + 1] << 8);
  const [opcode, operand] = [wordAt(address), wordAt(address + 2)];
  if (isJmp(opcode) || isRjmp(opcode) || LEAVING.includes(opcode) || opcode === 0xffff)
    return { leaves: true };
  // LDS and STS.
  if ((opcode & 0xfe0f) === 0x9000) return operand < ramStart ? { readsOther: true } : { reads: operand };
  if ((opcode & 0xfe0f) === 0x9200) return operand < ramStart ? {} : { writes: operand };
  const isIn = (opcode & 0xf800) === 0xb000 && IO_START + (((opcode >> 5) & 0x30) | (opcode & 15)) !== SREG;
  const testsPort = (opcode & 0xfd00) === 0x9900;
  const isLoad =
    (opcode & 0xd208) === 0x8000 || ((opcode & 0xfe00) === 0x9000 && POINTER_LOADS.includes(opcode & 15));
  return { readsOther: isIn || testsPort || isLoad };
}
