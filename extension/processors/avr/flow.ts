// As much of the AVR instruction set as it takes to see where control can go.
import type { Flow } from '../../machine/cpu';

const isLong = (opcode: number) => (opcode & 0xfc0f) === 0x9000 || (opcode & 0xfe0c) === 0x940c;
const signed = (value: number, bits: number) => (value << (32 - bits)) >> (32 - bits);

export function flowAt(flash: Uint8Array, address: number): Flow {
  const wordAt = (at: number) => flash[at] | (flash[at + 1] << 8);
  const opcode = wordAt(address);
  const size = isLong(opcode) ? 4 : 2;
  const flow = (target?: number, isCall = false): Flow => ({ size, target, isCall, isSetUp: false });
  // JMP and CALL; RJMP and RCALL; BRBS and BRBC; CPSE, SBIC and SBIS, SBRC and SBRS.
  if ((opcode & 0xfe0c) === 0x940c)
    return flow((((opcode & 1) << 16) | wordAt(address + 2)) * 2, (opcode & 2) !== 0);
  if ((opcode & 0xe000) === 0xc000)
    return flow(
      (address + 2 + signed(opcode, 12) * 2 + flash.length) % flash.length,
      (opcode & 0x1000) !== 0,
    );
  if ((opcode & 0xf800) === 0xf000) return flow(address + 2 + signed(opcode >> 3, 7) * 2);
  if ((opcode & 0xfc00) === 0x1000 || (opcode & 0xfd00) === 0x9900 || (opcode & 0xfc08) === 0xfc00)
    return flow(address + (isLong(wordAt(address + 2)) ? 6 : 4));
  // LDI, MOV, MOVW, EOR, and the SET, CLT, BLD and INC that build a constant in a low register.
  const isSetUp = [
    [0xf000, 0xe000],
    [0xfc00, 0x2c00],
    [0xff00, 0x0100],
    [0xfc00, 0x2400],
    [0xff7f, 0x9468],
    [0xfe08, 0xf800],
    [0xfe0f, 0x9403],
  ].some(([mask, bits]) => (opcode & mask) === bits);
  return { size, isCall: false, isSetUp };
}
