// Decodes flash ahead for the interpreter. The bit patterns are those of the AVR Instruction Set Manual.
import type { AvrCore } from './core';
import { AvrOp, pack, twoParts } from './interpreter';
import { jumpTarget, Kind } from './opcodes';
import { IO_START, Pointer, SREG } from './registers';

/** The fields of an instruction, by the letters of its pattern. */
type OpcodeFields = Record<'d' | 'r' | 'K' | 'k' | 'q' | 'A' | 'b' | 's', number>;
type Decode = (fields: OpcodeFields, core: AvrCore, pc: number) => number;

const OTHER = pack(AvrOp.other);
/** Instructions with a constant reach only the upper half of the registers, and ADIW and SBIW the last four pairs. */
const [UPPER_HALF, LAST_PAIRS] = [16, 24];
/** A skip over a two-word instruction goes this far. Nearer to the end of flash, the counter may have to wrap. */
const LONGEST_STEP = 3;

function compile(pattern: string) {
  const letters = pattern.replaceAll(' ', '');
  const mask = parseInt(letters.replace(/[01]/g, '1').replace(/[^1]/g, '0'), 2);
  const bits = parseInt(letters.replace(/[^1]/g, '0'), 2);
  return {
    matches: (opcode: number) => (opcode & mask) === bits,
    fields(opcode: number): OpcodeFields {
      const fields = { d: 0, r: 0, K: 0, k: 0, q: 0, A: 0, b: 0, s: 0 };
      for (let bit = 15; bit >= 0; bit--) {
        if ((mask >> bit) & 1) continue;
        const letter = letters[15 - bit] as keyof OpcodeFields;
        fields[letter] = (fields[letter] << 1) | ((opcode >> bit) & 1);
      }
      return fields;
    },
  };
}

const LDS = '1001 000d dddd 0000';
const STS = '1001 001d dddd 0000';
const JMP = '1001 010k kkkk 110k';
const CALL = '1001 010k kkkk 111k';
const TWO_WORDS = [LDS, STS, JMP, CALL].map(compile);

/** In words. */
export const lengthAt = ({ cpu }: AvrCore, pc: number): number =>
  TWO_WORDS.some(({ matches }) => matches(cpu.progMem[pc])) ? 2 : 1;

/** SREG is in a variable while the interpreter runs. */
const isPlain = ({ data }: AvrCore, hooks: object, address: number) =>
  address < data.length && address !== SREG && !(address in hooks);
const readsPlainly = (core: AvrCore, address: number) => isPlain(core, core.cpu.readHooks, address);
const writesPlainly = (core: AvrCore, address: number) => isPlain(core, core.cpu.writeHooks, address);

const jump = (core: AvrCore, op: AvrOp, d: number, target: number) =>
  target >= 0 && target < core.kinds.length ? pack(op, d, target) : OTHER;
const skip = (core: AvrCore, pc: number, op: AvrOp, address: number, operand: number) =>
  readsPlainly(core, address) ? pack(op, address, twoParts(operand, lengthAt(core, pc + 1))) : OTHER;

const registers =
  (op: AvrOp): Decode =>
  ({ d, r }) =>
    pack(op, d, r);
const immediate =
  (op: AvrOp): Decode =>
  ({ d, K }) =>
    pack(op, UPPER_HALF + d, K);
const pair =
  (op: AvrOp): Decode =>
  ({ d, K }) =>
    pack(op, LAST_PAIRS + 2 * d, K);
const indirect =
  (op: AvrOp, pointer: number): Decode =>
  ({ d, q }) =>
    pack(op, d, twoParts(pointer, q));
const branch =
  (op: AvrOp): Decode =>
  ({ s, k }, core, pc) =>
    jump(core, op, 1 << s, pc + 1 + ((k << 25) >> 25));
const far =
  (op: AvrOp): Decode =>
  (_, core, pc) =>
    jump(core, op, lengthAt(core, pc), jumpTarget(core.cpu.progMem, pc));

const direct =
  (op: AvrOp, isAllowed: typeof readsPlainly): Decode =>
  ({ d }, core, pc) => {
    const address = core.cpu.progMem[pc + 1];
    return isAllowed(core, address) ? pack(op, d, address) : OTHER;
  };

