import { fileOfBytes, unreadable } from '../../extension/common/files';
import { openSession } from '../../extension/sources/open';
import { readOptions } from '../../extension/setup/options';
import { reportOf } from '../../extension/views/report';

export const FLAT_OUT = { untilNs: Infinity, isOver: () => false };

/** Files held in memory, by path. */
export const memoryFiles = (contents) => ({
  async open(path) {
    const content = contents[path];
    if (content === undefined) throw unreadable(path, { code: 'ENOENT' });
    return fileOfBytes(typeof content === 'string' ? new TextEncoder().encode(content) : content);
  },
});

export async function open(content, { files = {}, program = 'main.lcd', ...options } = {}) {
  const log = [];
  const session = await openSession(
    readOptions({ program, ...options }),
    memoryFiles({ [program]: content, ...files }),
    (text) => log.push(text),
  );
  return Object.assign(session, { logged: log });
}

export const move = (session, kind) => session.run(session.goal(kind), FLAT_OUT);

export const run = async (content, options) => finish(await open(content, options));

/** Runs a session to its end. `text` is the rows without trailing blanks, and `rules` names the findings. */
export function finish(session) {
  const { error } = move(session, 'continue');
  if (error) throw error;
  const report = reportOf(session);
  return {
    ...report,
    session,
    log: session.logged,
    chip: session.display.state.controllers[0],
    text: report.rows.map((row) => row.trimEnd()),
    rules: report.findings.map(({ rule }) => rule),
  };
}

/** The error that a program is refused or stopped with, as `line:column: message`. */
export async function failure(content, options) {
  const error = await run(content, options).then(
    () => new Error('The program ran without an error.'),
    (thrown) => thrown,
  );
  return error.place?.column ? `${error.place.line}:${error.place.column}: ${error.message}` : error.message;
}

/** Everything that going back in time has to restore. */
export const wholeState = (session) =>
  structuredClone({
    position: session.source.position,
    display: session.display.state,
    findings: reportOf(session).findings,
    transfers: session.history.transfers.count,
    frames: session.source.frames().map(({ name, place }) => ({ name, place })),
    variables: session.source
      .scopes(0)
      .filter(({ name }) => name !== 'Library globals')
      .map((scope) => scope.items().map(({ name, value }) => [name, value])),
  });
