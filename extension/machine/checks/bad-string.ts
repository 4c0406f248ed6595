import type { PendingFinding } from '../../checks/check';
import type { Mark } from '../../checks/findings';
import { hex, plural } from '../../common/format';
import { STACK_POINTER } from '../image';
import type { Call } from '../code/call-stack';
import type { CallingConvention, Diagnostics } from '../cpu';
import { namesOf, plainName, type ProcessorCheck, type ContextWith } from './context';
import { bufferWriterOf, watchStringEntries } from './string-entries';

interface VariableRange {
  name: string;
  address: number;
  size: number;
}

/** A string with no NUL in its array. `text` is the array's part of it and the byte after. */
interface Overrun {
  at: Mark;
  array: VariableRange;
  text: string;
  extraBytes: number;
}

interface FlashString {
  at: Mark;
  address: number;
  text: string;
}

const KEPT_CHARACTERS = 96;
const LARGEST_FRAME = 256;
/** This much of a string in flash on the display shows that it was read from there. */
const PROOF_CHARACTERS = 4;
/** avr-libc's functions that copy from flash, which is their second argument. */
const COPIES_FLASH = /^(?:memcpy|str[nl]?(?:cpy|cat))_P$/;
const isText = (text: string) => /^[ -\xfe]+$/.test(text);

/** `bad-string`. A bad pointer is reported only once the bytes that reach the display confirm it. */
export class BadStringCheck implements ProcessorCheck {
  readonly state = {
    overrun: undefined as Overrun | undefined,
    misread: [] as FlashString[],
    /** The lines that have been seen to read flash properly. */
    cleared: [] as number[],
    shown: '',
  };

  constructor(private readonly context: ContextWith<CallingConvention & Diagnostics>) {
    watchStringEntries(context, (pointer, isShared) => this.given(pointer, isShared));
    // The compiler knows the length of a constant, and hands it straight to this function.
    const writer = bufferWriterOf(context);
    if (writer) context.probe(writer.start, () => this.givenWithLength(context.cpu.argument(1)));
    for (const { name, address } of context.image.symbols)
      if (COPIES_FLASH.test(name)) context.probe(address, () => this.copied(context.cpu.argument(1)));
  }

  dataWritten(value: number): void {
    const { state } = this;
    if (!state.overrun && !state.misread.length) return;
    state.shown = (state.shown + String.fromCharCode(value)).slice(-KEPT_CHARACTERS);
    const proven = state.misread.find(({ text }) => state.shown.endsWith(text.slice(0, PROOF_CHARACTERS)));
    if (proven) this.clear(proven);
    if (state.overrun && state.shown.endsWith(state.overrun.text)) this.reportOverrun(state.overrun);
  }

  pendingFindings(): PendingFinding[] {
    // A string that was handed over a moment ago may be on its way.
    const settled = this.state.misread.filter(
      ({ at }) => this.context.cpu.halted ?? this.context.timeNs - at.timeNs > 100e6,
    );
    return settled.map(({ at, address, text }) => ({
      rule: 'bad-string',
      at,
      message: () =>
        `The text "${text}" is in flash at ${hex(address, 4)}, but is read from RAM at that address, so the glass shows odd symbols or nothing in its place. ` +
        'Read it with pgm_read_byte() or copy it with strcpy_P(); on Arduino, print it as (const __FlashStringHelper *).',
    }));
  }

  /** A driver may keep the text, to show it much later or never. */
  private copied(pointer: number): void {
    const proven = this.state.misread.find(({ address }) => address === pointer);
    if (proven) this.clear(proven);
  }

  private clear(proven: FlashString): void {
    const { state } = this;
    state.cleared.push(proven.at.origin);
    state.misread = state.misread.filter((each) => each !== proven);
  }

  private givenWithLength(pointer: number): void {
    const { context } = this;
    if (this.flashTextAt(pointer, context.stringAt('ram', pointer)) !== undefined) this.given(pointer, true);
  }

