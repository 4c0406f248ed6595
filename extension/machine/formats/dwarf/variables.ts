import type { AddressRange, ImageSymbol, Piece, RegisterReader, Variable } from '../../image';
import type { MemoryAddress } from '../architecture';
import { DamagedData } from '../cursor';
import { expressionAt } from './address-lists';
import { AT } from './constants';
import type { DwarfEntry, AttributeValue } from './entry';
import { bytesOf, evaluateLocation, fixedAddressIn } from './expression';
import type { Types } from './types';

export interface VariableContext {
  /** The function whose frame it lives in. For an inlined copy that is the one it was copied into. */
  frame?: DwarfEntry;
  ranges?: AddressRange[];
  /** Overrides the entry's own location. */
  symbol?: ImageSymbol;
}

/** The address of a variable that never moves, as the linker wrote it. */
export function linkedAddressOf(entry: DwarfEntry): number | undefined {
  const location = entry.value(AT.location);
  return typeof location === 'object' ? fixedAddressIn(location, entry.unit) : undefined;
}

export class DwarfVariables {
  private readonly outsideRam: Map<string, ImageSymbol>;

  constructor(
    private readonly types: Types,
    symbols: ImageSymbol[],
  ) {
    const objects = symbols.filter(({ kind, memory }) => kind === 'object' && memory !== 'ram');
    this.outsideRam = new Map(
      objects.map((symbol) => [`${symbol.name.split('::').at(-1) ?? ''}@${symbol.address}`, symbol]),
    );
  }

  create(entry: DwarfEntry, name: string, { frame, ranges, symbol }: VariableContext): Variable {
    const type = () => this.types.of(entry.type);
    return {
      name,
      get type() {
        return type();
      },
      declaredIn: entry.holderOf(AT.declarationFile)?.file(AT.declarationFile),
      declaredOnLine: entry.holderOf(AT.declarationLine)?.number(AT.declarationLine),
      ranges,
      locate: (address, registers) => {
        if (symbol) return [{ memory: symbol.memory, address: symbol.address, size: type().size }];
        try {
          return this.locate(entry, frame, type().size, address, registers);
        } catch (error) {
          if (error instanceof DamagedData) return undefined;
          throw error;
        }
      },
    };
  }

  /** Undefined for a variable that the linker discarded, which it leaves at address 0. */
  placeOf(entry: DwarfEntry, linked: number): MemoryAddress | undefined {
    if (entry.unit.addressSize > 2) return linked ? entry.unit.architecture.placeOf(linked) : undefined;
    // Two bytes have no room to say which memory is meant, but the symbol table has.
    const memory = this.outsideRam.get(`${entry.name ?? ''}@${linked}`)?.memory;
    return memory || linked ? { memory: memory ?? 'ram', address: linked } : undefined;
  }

  private locate(
    entry: DwarfEntry,
    frame: DwarfEntry | undefined,
    size: number,
    address: number,
    registers: RegisterReader,
  ): Piece[] | undefined {
    const holder = entry.lineage().find((each) => each.has(AT.location) || each.has(AT.constValue));
    if (!holder) return undefined;
    const constant = holder.value(AT.constValue);
    if (constant !== undefined) return constantPieces(constant, size);
    const expression = expressionAt(holder, AT.location, address);
    return (
      expression &&
      evaluateLocation(expression, size, {
        unit: holder.unit,
        registers,
        frameBase: () => frame && expressionAt(frame, AT.frameBase, address),
        placeOf: (linked) => this.placeOf(holder, linked),
      })
    );
  }
}

function constantPieces(value: AttributeValue, size: number): Piece[] | undefined {
  if (typeof value === 'number')
    return Number.isSafeInteger(value) ? [{ bytes: bytesOf(value, size) }] : undefined;
  const given = typeof value === 'string' ? new TextEncoder().encode(value) : value;
  return [{ bytes: Array.from({ length: size }, (_, index) => given.at(index) ?? 0) }];
}
