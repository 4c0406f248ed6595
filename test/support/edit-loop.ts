// A user at an editor, as far as the debug adapter can tell: a file, builds that can be held up, a toolbar and a panel.
import { layOutGlass } from '../../extension/display/glass';
import { InputPacer } from '../../extension/views/input-pacer';
import { phaseView } from '../../extension/views/run-phase';
import { DebugClient } from './debug-client';
import { memoryFiles } from './run';

const RESUMING = new Set(['continue', 'next', 'stepBack']);

export class EditLoop {
  /** `running`, `paused` or `ended`, from the adapter's messages alone. */
  toolbar = 'ended';
  /** The stops that have taken the user's cursor. */
  cursorMoves = 0;
  /** The error of the last load that came to an end, which is what Problems lists. */
  buildError = '';
  pending = 0;
  #contents;
  #gate;

  constructor(launch, content) {
    this.launch = launch;
    this.#contents = { [launch.program]: content };
  }

  get panel() {
    return { status: this.player?.status ?? 'ended', ...(this.player && phaseView(this.player.state)) };
  }

  get glass() {
    const { module, state } = this.player.session.display;
    return layOutGlass(module, state.controllers).text.join('\n');
  }

  /** F5. */
  start() {
    const open = async (path) => {
      // A compiler reads the text first, and takes its time afterwards.
      const file = memoryFiles(this.#contents).open(path);
      file.catch(() => undefined);
      await this.#gate?.promise;
      return file;
    };
    this.client?.adapter.dispose();
    this.player = undefined;
    const client = (this.client = new DebugClient({ open }, { load: this.#load, loaded: this.#loaded }));
    const { adapter } = client;
    for (const name of ['sendEvent', 'sendResponse']) {
      const send = adapter[name].bind(adapter);
      adapter[name] = (message) => {
        if (client === this.client) this.#hear(message);
        send(message);
      };
    }
    this.toolbar = 'running';
    this.send('initialize', { supportsInvalidatedEvent: true });
    this.send('launch', this.launch);
    this.send('configurationDone');
  }

  /** Nobody waits for an answer before their next act. */
  send(command, args) {
    this.pending++;
    const done = () => this.pending--;
    this.client.request(command, args).then(done, done);
  }

  save(content) {
    this.#contents[this.launch.program] = content;
    if (this.toolbar !== 'ended') this.send('reload');
  }

  holdBuilds() {
    if (this.#gate) return;
    const gate = (this.#gate = {});
    gate.promise = new Promise((resolve) => (gate.open = resolve));
  }

  releaseBuilds() {
    this.#gate?.open();
    this.#gate = undefined;
  }

  close() {
    this.releaseBuilds();
    this.client?.adapter.dispose();
  }

  #load = async (_, work) => {
    try {
      const session = await work({});
      this.buildError = '';
      return session;
    } catch (error) {
      if (error.message !== 'Cancelled.') this.buildError = error.message;
      throw error;
    }
  };

  #loaded = (player, reloaded) => {
    const pacer = new InputPacer(player);
    if (reloaded) pacer.takeOverFrom(this.pacer);
    Object.assign(this, { player, pacer });
  };

  #hear({ event, command, success, body }) {
    if (this.toolbar === 'ended') return;
    if (event === 'terminated' || (command === 'launch' && !success)) {
      this.toolbar = 'ended';
      queueMicrotask(() => this.send('disconnect'));
    } else if (event === 'continued' || RESUMING.has(command)) this.toolbar = 'running';
    else if (event === 'stopped') {
      this.toolbar = 'paused';
      if (!body.preserveFocusHint) this.cursorMoves++;
    }
  }
}