const decodeIn: Decode = ({ d, A }, core) => {
  if (IO_START + A === SREG) return pack(AvrOp.inSreg, d);
  return readsPlainly(core, IO_START + A) ? pack(AvrOp.mov, d, IO_START + A) : OTHER;
};

const decodeOut: Decode = ({ r, A }, core) => {
  if (IO_START + A === SREG) return pack(AvrOp.outSreg, r);
  return writesPlainly(core, IO_START + A) ? pack(AvrOp.mov, IO_START + A, r) : OTHER;
};

export const PATTERNS: [pattern: string, decode: Decode][] = [
  ['0000 0000 0000 0000', registers(AvrOp.nop)],
  ['1110 KKKK dddd KKKK', immediate(AvrOp.ldi)],
  ['0010 11rd dddd rrrr', registers(AvrOp.mov)],
  ['0000 0001 dddd rrrr', ({ d, r }) => pack(AvrOp.movw, 2 * d, 2 * r)],
  ['1001 010d dddd 0010', registers(AvrOp.swap)],
  ['1111 100d dddd 0bbb', ({ d, b }) => pack(AvrOp.bld, d, 1 << b)],
  ['1111 101d dddd 0bbb', ({ d, b }) => pack(AvrOp.bst, d, 1 << b)],
  ['1001 0100 1sss 1000', ({ s }) => pack(AvrOp.bclr, 1 << s)],
  ['1001 0100 0sss 1000', ({ s }) => pack(AvrOp.bset, 1 << s)],

  ['0000 11rd dddd rrrr', registers(AvrOp.add)],
  ['0001 11rd dddd rrrr', registers(AvrOp.adc)],
  ['0001 10rd dddd rrrr', registers(AvrOp.sub)],
  ['0101 KKKK dddd KKKK', immediate(AvrOp.subi)],
  ['0000 10rd dddd rrrr', registers(AvrOp.sbc)],
  ['0100 KKKK dddd KKKK', immediate(AvrOp.sbci)],
  ['0001 01rd dddd rrrr', registers(AvrOp.cp)],
  ['0011 KKKK dddd KKKK', immediate(AvrOp.cpi)],
  ['0000 01rd dddd rrrr', registers(AvrOp.cpc)],
  ['1001 0110 KKdd KKKK', pair(AvrOp.adiw)],
  ['1001 0111 KKdd KKKK', pair(AvrOp.sbiw)],
  ['1001 010d dddd 0011', registers(AvrOp.inc)],
  ['1001 010d dddd 1010', registers(AvrOp.dec)],
  ['1001 11rd dddd rrrr', registers(AvrOp.mul)],

  ['0010 00rd dddd rrrr', registers(AvrOp.and)],
  ['0111 KKKK dddd KKKK', immediate(AvrOp.andi)],
  ['0010 10rd dddd rrrr', registers(AvrOp.or)],
  ['0110 KKKK dddd KKKK', immediate(AvrOp.ori)],
  ['0010 01rd dddd rrrr', registers(AvrOp.eor)],
  ['1001 010d dddd 0000', registers(AvrOp.com)],
  ['1001 010d dddd 0110', registers(AvrOp.lsr)],
  ['1001 010d dddd 0101', registers(AvrOp.asr)],
  ['1001 010d dddd 0111', registers(AvrOp.ror)],

  [LDS, direct(AvrOp.lds, readsPlainly)],
  [STS, direct(AvrOp.sts, writesPlainly)],
  ['1001 000d dddd 1100', indirect(AvrOp.ldd, Pointer.X)],
  ['10q0 qq0d dddd 1qqq', indirect(AvrOp.ldd, Pointer.Y)],
  ['10q0 qq0d dddd 0qqq', indirect(AvrOp.ldd, Pointer.Z)],
  ['1001 001d dddd 1100', indirect(AvrOp.std, Pointer.X)],
  ['10q0 qq1d dddd 1qqq', indirect(AvrOp.std, Pointer.Y)],
  ['10q0 qq1d dddd 0qqq', indirect(AvrOp.std, Pointer.Z)],
  ['1001 000d dddd 1101', indirect(AvrOp.ldIncrement, Pointer.X)],
  ['1001 000d dddd 1001', indirect(AvrOp.ldIncrement, Pointer.Y)],
  ['1001 000d dddd 0001', indirect(AvrOp.ldIncrement, Pointer.Z)],
  ['1001 001d dddd 1101', indirect(AvrOp.stIncrement, Pointer.X)],
  ['1001 001d dddd 1001', indirect(AvrOp.stIncrement, Pointer.Y)],
  ['1001 001d dddd 0001', indirect(AvrOp.stIncrement, Pointer.Z)],
  ['1001 000d dddd 1110', indirect(AvrOp.ldDecrement, Pointer.X)],
  ['1001 000d dddd 1010', indirect(AvrOp.ldDecrement, Pointer.Y)],
  ['1001 000d dddd 0010', indirect(AvrOp.ldDecrement, Pointer.Z)],
  ['1001 001d dddd 1110', indirect(AvrOp.stDecrement, Pointer.X)],
  ['1001 001d dddd 1010', indirect(AvrOp.stDecrement, Pointer.Y)],
  ['1001 001d dddd 0010', indirect(AvrOp.stDecrement, Pointer.Z)],
  ['1001 0101 1100 1000', registers(AvrOp.lpm)],
  // `r` is set for Z+.
  ['1001 000d dddd 010r', registers(AvrOp.lpm)],
  ['1001 001d dddd 1111', registers(AvrOp.push)],
  ['1001 000d dddd 1111', registers(AvrOp.pop)],
  ['1011 0AAd dddd AAAA', decodeIn],
  ['1011 1AAr rrrr AAAA', decodeOut],

  ['1111 00kk kkkk ksss', branch(AvrOp.brbs)],
  ['1111 01kk kkkk ksss', branch(AvrOp.brbc)],
  ['0001 00rd dddd rrrr', ({ d, r }, core, pc) => skip(core, pc, AvrOp.cpse, d, r)],
  ['1111 111r rrrr 0bbb', ({ r, b }, core, pc) => skip(core, pc, AvrOp.sbrs, r, 1 << b)],
  ['1111 110r rrrr 0bbb', ({ r, b }, core, pc) => skip(core, pc, AvrOp.sbrc, r, 1 << b)],
  // SBIS and SBIC.
  ['1001 1011 AAAA Abbb', ({ A, b }, core, pc) => skip(core, pc, AvrOp.sbrs, IO_START + A, 1 << b)],
  ['1001 1001 AAAA Abbb', ({ A, b }, core, pc) => skip(core, pc, AvrOp.sbrc, IO_START + A, 1 << b)],
  ['1100 kkkk kkkk kkkk', far(AvrOp.rjmp)],
  [JMP, far(AvrOp.jmp)],
  // One to the next word only reserves stack, and makes no frame.
  [
    '1101 kkkk kkkk kkkk',
    ({ k }, core, pc) => (k ? jump(core, AvrOp.rcall, 1, pc + 1 + ((k << 20) >> 20)) : OTHER),
  ],
  [CALL, far(AvrOp.call)],
  ['1001 0101 0000 1001', () => pack(AvrOp.icall, 1)],
  ['1001 0101 0000 1000', registers(AvrOp.ret)],
];

const DECODERS = PATTERNS.map(([pattern, decode]) => ({ ...compile(pattern), decode }));

/** One instruction for each word. To be called once every register has its hooks. */
export function decodeFlash(core: AvrCore): Int32Array {
  const { kinds, cpu } = core;
  const program = new Int32Array(kinds.length);
  for (let pc = 0; pc < kinds.length - LONGEST_STEP; pc++) {
    if (kinds[pc] !== Kind.plain && kinds[pc] !== Kind.call && kinds[pc] !== Kind.ret) continue;
    const opcode = cpu.progMem[pc];
    const decoder = DECODERS.find(({ matches }) => matches(opcode));
    if (decoder) program[pc] = decoder.decode(decoder.fields(opcode), core, pc);
  }
  return program;
}
