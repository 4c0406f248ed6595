import type { CallingConvention, Diagnostics } from '../cpu';
import type { ProcessorCheck, ContextWith } from './context';
import { bufferWriterOf } from './string-entries';

/** `bad-string`, for a driver whose `write` returns 0, which since Arduino 1.6.6 ends a `print`. */
export class CutTextCheck implements ProcessorCheck {
  readonly state = { length: 0, shown: 0 };

  constructor(private readonly context: ContextWith<CallingConvention & Diagnostics>) {
    const { cpu } = context;
    const range = bufferWriterOf(context);
    if (!range) return;
    context.probe(range.start, () => Object.assign(this.state, { length: cpu.argument(2), shown: 0 }));
    for (const at of context.instructions(range.start, range.end))
      if (cpu.effectAt(at).leaves && cpu.flowAt(at).target === undefined)
        context.probe(at, () => this.returning());
  }

  dataWritten(): void {
    this.state.shown++;
  }

  private returning(): void {
    const { context } = this;
    const { length, shown } = this.state;
    if (length < 2 || shown !== 1 || context.cpu.argument(0) !== 0) return;
    context.report({
      rule: 'bad-string',
      kind: 'cut',
      habit: 'cut text',
      at: context.here(),
      message: () =>
        `Only the first of these ${length} characters is shown: the display library's write() returns 0, which print() takes for a failure. ` +
        "Update the library, or make its write(uint8_t) end with 'return 1;'.",
    });
  }
}
