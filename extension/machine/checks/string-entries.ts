// The places where a program hands a string to be shown.
import { type AddressRange, type CodeScope, scopesIn, type Variable } from '../image';
import type { CallingConvention } from '../cpu';
import { plainName, type ContextWith, type FirmwareContext } from './context';

/** By avr-libc's custom, these take an address in flash. */
const TAKES_FLASH = /_[pf]$|[a-z]P$|pgm|progmem|flash|eep/;
const PRINTER = /^lcd_?(?:puts|print|string|str|text|write_?(?:string|str|text))$/i;
const ARDUINO_PRINTER = /^(?:Print::)?(?:print|println|write)$/;
const LENGTH = /^(?:n|len|length|size|count)$/i;

/** A parameter of an inlined function may have a place only after its first instructions. */
const MOST_BYTES_IN = 32;

const isString = ({ type }: Variable) =>
  type.kind === 'pointer' &&
  typeof type.target === 'object' &&
  type.target.kind === 'integer' &&
  type.target.character;

/** Calls `given` with the pointer. `isShared` is for Arduino's `print` and the `strlen` in it, which serve a serial port too. */
export function watchStringEntries(
  context: ContextWith<CallingConvention>,
  given: (pointer: number, isShared: boolean) => void,
): void {
  const { cpu, image } = context;
  for (const { name, kind, address } of image.symbols) {
    if (kind === 'function' && (name === 'strlen' || (!image.debug && PRINTER.test(name))))
      context.probe(address, () => given(cpu.argument(0), name === 'strlen'));
  }
  for (const scope of scopesIn(image.debug)) {
    const parameter = stringParameterOf(context, scope);
    if (!parameter) continue;
    const isShared = ARDUINO_PRINTER.test(plainName(scope.name));
    const [{ start, end }] = scope.ranges;
    const entry = [...context.instructions(start, Math.min(end, start + MOST_BYTES_IN))].find((at) =>
      parameter.locate(at, () => cpu.ram.end - 1),
    );
    if (entry === undefined) continue;
    context.probe(entry, () => {
      const { depth, sps } = cpu.calls;
      const pieces = parameter.locate(entry, cpu.registersIn({ live: true, entrySp: sps[depth - 1] }));
      const bytes = pieces?.flatMap((piece) =>
        'bytes' in piece ? piece.bytes : [...cpu.bytesAt(piece.memory, piece.address, piece.size)],
      );
      // Unoptimised code has yet to move its argument to the stack.
      const isUnstored = pieces?.some((piece) => 'memory' in piece && !piece.inRegister);
      if (isUnstored) given(cpu.argument(scope.variables.indexOf(parameter)), isShared);
      else if (bytes)
        given(
          bytes.reduceRight((value, byte) => value * 256 + byte, 0),
          isShared,
        );
    });
  }
}

/** Arduino's `Print::write(buffer, size)`. It is virtual, so every text passes its entry. */
export function bufferWriterOf({ image }: FirmwareContext): AddressRange | undefined {
  const writer = image.debug?.functions.find(
    ({ name, variables }) =>
      /^(?:Print::)?write$/.test(plainName(name)) && variables.some((each) => each.name === 'buffer'),
  );
  return writer?.ranges.at(0);
}

function stringParameterOf(context: ContextWith<CallingConvention>, scope: CodeScope): Variable | undefined {
  const start = scope.ranges.at(0)?.start ?? -1;
  const level = context.lines.code.levelsAt(start).find((each) => each.scope === scope);
  const name = plainName(scope.name);
  if (!level || TAKES_FLASH.test(name)) return undefined;
  if (!ARDUINO_PRINTER.test(name) && !context.roleOf(level).endsWith('Driver')) return undefined;
  return scope.variables.some((each) => LENGTH.test(each.name)) ? undefined : scope.variables.find(isString);
}
