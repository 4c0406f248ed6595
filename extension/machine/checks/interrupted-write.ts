import type { Mark } from '../../checks/findings';
import { NO_NIBBLE } from '../../display/controller';
import { Outcome, type Strobe } from '../../display/display';
import { Access } from '../../display/pins';
import type { Call } from '../code/call-stack';
import type { Interrupts } from '../cpu';
import { namesOf, type ProcessorCheck, type ContextWith } from './context';

/** The bytes of one print follow each other sooner than this, even after a Clear. */
const SAME_WRITE_NS = 5e6;
const MAIN = 0;
/** A writer is the main program, a vector, or a task, which is known by an address above any vector. */
const isTask = (writer: number) => writer > 0xffff;

/** The state of the display when a handler or another task began to write. */
interface Interruption {
  at: Mark;
  name: string;
  isTask: boolean;
  interruptedWriter: number;
  interruptedOrigin: number;
  address: number;
  splitsByte: boolean;
  wasLost: boolean;
}

/** `interrupted-write`. An interruption is judged by the harm that it has done once the interrupted code goes on. */
export class InterruptedWriteCheck implements ProcessorCheck {
  readonly state = {
    writer: MAIN,
    origin: 0,
    timeNs: -Infinity,
    interruption: undefined as Interruption | undefined,
    strobes: 0,
    sentInstruction: false,
    hasReported: false,
  };

  constructor(private readonly context: ContextWith<Interrupts>) {}

  strobed(strobe: Strobe): void {
    const { state, context } = this;
    if (state.hasReported) return;
    const writer = (context.cpu.calls.interrupts && this.writingHandler()) || this.writingTask();
    if (writer !== state.writer) this.writerChanged(writer, strobe);
    state.writer = writer;
    state.origin = context.findings.now.origin;
    state.timeNs = strobe.timeNs;
    if (!state.interruption) return;
    state.strobes++;
    state.sentInstruction ||= strobe.access === Access.instruction;
  }

  private writerChanged(writer: number, strobe: Strobe): void {
    const { state, context } = this;
    const { chip, outcome, timeNs } = strobe;
    if (state.interruption?.interruptedWriter === writer) this.judge(state.interruption, strobe);
    state.interruption = undefined;
    const hasCutIn = isTask(writer)
      ? isTask(state.writer)
      : state.writer === MAIN || isTask(state.writer) || this.vectors.includes(state.writer);
    if (writer === MAIN || !hasCutIn || timeNs - state.timeNs > SAME_WRITE_NS) return;
    state.strobes = 0;
    state.sentInstruction = false;
    const calls = isTask(writer) ? context.calls : this.callsOf(writer);
    state.interruption = {
      at: context.here(calls),
      name: isTask(writer)
        ? `The task ${namesOf(calls).at(-1) ?? 'that runs here'}`
        : context.cpu.handlerName(writer),
      isTask: isTask(writer),
      interruptedWriter: state.writer,
      interruptedOrigin: state.origin,
      address: chip.ac,
      splitsByte: chip.firstNibble !== NO_NIBBLE,
      wasLost: outcome === Outcome.dropped,
    };
  }

  private judge(interruption: Interruption, strobe: Strobe): void {
    const { context } = this;
    const harm = this.harmOf(interruption, strobe);
    if (!harm) return;
    const { at, name, interruptedOrigin } = interruption;
    this.state.hasReported = true;
    context.report({
      rule: 'interrupted-write',
      at,
      message: () =>
        `${name} writes to the display in the middle of a write${context.findings.origins.mention(interruptedOrigin, at.origin)}. ${harm} ` +
        (interruption.isTask
          ? 'Hold a mutex from setting the cursor to the end of the text, or write to the display from one task.'
          : 'Let the handler only set a volatile flag, and write to the display from the main loop.'),
    });
  }

  private harmOf(interruption: Interruption, { access, chip }: Strobe): string | undefined {
    const { splitsByte, wasLost, address } = interruption;
    // Tasks take turns by design, so one was cut short only if it goes on in the same line.
    if (interruption.isTask && interruption.interruptedOrigin !== this.context.findings.now.origin)
      return undefined;
    const { strobes, sentInstruction } = this.state;
    // An odd number of strobes is a driver that leaves the second half of a byte to its handler.
    if (splitsByte && strobes % 2 === 0)
      return 'It comes between the two halves of a byte, so the halves pair up wrongly and the glass shows garbage.';
    if (wasLost) return 'The controller is still busy, so a byte is lost and the glass shows garbage.';
    if (access === Access.writeData && sentInstruction && chip.ac !== address)
      return 'It moves the cursor, so the rest of the interrupted text lands in the wrong place.';
    return undefined;
  }

  /** The vectors of the handlers in progress, outermost first. */
  private get vectors(): number[] {
    const { depth, vectors } = this.context.cpu.calls;
    const found = [];
    for (let frame = 0; frame < depth; frame++) if (vectors[frame]) found.push(vectors[frame]);
    return found;
  }

  /** A backpack gets its byte whatever is running by then, so there a handler counts only while it is in a driver. */
  private writingHandler(): number {
    const { context, vectors } = this;
    if (!context.isOverI2c) return vectors.at(-1) ?? MAIN;
    const isInDriver = ({ level }: Call) => level && /Driver$/.test(context.roleOf(level));
    const isWriting = (vector: number) =>
      !/TWI|I2C|USI/.test(context.cpu.handlerName(vector)) && this.callsOf(vector).some(isInDriver);
    return vectors.findLast(isWriting) ?? MAIN;
  }

  /** In the same way, a task that is not working the bus has only been switched to while a byte was on its way. */
  private writingTask(): number {
    const { context, state } = this;
    const { task } = context.cpu;
    if (task === MAIN || task === state.writer || !context.isOverI2c) return task;
    const isOnBus =
      !context.cpu.calls.interrupts &&
      namesOf(context.calls).some((name) => /I2C_(?:Master|Wait)/i.test(name));
    return isOnBus || !isTask(state.writer) ? task : state.writer;
  }

  private callsOf(vector: number): Call[] {
    const { calls } = this.context;
    const end = calls.findIndex((call) => call.vector === vector);
    return calls.slice(calls.slice(0, end).findLastIndex((call) => call.vector) + 1, end + 1);
  }
}
