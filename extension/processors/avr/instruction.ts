// One instruction by avr8js, with the flags that it gets wrong set by the AVR Instruction Set Manual's formulas.
import { avrInstruction, type CPU } from 'avr8js';
import { SregFlag, IO_START, SREG } from './registers';

const withFlag = (sreg: number, flag: SregFlag, on: number | boolean) => (on ? sreg | flag : sreg & ~flag);

/** By the top six bits of the opcode, and the top four of those with a constant. */
const [CPC, SBC, ADD, CP, SUB, ADC] = [1, 2, 3, 5, 6, 7];
const [CPI, SBCI, SUBI] = [3, 4, 5];

export function runInstruction(cpu: CPU): void {
  const opcode = cpu.progMem[cpu.pc];
  const [six, four] = [opcode >> 10, opcode >> 12];
  const d = (opcode >> 4) & 31;
  if (six === ADD || six === ADC || six === CPC || six === SBC || six === CP || six === SUB) {
    const Rr = cpu.data[(opcode & 15) | ((opcode >> 5) & 16)];
    runSum(cpu, cpu.data[d], Rr, six === ADD || six === ADC, six === ADC || six === SBC || six === CPC);
  } else if (four === CPI || four === SBCI || four === SUBI) {
    runSum(cpu, cpu.data[d | 16], (opcode & 15) | ((opcode >> 4) & 0xf0), false, four === SBCI);
  } else if ((opcode & 0xfe0f) === 0x9401) runNeg(cpu, d);
  else if (opcode >> 8 === 0x97) runSbiw(cpu);
  else {
    avrInstruction(cpu);
    const isFmulsu = (opcode & 0xff88) === 0x0388;
    if (isFmulsu) cpu.data[SREG] = withFlag(cpu.data[SREG], SregFlag.Z, !(cpu.data[0] | cpu.data[1]));
  }
}

/** The data address and the register of an IN or an OUT. */
export const portOf = (opcode: number): number => IO_START + ((opcode & 15) | ((opcode >> 5) & 0x30));
export const registerOf = (opcode: number): number => (opcode >> 4) & 31;
export const isIn = (opcode: number): boolean => opcode >> 11 === 0b10110;

/** IN and OUT, which avr8js finds only after many other patterns. False for any other instruction. */
export function runPortAccess(cpu: CPU): boolean {
  const opcode = cpu.progMem[cpu.pc];
  if (opcode >> 12 !== 0xb) return false;
  if (isIn(opcode)) cpu.data[registerOf(opcode)] = cpu.readData(portOf(opcode));
  else cpu.writeData(portOf(opcode), cpu.data[registerOf(opcode)]);
  cpu.pc = (cpu.pc + 1) & (cpu.progMem.length - 1);
  cpu.cycles++;
  return true;
}

function runSum(cpu: CPU, Rd: number, Rr: number, adds: boolean, withCarry: boolean): void {
  const { data } = cpu;
  const before = data[SREG];
  const carry = withCarry ? before & SregFlag.C : 0;
  const R = (adds ? Rd + Rr + carry : Rd - Rr - carry) & 0xff;
  const carries = adds ? (Rd & Rr) | (Rr & ~R) | (~R & Rd) : (~Rd & Rr) | (Rr & R) | (R & ~Rd);
  avrInstruction(cpu);
  data[SREG] = withFlag(data[SREG], SregFlag.H, carries & 0x08);
  if (withCarry && !adds) data[SREG] = withFlag(data[SREG], SregFlag.Z, R === 0 && before & SregFlag.Z);
}

function runNeg(cpu: CPU, d: number): void {
  const { data } = cpu;
  const Rd = data[d];
  avrInstruction(cpu);
  const R = data[d];
  const overflowed = withFlag(withFlag(data[SREG], SregFlag.H, (R | Rd) & 0x08), SregFlag.V, R === 0x80);
  data[SREG] = withFlag(overflowed, SregFlag.S, R > 0x80);
}

function runSbiw(cpu: CPU): void {
  const H = cpu.data[SREG] & SregFlag.H;
  avrInstruction(cpu);
  cpu.data[SREG] = withFlag(cpu.data[SREG], SregFlag.H, H);
}
