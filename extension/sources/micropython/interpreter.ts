// A MicroPython interpreter in its WebAssembly memory. It can be suspended in a hook, and then copied, collected
// or inspected.
import type { Restore } from '../../common/snapshot';
import { PagedMemory } from '../../machine/snapshots';
import type { PythonEngine } from './engine';
import { ADDRESS, type Compiled, VmMemory, THREAD_BYTES } from './vm-memory';

const HEAP_BYTES = 192 * 1024;
const PAGE_WORDS = 256;
const PYSTACK_WORDS = 4096;
/** Python's limit of 32 KiB on the C stack keeps the suspended calls well within this. */
const CALLS_BYTES = 96 * 1024;
const ROOTS_BYTES = 4096;
const ENOSYS = 52;
const SEED = 0x2545f491;

/** A hook that has suspended the interpreter is called again, with `resumed`, when that goes on. */
export interface Hooks {
  /** Called before an instruction that may begin a line, or as an exception leaves one. Gives a function to call there, or 0. */
  step(state: number, jumpedBack: boolean, raises: boolean, resumed: boolean): number;
  /** A stand-in's call. `args` is the address of the first argument. */
  call(args: number, resumed: boolean): number;
  compiled(code: Compiled): void;
  print(bytes: Uint8Array): void;
}

/** All that a suspended thread has outside the heap: pieces of memory by their addresses. */
export interface ThreadContext {
  stackPointer: number;
  pieces: readonly (readonly [number, Uint8Array])[];
}

/** One instruction has turned its loops more often than the build allows. */
export class LoopLimitError extends WebAssembly.RuntimeError {}

type Exports = Record<string, (...args: number[]) => number> & { memory: WebAssembly.Memory };

/** The number with the fewest digits that is the same in single precision. */
function shortestSingle(value: number): number {
  const single = Math.fround(value);
  for (let digits = 1; digits < 9; digits++) {
    const shorter = Number(single.toPrecision(digits));
    if (Math.fround(shorter) === single) return single && shorter;
  }
  return Number(single.toPrecision(9));
}

export class PythonInterpreter {
  readonly vmMemory: VmMemory;
  /** The context of a thread that has not run any Python yet. */
  readonly newContext: ThreadContext;
  /** The Python that gives a program its files. It calls the hooks. */
  readonly mounting: string;
  private readonly wasm: Exports;
  private readonly copies: PagedMemory;
  /** Asyncify's: the end of the saved calls, the end of their room, and then the calls. */
  private readonly calls: number;
  private readonly roots: number;
  private readonly result: number;
  private stackPointer = ADDRESS.stackTop;
  private isRewinding = false;
  private isUnwinding = false;
  private hooks: Hooks;

  constructor({ module, standIns }: PythonEngine, hooks: Hooks) {
    let printed = '';
    const print = (bytes: Uint8Array) => (printed += String.fromCharCode(...bytes));
    this.hooks = { step: () => 0, call: () => 0, compiled: () => undefined, print };
    const wasm = (this.wasm = new WebAssembly.Instance(module, this.importsOf(module)).exports as Exports);
    const vmMemory = (this.vmMemory = new VmMemory(wasm.memory.buffer, wasm.qstr_str));
    this.copies = new PagedMemory(vmMemory.words, () => vmMemory.word(ADDRESS.heapEnd), PAGE_WORDS);
    wasm.emscripten_stack_init();
    wasm.__wasm_call_ctors();
    [this.calls, this.roots, this.result] = [CALLS_BYTES, ROOTS_BYTES, 12].map((size) => wasm.malloc(size));
    vmMemory.words.set([this.calls + 8, this.calls + CALLS_BYTES], this.calls >> 2);
    wasm.mp_js_init(PYSTACK_WORDS, HEAP_BYTES);
    wasm.proxy_c_init();
    this.newContext = this.takeContext();

    // Until Python has the function that calls the host, printing is its only way to say anything.
    this.runAside('slot = [getattr]\nprint(id(slot))');
    this.hooks = hooks;
    const [slot, hostCall] = [vmMemory.itemsOf(Number(printed)), wasm.malloc(12)];
    vmMemory.makeHostCall(hostCall, vmMemory.word(slot));
    vmMemory.setWord(slot, hostCall);
    this.mounting = [
      'import sys',
      "sys.modules['_host'] = type('_host', (), {'host': slot[0]})",
      `exec(compile(${JSON.stringify(standIns.get('_files.py'))}, '/.board/_files.py', 'exec'), {})`,
    ].join('\n');
  }

  get wantsCollection(): boolean {
    return this.vmMemory.bytes[ADDRESS.wantsCollection] !== 0;
  }

  /** Starts a thread with this code, or without any goes on. False once the thread has ended. */
  run(code?: string): boolean {
    const { wasm } = this;
    wasm._emscripten_stack_restore(this.stackPointer);
    if (code === undefined) {
      this.isRewinding = true;
      wasm.asyncify_start_rewind(this.calls);
      this.enter(0, 0);
    } else {
      this.execute(code);
    }
    const isSuspended = this.isUnwinding;
    if (isSuspended) wasm.asyncify_stop_unwind();
    else this.stackPointer = ADDRESS.stackTop;
    this.isUnwinding = false;
    return isSuspended;
  }

  /** Call this last in a hook. */
  suspend(): 0 {
    this.stackPointer = this.wasm.emscripten_stack_get_current();
    this.isUnwinding = true;
    this.wasm.asyncify_start_unwind(this.calls);
    return 0;
  }

