// A firmware's variables as values for expressions, and as rows for the Variables view.
import { hex } from '../../common/format';
import { InputError } from '../../common/input-error';
import { type DataType, isRam, type MemorySpace, type Piece, type StructMember } from '../../machine/image';
import type { Cpu } from '../../machine/cpu';
import { asInteger, asNumber, escapeText, rawCode, type Value } from '../../script/values';
import type { Inspectable, VariableItem } from '../../session/source';

const MAX_ELEMENTS = 1000;
const MAX_STRING = 80;
const SUMMARY_LENGTH = 80;

/** Typed bytes, read from the machine each time, so that they are always those of the present moment. */
export class Data implements Inspectable {
  constructor(
    private readonly cpu: Cpu,
    private readonly type: DataType,
    private readonly pieces: readonly Piece[],
    private readonly bits?: StructMember['bits'],
  ) {}

  /** The value is a number, or this object itself if the type has parts. */
  get value(): Value {
    return ['array', 'struct', 'pointer', 'opaque'].includes(this.type.kind) ? this : this.number;
  }

  /** The number or text that the data stands for as an operand. */
  get plain(): number | string | undefined {
    if (this.type.kind === 'pointer') return this.number;
    if (this.type.kind === 'struct') return this.arduinoText;
    return this.type.kind === 'array' && isCharacter(this.type.element) ? textOf(this.bytes) : undefined;
  }

  get(key: string | number): Value | undefined {
    return this.part(key)?.value;
  }

  set(key: string | number, value: Value): boolean {
    return this.part(key)?.assign(value) ?? false;
  }

  names(): string[] {
    return this.type.kind === 'struct' ? this.type.members.map(({ name }) => name) : [];
  }

  assign(value: Value): boolean {
    if (!this.isEditable) return false;
    const view = new DataView(new ArrayBuffer(8));
    if (this.type.kind === 'float') view.setFloat32(0, asNumber(value), true);
    else view.setBigInt64(0, this.withBits(BigInt(Math.trunc(asNumber(value)))), true);
    let offset = 0;
    for (const piece of this.pieces) {
      if ('bytes' in piece) continue;
      this.cpu
        .bytesAt(piece.memory, piece.address, piece.size)
        .set(new Uint8Array(view.buffer, offset, piece.size));
      offset += piece.size;
    }
    return true;
  }

  item(expression?: string): Omit<VariableItem, 'name'> {
    const keys = this.partKeys();
    const children = () =>
      keys.flatMap((key) => {
        const name = typeof key === 'number' ? `[${key}]` : key;
        const part = this.part(key)?.item(
          expression && `${expression}${typeof key === 'number' ? '' : '.'}${name}`,
        );
        return part ? [{ name, ...part }] : [];
      });
    return {
      value: this.describe(2),
      type: this.type.name,
      expression,
      editable: this.isEditable && expression !== undefined,
      children: keys.length ? children : undefined,
    };
  }

  /** The text of an Arduino `String`. One that is not constructed yet may hold anything, and is shown as its parts. */
  private get arduinoText(): string | undefined {
    if (this.type.kind !== 'struct' || !/\bString(?:SumHelper)?$/.test(this.type.name)) return undefined;
    const [buffer, capacity, length] = ['buffer', 'capacity', 'len'].map((name) => this.part(name)?.number);
    if (buffer === undefined || capacity === undefined || length === undefined) return undefined;
    const isSound = length <= capacity && (buffer ? holds(this.cpu, 'ram', buffer, length) : length === 0);
    return isSound ? decode([...this.cpu.bytesAt('ram', buffer, length)]) : undefined;
  }

  private get isEditable(): boolean {
    const { type, pieces, cpu } = this;
    const scalar =
      type.kind !== 'array' &&
      type.kind !== 'struct' &&
      type.kind !== 'opaque' &&
      (type.kind !== 'float' || type.size === 4);
    const size = pieces.reduce((sum, piece) => sum + ('bytes' in piece ? Infinity : piece.size), 0);
    return (
      scalar &&
      size <= 8 &&
      pieces.every(
        (piece) =>
          'memory' in piece && isRam(piece.memory) && holds(cpu, piece.memory, piece.address, piece.size),
      )
    );
  }

  private get bytes(): number[] {
    // A condition or a test may read a variable a million times, and flatMap is several times slower than this loop.
    const bytes: number[] = [];
    for (const piece of this.pieces) {
      const part = 'bytes' in piece ? piece.bytes : this.cpu.bytesAt(piece.memory, piece.address, piece.size);
      for (const byte of part) bytes.push(byte);
    }
    return bytes;
  }

  private get raw(): bigint {
    return this.bytes.slice(0, 8).reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
  }

  private get integer(): bigint {
    const { type, bits } = this;
    const width = Math.min(64, bits?.width ?? type.size * 8);
    const value = this.raw >> BigInt(bits?.shift ?? 0);
    return 'signed' in type && type.signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
  }

