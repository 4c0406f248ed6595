import { firstWhere } from '../../common/search';
import type { Bytecode, Compiled, VmMemory, LocalName } from './vm-memory';

export const STAND_INS = '/.board';

export interface KnownCode extends Bytecode {
  /** The file's absolute path on the board. */
  file: string;
  /** A stand-in. Its lines take no time and are not shown. */
  isHidden: boolean;
  isNative: boolean;
}

/** Which of a function's lines holds an instruction. */
export const rowAt = ({ starts }: Bytecode, instruction: number) =>
  firstWhere(1, starts.length, (row) => starts[row] > instruction) - 1;

/** Keeps the lines and local names of the functions in an interpreter. */
export class CodeRegistry {
  private readonly byAddress = new Map<number, KnownCode>();
  private readonly locals = new Map<string, LocalName[]>();

  constructor(
    private readonly vmMemory: () => VmMemory,
    private readonly nativeFunctions: ReadonlyMap<string, readonly string[]>,
  ) {}

  of(state: number): KnownCode {
    const vmMemory = this.vmMemory();
    const known = this.byAddress.get(vmMemory.bytecodeOf(state));
    if (known) return known;
    const code = vmMemory.codeOf(state);
    const file = `/${code.file}`.replace(/\/(?:\.?\/)+/g, '/');
    const isHidden = file.startsWith(STAND_INS) || file === '/<stdin>';
    const isNative = this.nativeFunctions.get(file)?.includes(code.name) ?? false;
    const found = { ...code, file, isHidden, isNative };
    this.byAddress.set(code.address, found);
    return found;
  }

  /** After a collection or a restore, an address may hold another function. */
  forgetAddresses(): void {
    this.byAddress.clear();
  }

  remember({ address, name, locals }: Compiled): void {
    this.locals.set(`${address} ${name}`, locals);
  }

  localsOf({ address, name }: Bytecode): LocalName[] {
    return this.locals.get(`${address} ${name}`) ?? [];
  }
}
