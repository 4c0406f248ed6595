import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { until } from './scripted-build';

/** Talks to `lcdsim dap` over its standard input and output, as an editor other than VS Code does. */
export class PipedClient {
  messages = [];
  #seq = 0;
  #unread = Buffer.alloc(0);

  constructor(bin, options) {
    this.process = spawn(process.execPath, [bin, 'dap'], options);
    this.exited = once(this.process, 'exit');
    this.process.stdout.on('data', (bytes) => this.#read(bytes));
  }

  #read(bytes) {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(this.#unread.toString('latin1', 0, 40));
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (this.#unread.length < end) return;
      this.messages.push(JSON.parse(this.#unread.toString('utf8', header[0].length, end)));
      this.#unread = this.#unread.subarray(end);
    }
  }

  async #take(matches, what) {
    await until(() => this.messages.some(matches), what);
    return this.messages.splice(this.messages.findIndex(matches), 1)[0];
  }

  async request(command, args = {}) {
    const seq = ++this.#seq;
    const json = JSON.stringify({ type: 'request', seq, command, arguments: { threadId: 1, ...args } });
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
    const { success, message, body } = await this.#take(({ request_seq }) => request_seq === seq, command);
    if (!success) throw new Error(message);
    return body;
  }

  event(name) {
    return this.#take(({ event }) => event === name, `the event ${name}`);
  }

  /** Launches a program, and gives the frame in which it stops at this breakpoint. */
  async runTo(launch, path, line) {
    await this.request('launch', { speed: 0, ...launch });
    const { breakpoints } = await this.request('setBreakpoints', {
      source: { path },
      breakpoints: [{ line }],
    });
    if (!breakpoints[0].verified) throw new Error(breakpoints[0].message);
    await this.request('configurationDone');
    await this.event('stopped');
    const [frame] = (await this.request('stackTrace')).stackFrames;
    return { path: frame.source.path, line: frame.line };
  }

  close() {
    this.process.stdin.end();
    return this.exited;
  }
}
