// Runs a tool under Node, until it is done or is stopped.
import { describeError, InputError } from '../common/input-error';
import type { Command, Tools } from './computer';
import { onExit } from './node-exit';
import type { Child, NodeModules } from './node-modules';
import { endProcessTree } from './node-process-tree';

const MAX_OUTPUT_LENGTH = 4_000_000;
export const POLL_MS = 100;
/** How long a tool has to tidy up after Stop, and when this process is itself ending. */
const GRACE_MS = 1000;
const GRACE_AT_EXIT_MS = 200;

export async function runTool(
  node: NodeModules,
  command: Command,
  folder: string,
  isCancelled: () => boolean,
): ReturnType<Tools['run']> {
  if (isCancelled()) throw new InputError('Cancelled.');
  const child = start(node, command, folder);
  // The two streams are kept apart, so that a line of one is never cut by the other.
  const texts = ['', ''];
  for (const [index, stream] of [child.stdout, child.stderr].entries()) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      if (texts[index].length < MAX_OUTPUT_LENGTH) texts[index] += text;
    });
  }
  const closed = new Promise<{ ok: boolean }>((done, fail) => {
    child.on('error', (error) => fail(cannotStart(command, error)));
    child.on('close', (status) => done({ ok: status === 0 }));
  });
  let force: (() => void) | undefined;
  const forget = onExit(node, () => {
    force ??= endProcessTree(node, child);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, GRACE_AT_EXIT_MS);
    force();
  });
  try {
    const result = await unless(isCancelled, closed);
    if (result) return { ...result, output: texts.join('\n') };
    force = endProcessTree(node, child);
    const deadline = Date.now() + GRACE_MS;
    await unless(() => Date.now() > deadline, closed);
    force();
    // A process that has escaped may hold the pipes open, which would keep this one alive.
    child.stdout.destroy();
    child.stderr.destroy();
    throw new InputError('Cancelled.');
  } finally {
    forget();
  }
}

function start(node: NodeModules, command: Command, folder: string): Child {
  try {
    return node.spawn(command.file, command.args, {
      cwd: folder,
      env: { ...node.environment, ...command.environment },
      stdio: ['ignore', 'pipe', 'pipe'],
      windowsHide: true,
      // A process group of its own lets one signal reach all that the tool starts.
      detached: node.platform !== 'win32',
    });
  } catch (error) {
    throw cannotStart(command, error);
  }
}

const cannotStart = ({ file }: Command, error: unknown) =>
  new InputError(
    `Cannot start ${file}: ${error instanceof Error ? error.message : describeError(error)}. Install it again.`,
  );

/** Resolves as `work` does, or to nothing once `isOver` holds. */
function unless<Result>(isOver: () => boolean, work: Promise<Result>): Promise<Result | undefined> {
  let poll: ReturnType<typeof setInterval>;
  const over = new Promise<undefined>((done) => {
    poll = setInterval(() => isOver() && done(undefined), POLL_MS);
  });
  return Promise.race([work, over]).finally(() => clearInterval(poll));
}
