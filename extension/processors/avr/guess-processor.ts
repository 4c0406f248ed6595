// The processor of a file that names none, from its vector table and the top of its stack.
import { hex } from '../../common/format';
import type { AvrChip } from './chips/layout';
import { flashWords, isJmp, isOutTo, isRjmp, jumpTarget } from './opcodes';
import { EIND, IO_START, SPH, SPL } from './registers';

const LARGEST_FLASH_BYTES = 0x40000;
/** A program counter of 16 bits reaches so far. */
const NEAR_FLASH_BYTES = 0x20000;
const RAM_STARTS = [0x60, 0x100, 0x200];
const LEAST_RAM_BYTES = 64;
const [ICALL, EICALL] = [0x9509, 0x9519];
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

/** Where the start-up code puts the stack, if it does. */
function stackTopOf(words: Uint16Array, flashBytes: number): number | undefined {
  const writes = startUpWrites(words, flashBytes);
  const low = writes.get(SPL);
  return low === undefined ? undefined : ((writes.get(SPH) ?? 0) << 8) | low;
}

/** Whether the RAM of some AVR ends there, simulated or not. */
const isRamEnd = (address: number) =>
  RAM_STARTS.some(
    (start) => address + 1 - start >= LEAST_RAM_BYTES && Number.isInteger(Math.log2(address + 1 - start)),
  );

/** Only these signs tell the ATmega2560 from the 1280, whose return addresses are a byte shorter. */
function needsLargeFlash(
  words: Uint16Array,
  flash: Uint8Array,
  { flashBytes, vectorCount }: AvrChip,
): boolean {
  const code = words.subarray(0, flash.length >> 1);
  return (
    flash.length > NEAR_FLASH_BYTES ||
    startUpWrites(words, flashBytes).has(EIND) ||
    // Older start-up code leaves EIND alone, but trampolines follow its vectors, or its indirect calls are far ones.
    countVectors(words, 2) > vectorCount ||
    (code.includes(EICALL) && !code.includes(ICALL))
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

export interface ProcessorGuess {
  chip: AvrChip;
  /** The evidence, in a few words. */
  because: string;
}

/** Of processors that fit equally, the first. */
export function guessAmong(processors: readonly AvrChip[], flash: Uint8Array): ProcessorGuess | undefined {
  if (flash.length > LARGEST_FLASH_BYTES) return undefined;
  const words = flashWords(flash, LARGEST_FLASH_BYTES);
  const roomy = processors.filter(
    (processor) =>
      flash.length <= processor.flashBytes &&
      (processor.vectorWords === 2 || !isJmp(words[0])) &&
      (processor.flashBytes <= NEAR_FLASH_BYTES || needsLargeFlash(words, flash, processor)),
  );
  const withStack = roomy.filter(({ flashBytes, ramEnd }) => stackTopOf(words, flashBytes) === ramEnd);
  const chip = withStack.length > 0 ? byTableOrPorts(withStack, words, flash) : byTableAlone(roomy, words);
  if (!chip) return undefined;
  const top = stackTopOf(words, chip.flashBytes);
  const hasTable = countVectors(words, chip.vectorWords) >= chip.vectorCount;
  const signs = [
    hasTable ? `its ${chip.vectorCount} vectors` : 'the ports that it uses',
    ...(top === undefined ? [] : [`its stack at ${hex(top)}`]),
  ];
  return { chip, because: `a guess from ${signs.join(' and ')}` };
}

/** Some compilers keep a heap above the stack, and a program may leave the stack where a reset puts it. */
function byTableAlone(processors: AvrChip[], words: Uint16Array): AvrChip | undefined {
  const fitting = processors.filter(({ vectorCount, vectorWords, flashBytes, ramStart, ramEnd }) => {
    const vectors = countVectors(words, vectorWords);
    const top = stackTopOf(words, flashBytes);
    return (
      (vectors === vectorCount || (vectors > vectorCount && flashBytes > NEAR_FLASH_BYTES)) &&
      // A stack at the end of a smaller RAM is that of another processor.
      (top === undefined || (top > ramStart && top < ramEnd && !isRamEnd(top)))
    );
  });
  return fitting.every(({ ramEnd }) => ramEnd === fitting[0].ramEnd) ? fitting.at(0) : undefined;
}

function byTableOrPorts(candidates: AvrChip[], words: Uint16Array, flash: Uint8Array): AvrChip | undefined {
  const vectors = { 1: countVectors(words, 1), 2: countVectors(words, 2) };
  const exact = candidates.find(({ vectorCount, vectorWords }) => vectors[vectorWords] === vectorCount);
  if (exact) return exact;
  if (Math.max(vectors[1], vectors[2]) >= WHOLE_TABLE_VECTORS) {
    // Trampolines follow the table in a very large flash, and old compilers put a switch's jumps after a small one.
    const longer = candidates.filter(
      ({ vectorCount, vectorWords, flashBytes }) =>
        vectors[vectorWords] > vectorCount && (vectorWords === 1 || flashBytes > NEAR_FLASH_BYTES),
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
