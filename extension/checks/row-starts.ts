import { Instruction, instructionOf } from '../display/controller';
import { ControllerCheck, type PendingFinding } from './check';
import type { Mark } from './findings';

/** Where the third and fourth rows begin. */
const LOWER_ROWS = { of16x4: [0x10, 0x50], of20x4: [0x14, 0x54] };

/** `row-overflow`, for a 16x4 that is addressed as a 20x4, as libraries do that are told the wrong size or ignore it. */
export class RowStartsCheck extends ControllerCheck {
  readonly state = { asked: new Map<number, Mark>() };
  private readonly is16x4 = this.display.module.columns === 16 && this.display.module.rows === 4;

  instructionSent(byte: number): void {
    if (!this.is16x4) return;
    const address = byte - Instruction.ddramAddress;
    const isRowStart = LOWER_ROWS.of16x4.includes(address) || LOWER_ROWS.of20x4.includes(address);
    if (instructionOf(byte) === Instruction.ddramAddress && isRowStart && !this.state.asked.has(address))
      this.state.asked.set(address, this.findings.now);
  }

  pendingFindings(): PendingFinding[] {
    const { asked } = this.state;
    const [at, fourth] = LOWER_ROWS.of20x4.map((address) => asked.get(address));
    if (!at || !fourth || LOWER_ROWS.of16x4.some((each) => asked.has(each))) return [];
    const message = () =>
      'Rows 2 and 3 are addressed at 0x14 and 0x54, where they begin on a 20x4. On this 16x4 they begin at 0x10 and 0x50, so their text stands four cells to the right. ' +
      'Unless that is meant, give the library the size 16, 4, or set its row offsets.';
    return [{ rule: 'row-overflow', kind: 'row starts', at, message }];
  }
}