  /** Runs code to its end, on top of the suspended program. If a hook throws, the memory has to be restored. */
  runAside(code: string): void {
    this.wasm._emscripten_stack_restore(this.stackPointer);
    this.execute(code);
  }

  /** While suspended, every pointer that the program holds is in a context. */
  collect(others: readonly ThreadContext[]): void {
    const { wasm, vmMemory, roots } = this;
    wasm._emscripten_stack_restore(this.stackPointer);
    vmMemory.bytes[ADDRESS.wantsCollection] = 0;
    wasm.gc_collect_start();
    for (const [start, end] of this.ranges()) wasm.gc_collect_root(start, (end - start) >> 2);
    for (const [, piece] of others.flatMap(({ pieces }) => pieces))
      for (let at = 0; at < piece.length; at += ROOTS_BYTES) {
        const part = piece.subarray(at, at + ROOTS_BYTES);
        vmMemory.bytes.set(part, roots);
        wasm.gc_collect_root(roots, part.length >> 2);
      }
    wasm.gc_collect_end();
  }

  takeContext(): ThreadContext {
    const pieces = this.ranges().map(
      ([start, end]) => [start, this.vmMemory.bytes.slice(start, end)] as const,
    );
    return { stackPointer: this.stackPointer, pieces };
  }

  putContext({ stackPointer, pieces }: ThreadContext): void {
    this.stackPointer = stackPointer;
    for (const [start, piece] of pieces) this.vmMemory.bytes.set(piece, start);
    this.vmMemory.setWord(ADDRESS.lastState, 0);
  }

  /** Shares its unchanged pages with the copy before. */
  save(): Restore {
    return this.withStack(this.copies.save());
  }

  /** Saves more quickly, for a copy that is not kept. */
  saveBriefly(): Restore {
    return this.withStack(this.copies.saveBriefly());
  }

  private withStack(restore: Restore): Restore {
    const { stackPointer } = this;
    return () => {
      restore();
      this.stackPointer = stackPointer;
    };
  }

  private ranges(): [number, number][] {
    const { vmMemory, calls } = this;
    return [
      [this.stackPointer, ADDRESS.stackTop],
      [calls, vmMemory.word(calls)],
      [vmMemory.word(ADDRESS.pystackStart), vmMemory.word(ADDRESS.pystackTop)],
      [ADDRESS.thread, ADDRESS.thread + THREAD_BYTES],
    ];
  }

  private execute(code: string): void {
    const { wasm, vmMemory, result } = this;
    const bytes = new TextEncoder().encode(code);
    const text = wasm._emscripten_stack_alloc(bytes.length);
    vmMemory.bytes.set(bytes, text);
    this.enter(text, bytes.length);
    if (this.isUnwinding || vmMemory.word(result) !== -1) return;
    const [length, start] = [vmMemory.word(result + 4), vmMemory.word(result + 8)];
    throw new WebAssembly.RuntimeError(
      `a stand-in failed: ${new TextDecoder().decode(vmMemory.bytes.slice(start, start + length))}`,
    );
  }

  private enter(text: number, length: number): void {
    try {
      this.wasm.mp_js_do_exec(text, length, this.result);
    } catch (error) {
      // A regular expression recurses on the host's stack, which Python does not watch.
      throw error instanceof RangeError ? new WebAssembly.RuntimeError(error.message) : error;
    }
  }

  private resumed(): boolean {
    if (!this.isRewinding) return false;
    this.isRewinding = false;
    this.wasm.asyncify_stop_rewind();
    return true;
  }

  /** The program's whole reach. Every system call fails, and JavaScript has no objects. */
  private importsOf(module: WebAssembly.Module): Record<string, Record<string, unknown>> {
    let builtInMs = 0;
    const offered: Record<string, (...args: number[]) => unknown> = {
      step: (state, back, raises) => this.hooks.step(state, back !== 0, raises !== 0, this.resumed()),
      call: (_, args) => this.hooks.call(args, this.resumed()),
      compiled: (scope) => {
        const code = this.vmMemory.compiledFrom(scope);
        if (code) this.hooks.compiled(code);
      },
      fd_write: (_, vectors, count, written) => {
        const { vmMemory } = this;
        let total = 0;
        for (let at = vectors; at < vectors + 8 * count; at += 8) {
          this.hooks.print(
            vmMemory.bytes.subarray(vmMemory.word(at), vmMemory.word(at) + vmMemory.word(at + 4)),
          );
          total += vmMemory.word(at + 4);
        }
        vmMemory.setWord(written, total);
        return 0;
      },
      shortest: shortestSingle,
      overworked: () => {
        throw new LoopLimitError('it takes too long');
      },
      mp_js_random_u32: () => SEED,
      // Only the built-in delays, which the stand-ins replace, read this clock. It leaps so that they cannot hold
      // the thread.
      mp_js_ticks_ms: () => (builtInMs += 2 ** 28),
      js_check_existing: () => -1,
      _abort_js: () => {
        throw new WebAssembly.RuntimeError('MicroPython has aborted.');
      },
    };
    const imports: Record<string, Record<string, unknown>> = {};
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      const refusal = name.startsWith('__syscall') ? -ENOSYS : name.startsWith('fd_') ? ENOSYS : 0;
      (imports[from] ??= {})[name] = offered[name] ?? (() => refusal);
    }
    return imports;
  }
}
