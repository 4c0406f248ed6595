// Sorts the words of flash into those that avr8js can run alone and those that the run loop must see.
import { SPH, SPL } from './registers';

export const Kind = {
  plain: 0,
  call: 1,
  ret: 2,
  reti: 3,
  /** After it, frames may have been abandoned: an indirect jump, or the end of a change to SP. */
  unwind: 4,
  /** A relative jump or branch to before address 0. */
  wrap: 5,
  selfJump: 6,
  sleep: 7,
  sei: 8,
  cbi: 9,
  blank: 10,
} as const;

/** The whole flash of a processor, erased beyond the image. */
export function flashWords(image: Uint8Array, flashBytes: number): Uint16Array {
  const bytes = new Uint8Array(flashBytes).fill(0xff);
  bytes.set(image);
  return new Uint16Array(bytes.buffer);
}

export const isJmp = (opcode: number): boolean => (opcode & 0xfe0e) === 0x940c;
export const isRjmp = (opcode: number): boolean => opcode >> 12 === 0xc;
export const isOutTo = (opcode: number, address: number): boolean =>
  (opcode & 0xf800) === 0xb800 && 0x20 + (((opcode >> 5) & 0x30) | (opcode & 15)) === address;

/** The target of a JMP, CALL or RJMP, in words, and before it wraps round the flash. */
export function jumpTarget(words: Uint16Array, pc: number): number {
  const opcode = words[pc];
  if (isRjmp(opcode)) return pc + 1 + ((opcode << 20) >> 20);
  return words[pc + 1] | ((opcode & 1) << 16) | ((opcode & 0x1f0) << 13);
}

const FIXED_OPCODES = new Map<number, number>([
  [0x9509, Kind.call], // ICALL
  [0x9519, Kind.call], // EICALL
  [0x9508, Kind.ret],
  [0x9518, Kind.reti],
  [0x9409, Kind.unwind], // IJMP
  [0x9419, Kind.unwind], // EIJMP
  [0x9588, Kind.sleep],
  [0x9478, Kind.sei],
  [0xffff, Kind.blank],
]);

const writesSp = (opcode: number): boolean => isOutTo(opcode, SPL) || isOutTo(opcode, SPH);

function kindAt(words: Uint16Array, pc: number): number {
  const opcode = words[pc];
  const fixed = FIXED_OPCODES.get(opcode);
  if (fixed !== undefined) return fixed;
  // RCALL to the next word is how the compiler reserves a few bytes of stack.
  if (opcode >> 12 === 0xd) return opcode === 0xd000 ? Kind.plain : Kind.call;
  if ((opcode & 0xfe0e) === 0x940e) return Kind.call;
  if (isJmp(opcode) || isRjmp(opcode)) {
    const target = jumpTarget(words, pc);
    return target === pc ? Kind.selfJump : target < 0 ? Kind.wrap : Kind.plain;
  }
  const isBranch = (opcode & 0xf800) === 0xf000;
  if (isBranch) return pc + 1 + ((opcode << 22) >> 25) < 0 ? Kind.wrap : Kind.plain;
  if (opcode >> 8 === 0x98) return Kind.cbi;
  // Between the writes to its two halves, SP can be off by up to 255.
  if (writesSp(opcode) && !words.subarray(pc + 1, pc + 3).some(writesSp)) return Kind.unwind;
  return Kind.plain;
}

/** One `Kind` for each word. */
export function classify(words: Uint16Array): Uint8Array {
  return new Uint8Array(words.length).map((_, pc) => kindAt(words, pc));
}