  private get number(): number {
    if (this.type.kind !== 'float') return Number(this.integer);
    const view = new DataView(Uint8Array.from({ length: 8 }, (_, index) => this.bytes[index] ?? 0).buffer);
    return this.type.size === 8 ? view.getFloat64(0, true) : Number(view.getFloat32(0, true).toPrecision(7));
  }

  private withBits(value: bigint): bigint {
    if (!this.bits) return value;
    const mask = ((1n << BigInt(this.bits.width)) - 1n) << BigInt(this.bits.shift);
    return (this.raw & ~mask) | ((value << BigInt(this.bits.shift)) & mask);
  }

  /** Element `index` of what a pointer points at, which is in RAM unless its type names another memory. */
  private pointee(index: number): Data | undefined {
    const { type, cpu, number } = this;
    if (type.kind !== 'pointer' || typeof type.target !== 'object' || number === 0) return undefined;
    const address = number + index * type.target.size;
    const { memory = 'ram' } = type;
    return holds(cpu, memory, address, type.target.size)
      ? new Data(cpu, type.target, [{ memory, address, size: type.target.size }])
      : undefined;
  }

  private partKeys(): (string | number)[] {
    const { type } = this;
    if (type.kind === 'array')
      return Array.from({ length: Math.min(type.length, MAX_ELEMENTS) }, (_, index) => index);
    const target = this.pointee(0);
    return target ? (target.type.kind === 'struct' ? target.names() : [0]) : this.names();
  }

  private part(key: string | number): Data | undefined {
    const { type, cpu, pieces } = this;
    if (type.kind === 'pointer')
      return typeof key === 'number' ? this.pointee(key) : this.pointee(0)?.part(key);
    if (type.kind === 'array') {
      if (type.length === 0) throw new InputError('The length of this array is not known.');
      return new Data(
        cpu,
        type.element,
        slice(pieces, asInteger(key, 'An index', type.length - 1) * type.element.size, type.element.size),
      );
    }
    const member = type.kind === 'struct' ? type.members.find(({ name }) => name === key) : undefined;
    const size = member?.bits
      ? Math.ceil((member.bits.shift + member.bits.width) / 8)
      : (member?.type.size ?? 0);
    return member && new Data(cpu, member.type, slice(pieces, member.offset, size), member.bits);
  }

  private describe(depth: number): string {
    const { type } = this;
    switch (type.kind) {
      case 'integer': {
        const { integer } = this;
        return type.character && integer >= 0x20 && integer < 0x7f
          ? `${integer} '${String.fromCharCode(Number(integer))}'`
          : String(integer);
      }
      case 'boolean':
        return String(this.number !== 0);
      case 'float':
        return String(this.number);
      case 'enum':
        return `${this.number}${type.names.has(this.number) ? ` ${type.names.get(this.number) ?? ''}` : ''}`;
      case 'pointer': {
        const target = this.pointee(0);
        const text =
          target && isCharacter(target.type)
            ? textOf([...this.cpu.bytesAt(type.memory ?? 'ram', this.number, MAX_STRING)])
            : target?.arduinoText;
        return hex(this.number, 4) + (text === undefined ? '' : ` "${escapeText(text)}"`);
      }
      case 'opaque':
        return this.bytes
          .slice(0, 16)
          .map((byte) => hex(byte).slice(2))
          .join(' ');
      case 'array':
      case 'struct':
        return typeof this.plain === 'string' ? `"${escapeText(this.plain)}"` : this.summarise(depth);
    }
  }

  private summarise(depth: number): string {
    if (depth === 0) return '{…}';
    let text = '';
    for (const key of this.partKeys()) {
      if (text.length > SUMMARY_LENGTH) return `{${text}, …}`;
      text += `${text && ', '}${typeof key === 'string' ? `${key}: ` : ''}${this.part(key)?.describe(depth - 1) ?? ''}`;
    }
    return `{${text}}`;
  }
}

const holds = (cpu: Cpu, memory: MemorySpace, address: number, size: number) =>
  cpu.bytesAt(memory, address, size).length === size;
const isCharacter = (type: DataType) => type.kind === 'integer' && type.character;

function textOf(bytes: number[]): string {
  const length = bytes.indexOf(0);
  return decode(bytes.slice(0, length < 0 ? undefined : length));
}

const decode = (bytes: number[]) =>
  bytes.map((byte) => (byte < 0x80 ? String.fromCharCode(byte) : rawCode(byte))).join('');

function slice(pieces: readonly Piece[], offset: number, size: number): Piece[] {
  let start = 0;
  return pieces.flatMap((piece): Piece[] => {
    const length = 'bytes' in piece ? piece.bytes.length : piece.size;
    const from = Math.max(0, offset - start);
    const to = Math.min(length, offset + size - start);
    start += length;
    if (to <= from) return [];
    return [
      'bytes' in piece
        ? { bytes: piece.bytes.slice(from, to) }
        : { ...piece, address: piece.address + from, size: to - from },
    ];
  });
}