  private given(pointer: number, isShared: boolean): void {
    const { context, state } = this;
    if (this.isInReturnedFrame(pointer) && (!isShared || this.isPrinting(context.calls, context.here()))) {
      this.reportReturnedFrame(pointer);
      return;
    }
    const text = context.stringAt('ram', pointer);
    const inFlash = this.flashTextAt(pointer, text);
    const array =
      pointer < context.variablesEnd ? context.objectAt('ram', pointer) : this.localArrayAt(pointer);
    const room = array ? array.address + array.size - pointer : Infinity;
    if (inFlash === undefined && text.length <= room && !state.overrun) return;
    const { calls } = context;
    const at = context.here(calls);
    if (inFlash !== undefined) {
      const isKnown = [...state.cleared, ...state.misread.map((each) => each.at.origin)].includes(at.origin);
      if (!isKnown && (!isShared || this.isPrinting(calls, at)))
        state.misread.push({ at, address: pointer, text: inFlash });
    } else if (state.overrun?.at.origin === at.origin && state.shown) {
      // An inlined loop passes its entry again for each character.
    } else {
      state.shown = '';
      state.overrun =
        array && text.length > room
          ? { at, array, text: text.slice(0, room + 1), extraBytes: text.length - room }
          : undefined;
    }
  }

  /** The locals of a call that has returned lie just below the stack, and above the heap. */
  private isInReturnedFrame(pointer: number): boolean {
    const { cpu, variablesEnd } = this.context;
    const sp = cpu.registersIn({ live: true })(STACK_POINTER) ?? 0;
    if (pointer >= sp || pointer < Math.max(variablesEnd, sp - LARGEST_FRAME)) return false;
    return pointer >= this.context.heapEnd;
  }

  private reportReturnedFrame(pointer: number): void {
    this.context.report({
      rule: 'bad-string',
      at: this.context.here(),
      message: () =>
        `This text is at ${hex(pointer, 4)}, in the locals of a function that has returned, so later calls overwrite it and the glass shows odd symbols. ` +
        'Make that array static or global, or copy the text before the function returns.',
    });
  }

  private isPrinting(calls: Call[], { origin }: Mark): boolean {
    if (!namesOf(calls).some((name) => /(?:^|::)(?:print|write)/.test(name))) return false;
    return this.context.sourceAt(origin)?.names.some((name) => /lcd|disp/i.test(name)) ?? false;
  }

  /** The string that begins at this address of flash, unless the same address makes sense in RAM. */
  private flashTextAt(pointer: number, inRam: string): string | undefined {
    const { context } = this;
    const constant = context.cpu.traits.hasOneAddressSpace ? undefined : context.objectAt('flash', pointer);
    if (!constant || (pointer > constant.address && context.image.flash[pointer - 1] !== 0)) return undefined;
    const text = context.stringAt('flash', pointer);
    if (text.length < 2 || !isText(text)) return undefined;
    if (pointer < context.cpu.ram.start) return text;
    const variable = context.objectAt('ram', pointer);
    return variable?.address === pointer || isText(inRam) || (!variable && !inRam) ? undefined : text;
  }

  private localArrayAt(pointer: number): VariableRange | undefined {
    const { cpu, calls } = this.context;
    const arrays = calls.flatMap((call, index) =>
      (call.level?.scope.variables ?? []).flatMap((variable) => {
        const { name, type, ranges } = variable;
        // Arrays of different blocks may share their place.
        const isKnown = ranges?.some(({ start, end }) => start <= call.address && call.address < end) ?? true;
        if (type.kind !== 'array' || !isKnown) return [];
        const calleeSp = calls
          .slice(0, index)
          .findLast(({ entrySp }) => entrySp && entrySp !== call.entrySp)?.entrySp;
        const piece = variable.locate(call.address, cpu.registersIn({ ...call, calleeSp }))?.at(0);
        return piece && 'memory' in piece ? { name, address: piece.address, size: type.size } : [];
      }),
    );
    // An array's address is partly a guess, so only a pointer to its very start counts.
    return arrays.find(({ address, size }) => address === pointer && size > 0);
  }

  private reportOverrun({ at, array, extraBytes }: Overrun): void {
    const { context } = this;
    const name = plainName(array.name);
    const next = context.objectAt('ram', array.address + array.size);
    this.state.overrun = undefined;
    context.report({
      rule: 'bad-string',
      at,
      message: () =>
        `${name} has ${plural(array.size, 'byte')} and no '\\0' among them, so the text runs on past its end. ` +
        `The glass shows ${plural(extraBytes, 'more character')}, from ${next ? plainName(next.name) : 'whatever follows it in RAM'}. ` +
        `Make ${name} long enough for its text and a closing '\\0', or print it with its length.`,
    });
  }
}
