import { DebugSession, Event } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { describeError, InputError } from '../common/input-error';
import { pathOfUri, uriOfPath } from './file-uris';

/** Answers a request with its body, or throws. `later` holds back an action until the answer has gone out. */
export type Handler = (args: never, later: (action: () => void) => void) => unknown;
export type Handlers = Partial<Record<string, Handler>>;

/** The requests that make a program that is still being loaded pointless. */
const SUPERSEDING = new Set(['terminate', 'restart']);

/** The wire end of the adapter. Every request gets exactly one answer, and all but a reload in the order of asking. */
export abstract class Connection extends DebugSession {
  protected abstract readonly handlers: Handlers;
  /** The client counts lines and columns from 0 or from 1. */
  firstLine = 1;
  firstColumn = 1;
  /** Whether the client writes paths as URIs. */
  usesUris = false;
  private waiting?: Promise<void>;
  private readonly queued = new Set<DebugProtocol.Request>();

  /** Tells the user of a failed start, if there is a better way than the client's dialog. */
  protected abstract announce(error: unknown): boolean;

  notify(event: string, body?: object): void {
    this.sendEvent(new Event(event, body));
  }

  fromClientPath(path: string): string {
    return this.usesUris ? pathOfUri(path) : path;
  }

  toClientPath(path: string): string {
    return this.usesUris ? uriOfPath(path) : path;
  }

  /** Whether Stop or Restart is waiting for the request that is being answered. */
  protected get isSuperseded(): boolean {
    return [...this.queued].some(({ command }) => SUPERSEDING.has(command));
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    // The old run is still there to be worked while a new build is made.
    if (request.command === 'reload') return void this.answer(request);
    // Giving up must not queue behind a slow launch.
    const urgent = request.command === 'disconnect' || request.command === 'cancel';
    const answered = this.waiting && !urgent ? this.answerAfter(this.waiting, request) : this.answer(request);
    if (!answered) return;
    const waiting = answered.finally(() => {
      if (this.waiting === waiting) this.waiting = undefined;
    });
    this.waiting = waiting;
  }

  private async answerAfter(earlier: Promise<void>, request: DebugProtocol.Request): Promise<void> {
    this.queued.add(request);
    await earlier;
    this.queued.delete(request);
    await this.answer(request);
  }

  private answer({ command, seq, arguments: args }: DebugProtocol.Request): Promise<void> | undefined {
    const response: DebugProtocol.Response = {
      seq: 0,
      type: 'response',
      request_seq: seq,
      command,
      success: true,
    };
    const actions: (() => void)[] = [];
    const succeed = (body: unknown) => {
      this.sendResponse({ ...response, body });
      for (const action of actions) action();
    };
    const fail = (error: unknown) => {
      const message = describeError(error);
      // The format is a template, so the user's text goes in as a variable.
      const details = {
        id: 1,
        format: '{_message}',
        variables: { _message: message },
        showUser: (command === 'launch' || command === 'restart') && !this.announce(error),
      };
      this.sendResponse({ ...response, success: false, message, body: { error: details } });
    };
    let body: unknown;
    try {
      const handler = Object.hasOwn(this.handlers, command) ? this.handlers[command] : undefined;
      if (!handler) throw new InputError(`This debugger does not take the request '${command}'.`);
      body = handler((args ?? {}) as never, (action) => actions.push(action));
    } catch (error) {
      fail(error);
      return undefined;
    }
    if (body instanceof Promise) return body.then(succeed, fail);
    succeed(body);
    return undefined;
  }
}
