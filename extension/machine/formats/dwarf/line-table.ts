// Runs the line number programs of .debug_line.
import { joinPath } from '../../../common/paths';
import type { DebugInfo } from '../../image';
import { type Budget, Cursor, DamagedData } from '../cursor';
import type { CompilationUnit } from './entry';
import { readValue } from './forms';
import { isReadableVersion } from './units';

export type LineRange = DebugInfo['lines'][number];

export interface LineTable {
  /** File numbers count from 0 in DWARF 5, and from 1 before. */
  files: (string | undefined)[];
  /** Each covers one unbroken stretch of code. */
  sequences: { start: number; lines: LineRange[] }[];
}

const STANDARD = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  constAddPc: 8,
  fixedAdvancePc: 9,
};
const EXTENDED = { endSequence: 1, setAddress: 2, defineFile: 3 };
const CONTENT = { path: 1, folder: 2 };

/** Undefined for a version that is not read. The assembler chooses it, so it need not be the unit's. */
export function readLineTable(
  unit: CompilationUnit,
  offset: number,
  workingFolder: string,
  budget: Budget,
): LineTable | undefined {
  const outer = new Cursor(unit.sections.lines, offset);
  const bytes = outer.bytes(outer.u32());
  budget.spend(bytes.length);
  const cursor = new Cursor(bytes);
  const version = cursor.u16();
  return isReadableVersion(version)
    ? new LineProgram(cursor, version, unit, workingFolder, budget).run()
    : undefined;
}

class LineProgram {
  private readonly table: LineTable = { files: [], sequences: [] };
  private readonly folders: string[] = [];
  private readonly instructionSize: number;
  private readonly lineBase: number;
  private readonly lineRange: number;
  private readonly firstSpecial: number;
  private readonly operandCounts: Uint8Array;

  private address = 0;
  private file = 1;
  private line = 1;
  private rows: { address: number; file: number; line: number }[] = [];

  constructor(
    private readonly cursor: Cursor,
    version: number,
    unit: CompilationUnit,
    workingFolder: string,
    private readonly budget: Budget,
  ) {
    // The sizes of an address and of a segment selector.
    if (version >= 5) cursor.bytes(2);
    const header = new Cursor(cursor.bytes(cursor.u32()));
    this.instructionSize = header.u8();
    // Operations per instruction, which DWARF 4 added, and the first value of is_stmt.
    header.bytes(version >= 4 ? 2 : 1);
    this.lineBase = header.signed(1);
    this.lineRange = header.u8();
    if (!this.lineRange) throw new DamagedData();
    this.firstSpecial = header.u8();
    this.operandCounts = header.bytes(this.firstSpecial - 1);
    if (version >= 5) this.readDescribedNames(header, unit, workingFolder);
    else this.readPlainNames(header, workingFolder);
  }

  private readDescribedNames(header: Cursor, unit: CompilationUnit, workingFolder: string): void {
    // The first folder is the working folder again.
    for (const { path } of this.describedPaths(header, unit))
      this.folders.push(
        path === workingFolder ? path : this.join(workingFolder || (this.folders.at(0) ?? ''), path),
      );
    for (const { path, folder } of this.describedPaths(header, unit))
      this.table.files.push(this.join(this.folders.at(folder) ?? '', path));
  }

  /** DWARF 5 says which fields a folder or file has, and in which forms, before it lists them. */
  private *describedPaths(
    header: Cursor,
    unit: CompilationUnit,
  ): Generator<{ path: string; folder: number }> {
    const fields = Array.from({ length: header.u8() }, () => ({
      content: header.uleb(),
      form: header.uleb(),
    }));
    for (let count = header.uleb(); count > 0; count--) {
      this.budget.spend(1 + fields.length);
      const described = { path: '', folder: 0 };
      for (const { content, form } of fields) {
        const value = readValue(header, form, unit);
        if (content === CONTENT.path && typeof value === 'string') described.path = value;
        if (content === CONTENT.folder && typeof value === 'number') described.folder = value;
      }
      yield described;
    }
  }

  private readPlainNames(header: Cursor, workingFolder: string): void {
    this.folders.push(workingFolder);
    this.table.files.push(undefined);
    for (let name = header.string(); name; name = header.string())
      this.folders.push(this.join(workingFolder, name));
    for (let name = header.string(); name; name = header.string()) this.addFile(name, header);
  }

  run(): LineTable {
    while (!this.cursor.atEnd) {
      const opcode = this.cursor.u8();
      if (opcode < this.firstSpecial) {
        this.standard(opcode);
      } else {
        this.address += this.specialAdvance(opcode);
        this.line += this.lineBase + ((opcode - this.firstSpecial) % this.lineRange);
        this.addRow();
      }
    }
    return this.table;
  }

  private specialAdvance(opcode: number): number {
    return Math.floor((opcode - this.firstSpecial) / this.lineRange) * this.instructionSize;
  }

  private standard(opcode: number): void {
    const { cursor } = this;
    if (opcode === STANDARD.extended) this.extended(cursor.bytes(cursor.uleb()));
    else if (opcode === STANDARD.copy) this.addRow();
    else if (opcode === STANDARD.advancePc) this.address += cursor.uleb() * this.instructionSize;
    else if (opcode === STANDARD.advanceLine) this.line += cursor.sleb();
    else if (opcode === STANDARD.setFile) this.file = cursor.uleb();
    else if (opcode === STANDARD.constAddPc) this.address += this.specialAdvance(255);
    else if (opcode === STANDARD.fixedAdvancePc) this.address += cursor.u16();
    else for (let count = this.operandCounts[opcode - 1]; count > 0; count--) cursor.uleb();
  }

  private extended(bytes: Uint8Array): void {
    const operation = new Cursor(bytes);
    const opcode = operation.u8();
    if (opcode === EXTENDED.endSequence) this.endSequence();
    else if (opcode === EXTENDED.setAddress) this.address = operation.unsigned(Math.min(bytes.length - 1, 4));
    else if (opcode === EXTENDED.defineFile) this.addFile(operation.string(), operation);
  }

  private addRow(): void {
    this.rows.push({ address: this.address, file: this.file, line: this.line });
  }

  private endSequence(): void {
    const lines: LineRange[] = [];
    for (const [index, { address: start, file: fileNumber, line }] of this.rows.entries()) {
      const end = this.rows.at(index + 1)?.address ?? this.address;
      const file = this.table.files[fileNumber];
      if (end > start && file !== undefined && line > 0) lines.push({ start, end, file, line });
    }
    if (lines.length) this.table.sequences.push({ start: this.rows[0].address, lines });
    [this.address, this.file, this.line, this.rows] = [0, 1, 1, []];
  }

  private addFile(name: string, details: Cursor): void {
    this.table.files.push(this.join(this.folders.at(details.uleb()) ?? '', name));
    // Its time and size.
    details.uleb();
    details.uleb();
  }

  private join(folder: string, name: string): string {
    this.budget.spend((folder.length + name.length) / 8);
    return joinPath(folder, name);
  }
}

/** Sorts them, and where two overlap cuts the earlier one short. */
export function inAddressOrder(lines: LineRange[]): LineRange[] {
  const sorted = lines.toSorted((a, b) => a.start - b.start);
  return sorted
    .map((line, index) => ({ ...line, end: Math.min(line.end, sorted.at(index + 1)?.start ?? line.end) }))
    .filter(({ start, end }) => end > start);
}
