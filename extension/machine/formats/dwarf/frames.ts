// DWARF 5, 6.4: .debug_frame, which says for each instruction where its caller's registers are.
import type { FrameRule } from '../../image';
import { Cursor, DamagedData } from '../cursor';

const CIE_ID = 0xffffffff;
/** No function saves more states than it has exits. */
const MAX_REMEMBERED = 64;

const CFA = {
  nop: 0x00,
  setLoc: 0x01,
  advanceLoc1: 0x02,
  advanceLoc2: 0x03,
  advanceLoc4: 0x04,
  offsetExtended: 0x05,
  restoreExtended: 0x06,
  undefined: 0x07,
  sameValue: 0x08,
  rememberState: 0x0a,
  restoreState: 0x0b,
  defCfa: 0x0c,
  defCfaRegister: 0x0d,
  defCfaOffset: 0x0e,
  offsetExtendedSf: 0x11,
  defCfaSf: 0x12,
  defCfaOffsetSf: 0x13,
  argsSize: 0x2e,
  // These three have their operand in the low six bits.
  advanceLoc: 0x40,
  offset: 0x80,
  restore: 0xc0,
};

interface Description {
  start: number;
  end: number;
  /** Where its common entry is in the section. */
  common: number;
  instructions: Uint8Array;
}

/** The section is read when it is first asked for. What is damaged or not understood gives undefined. */
export function frameRules(
  section: Uint8Array,
  isLinked: (start: number) => boolean,
): (address: number) => FrameRule | undefined {
  let descriptions: Description[] | undefined;
  return (address) => {
    try {
      descriptions ??= readDescriptions(section).filter(({ start }) => isLinked(start));
      const found = descriptions.find(({ start, end }) => start <= address && address < end);
      return found && ruleAt(section, found, address);
    } catch (error) {
      if (!(error instanceof DamagedData)) throw error;
      descriptions ??= [];
      return undefined;
    }
  };
}

const entryAt = (cursor: Cursor) => new Cursor(cursor.bytes(cursor.u32()));

function rest(cursor: Cursor): Uint8Array {
  const bytes = [];
  while (!cursor.atEnd) bytes.push(cursor.u8());
  return Uint8Array.from(bytes);
}

function readDescriptions(section: Uint8Array): Description[] {
  const descriptions = [];
  for (const cursor = new Cursor(section); !cursor.atEnd;) {
    const entry = entryAt(cursor);
    const common = entry.atEnd ? CIE_ID : entry.u32();
    if (common === CIE_ID) continue;
    // The lowest bit may mark Thumb code.
    const start = entry.u32() & ~1;
    descriptions.push({ common, start, end: start + entry.u32(), instructions: rest(entry) });
  }
  return descriptions;
}

function ruleAt(section: Uint8Array, description: Description, address: number): FrameRule | undefined {
  const common = entryAt(new Cursor(section, description.common));
  const [, version, augmentation] = [common.u32(), common.u8(), common.string()];
  if (augmentation) return undefined;
  if (version >= 4) common.bytes(2);
  const [codeFactor, dataFactor] = [common.uleb(), common.sleb(), common.uleb()];
  const table = new UnwindTable(codeFactor, dataFactor, description.start);
  if (!table.run(common, Infinity)) return undefined;
  table.initial = new Map(table.rule.saved);
  return table.run(new Cursor(description.instructions), address) ? table.rule : undefined;
}

class UnwindTable {
  rule = { register: 0, offset: 0, saved: new Map<number, number>() };
  initial = new Map<number, number>();
  private readonly remembered: UnwindTable['rule'][] = [];

  constructor(
    private readonly codeFactor: number,
    private readonly dataFactor: number,
    private location: number,
  ) {}

  /** Up to the row that holds the address. */
  run(cursor: Cursor, address: number): boolean {
    while (!cursor.atEnd && this.location <= address) if (!this.step(cursor)) return false;
    return true;
  }

  private step(cursor: Cursor): boolean {
    const { rule, dataFactor } = this;
    const byte = cursor.u8();
    const code = byte & 0xc0 || byte;
    const register = () => (byte & 0xc0 ? byte & 0x3f : cursor.uleb());
    switch (code) {
      case CFA.nop:
        break;
      case CFA.setLoc:
        this.location = cursor.u32();
        break;
      case CFA.advanceLoc:
        this.location += (byte & 0x3f) * this.codeFactor;
        break;
      case CFA.advanceLoc1:
      case CFA.advanceLoc2:
      case CFA.advanceLoc4:
        this.location += cursor.unsigned(1 << (code - CFA.advanceLoc1)) * this.codeFactor;
        break;
      case CFA.offset:
      case CFA.offsetExtended:
        rule.saved.set(register(), cursor.uleb() * dataFactor);
        break;
      case CFA.offsetExtendedSf:
        rule.saved.set(register(), cursor.sleb() * dataFactor);
        break;
      case CFA.restore:
      case CFA.restoreExtended:
        this.restore(register());
        break;
      case CFA.undefined:
      case CFA.sameValue:
        rule.saved.delete(register());
        break;
      case CFA.rememberState:
        return this.remembered.push({ ...rule, saved: new Map(rule.saved) }) <= MAX_REMEMBERED;
      case CFA.restoreState:
        this.rule = this.remembered.pop() ?? rule;
        break;
      case CFA.defCfa:
      case CFA.defCfaSf:
        rule.register = register();
        rule.offset = code === CFA.defCfa ? cursor.uleb() : cursor.sleb() * dataFactor;
        break;
      case CFA.defCfaRegister:
        rule.register = register();
        break;
      case CFA.defCfaOffset:
        rule.offset = cursor.uleb();
        break;
      case CFA.defCfaOffsetSf:
        rule.offset = cursor.sleb() * dataFactor;
        break;
      case CFA.argsSize:
        cursor.uleb();
        break;
      default:
        return false;
    }
    return true;
  }

  private restore(register: number): void {
    const offset = this.initial.get(register);
    if (offset === undefined) this.rule.saved.delete(register);
    else this.rule.saved.set(register, offset);
  }
}
