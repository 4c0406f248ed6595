// The processor of a file that names none, from its vector table and the top of its stack.
import type { AvrChip } from './chips/layout';
import { flashWords, isJmp, isOutTo, isRjmp, jumpTarget } from './opcodes';
import { EIND, IO_START, SPH, SPL } from './registers';

const LARGEST_FLASH_BYTES = 0x40000;
/** Some compilers clear the RAM and copy the variables before they set the stack. */
const START_UP_WORDS = 128;
/** A row of so many jumps is a whole table, and one that fits no processor here is some other processor's. */
const WHOLE_TABLE_VECTORS = 10;

/** The first constants that the start-up code sends to SP and EIND, by address. */
function startUpWrites(words: Uint16Array, flashBytes: number): Map<number, number | undefined> {
  const jumps = isJmp(words[0]) || isRjmp(words[0]);
  const start = jumps ? jumpTarget(words, 0) & (flashBytes / 2 - 1) : 0;
  const registers = new Map<number, number>();
  const writes = new Map<number, number | undefined>();
  for (const opcode of words.subarray(start, start + START_UP_WORDS)) {
    const isLdi = opcode >> 12 === 0xe;
    if (isLdi) registers.set(16 + ((opcode >> 4) & 15), ((opcode >> 4) & 0xf0) | (opcode & 15));
    const address = [SPL, SPH, EIND].find((candidate) => isOutTo(opcode, candidate));
    if (address && !writes.has(address)) writes.set(address, registers.get((opcode >> 4) & 31));
  }
  return writes;
}

function hasStackTop(words: Uint16Array, { flashBytes, ramEnd }: AvrChip): boolean {
  const writes = startUpWrites(words, flashBytes);
  return (
    (writes.get(SPH) ?? 0) === ramEnd >> 8 &&
    writes.get(SPL) === (ramEnd & 0xff) &&
    // Only EIND tells the ATmega2560 from the 1280, whose return addresses are a byte shorter. Smaller chips
    // have a timer's register at its address.
    (flashBytes <= 0x20000 || writes.has(EIND))
  );
}

function countVectors(words: Uint16Array, vectorWords: 1 | 2): number {
  // Linker relaxation turns a JMP into RJMP and NOP.
  const isVector = (pc: number) =>
    vectorWords === 1 ? isRjmp(words[pc]) : isJmp(words[pc]) || (isRjmp(words[pc]) && words[pc + 1] === 0);
  let count = 0;
  while (isVector(count * vectorWords)) count++;
  return count;
}

/** How many of the processor's ports the program sets a direction in, by OUT or SBI. */
function countPortsUsed(code: Uint16Array, { layout }: AvrChip): number {
  const isSbiTo = (opcode: number, address: number) =>
    opcode >> 8 === 0x9a && IO_START + ((opcode >> 3) & 31) === address;
  return Object.entries(layout.PIN)
    .map(([letter, PIN]) => layout.DDR?.[letter] ?? PIN + 1)
    .filter((DDR) => code.some((opcode) => isOutTo(opcode, DDR) || isSbiTo(opcode, DDR))).length;
}

/** Of processors that fit equally, the first. */
export function guessAmong(processors: readonly AvrChip[], flash: Uint8Array): AvrChip | undefined {
  if (flash.length > LARGEST_FLASH_BYTES) return undefined;
  const words = flashWords(flash, LARGEST_FLASH_BYTES);
  const candidates = processors.filter(
    (processor) =>
      flash.length <= processor.flashBytes &&
      (processor.vectorWords === 2 || !isJmp(words[0])) &&
      hasStackTop(words, processor),
  );
  const vectors = { 1: countVectors(words, 1), 2: countVectors(words, 2) };
  const exact = candidates.find(({ vectorCount, vectorWords }) => vectors[vectorWords] === vectorCount);
  if (exact) return exact;
  if (Math.max(vectors[1], vectors[2]) >= WHOLE_TABLE_VECTORS) {
    // Trampolines follow the table in a very large flash, and old compilers put a switch's jumps after a small one.
    const longer = candidates.filter(
      ({ vectorCount, vectorWords, flashBytes }) =>
        vectors[vectorWords] > vectorCount && (vectorWords === 1 || flashBytes > 0x20000),
    );
    const isAlone = candidates.every(
      ({ vectorCount, vectorWords }) =>
        vectorWords !== longer[0]?.vectorWords || vectorCount === longer[0].vectorCount,
    );
    return isAlone ? longer.at(0) : undefined;
  }
  const code = words.subarray(0, flash.length >> 1);
  const ports = candidates.map((processor) => countPortsUsed(code, processor));
  return candidates.at(ports.indexOf(Math.max(...ports)));
}
