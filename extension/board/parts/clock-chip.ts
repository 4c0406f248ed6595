// What the DS1307 and the DS3231 share: registers 0 to 6 count the time in BCD.
import type { Board } from '../board';
import type { Control } from './controls';
import { RegisterChip, type RegisterState, registerState } from './register-chip';

export const CLOCK_ADDRESS = 0x68;
export const [SECONDS, MINUTES, HOURS, DAY, DATE, MONTH, YEAR] = [0, 1, 2, 3, 4, 5, 6];
const START_MS = Date.UTC(2026, 0, 1, 12);
const TWELVE_HOURS = 0x40;
const PM = 0x20;
const CENTURY = 0x80;
/** The DS1307's clock halt, in the register of the seconds. */
const CH = 0x80;

const fromBcd = (byte: number) => (byte >> 4) * 10 + (byte & 0xf);
const toBcd = (value: number) => (Math.floor(value / 10) << 4) | (value % 10);

function hourOf(registers: Uint8Array): number {
  const byte = registers[HOURS];
  return byte & TWELVE_HOURS ? (fromBcd(byte & 0x1f) % 12) + (byte & PM ? 12 : 0) : fromBcd(byte & 0x3f);
}

function setHour(registers: Uint8Array, hour: number): void {
  const twelve = TWELVE_HOURS | (hour >= 12 ? PM : 0) | toBcd(hour % 12 || 12);
  registers[HOURS] = registers[HOURS] & TWELVE_HOURS ? twelve : toBcd(hour);
}

/** Counts a register up, and gives true when it carries. */
function count(registers: Uint8Array, register: number, first: number, last: number): boolean {
  const flag = register === MONTH ? registers[register] & CENTURY : 0;
  const value = fromBcd(registers[register] ^ flag);
  registers[register] = flag | toBcd(value >= last ? first : value + 1);
  return value >= last;
}

function countSecond(registers: Uint8Array): void {
  if (!count(registers, SECONDS, 0, 59) || !count(registers, MINUTES, 0, 59)) return;
  const hour = (hourOf(registers) + 1) % 24;
  setHour(registers, hour);
  if (hour > 0) return;
  count(registers, DAY, 1, 7);
  const lastDate = new Date(Date.UTC(2000 + fromBcd(registers[YEAR]), fromBcd(registers[MONTH] & 0x1f), 0));
  if (count(registers, DATE, 1, lastDate.getUTCDate()) && count(registers, MONTH, 1, 12))
    count(registers, YEAR, 0, 99);
}

function setTime(registers: Uint8Array, ms: number): void {
  const time = new Date(ms);
  registers.set([time.getUTCSeconds(), time.getUTCMinutes()].map(toBcd), SECONDS);
  setHour(registers, time.getUTCHours());
  // The program chooses what the days mean. Here Sunday is 1, as in the datasheets' example.
  const date = [time.getUTCDay() + 1, time.getUTCDate(), time.getUTCMonth() + 1, time.getUTCFullYear() % 100];
  registers.set(date.map(toBcd), DAY);
}

export interface ClockState extends RegisterState {
  /** When the second in the registers began. */
  secondNs: number;
}

export function clockState(size: number): ClockState {
  const state = { ...registerState(size), secondNs: 0 };
  setTime(state.registers, START_MS);
  return state;
}

export abstract class ClockChip extends RegisterChip {
  abstract override readonly state: ClockState;

  constructor(
    private readonly board: Board,
    address: number,
  ) {
    super([address]);
  }

  get controls(): Control[] {
    const now = this.state.registers.slice();
    this.catchUp(now);
    const two = (register: number, mask = 0x7f) => (now[register] & mask).toString(16).padStart(2, '0');
    const time = `${String(hourOf(now)).padStart(2, '0')}:${two(MINUTES)}:${two(SECONDS)}`;
    return [
      { kind: 'time', control: 'time', value: `20${two(YEAR, 0xff)}-${two(MONTH)}-${two(DATE)} ${time}` },
    ];
  }

  set(_control: string, ms: number): void {
    setTime(this.state.registers, ms);
    this.state.secondNs = this.board.timeNs;
  }

  protected override started(): void {
    this.state.secondNs += this.catchUp(this.state.registers) * 1e9;
  }

  protected override store(register: number, byte: number): void {
    super.store(register, byte);
    // Writing the seconds resets the divider.
    if (register === SECONDS) this.state.secondNs = this.board.timeNs;
  }

  /** Called after each second is counted. */
  protected counted?(registers: Uint8Array): void;

  /** Gives the whole seconds that have passed. */
  private catchUp(registers: Uint8Array): number {
    const seconds = Math.floor((this.board.timeNs - this.state.secondNs) / 1e9);
    // Bit 7 of the seconds is the DS1307's Clock Halt.
    for (let second = 0; second < seconds && !(registers[SECONDS] & CH); second++) {
      countSecond(registers);
      this.counted?.(registers);
    }
    return seconds;
  }
}
