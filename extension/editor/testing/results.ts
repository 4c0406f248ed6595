// A finished run as the Testing view's messages.
import * as vscode from 'vscode';
import { describeError, InputError, type Place } from '../../common/input-error';
import { baseName } from '../../common/paths';
import { BuildError } from '../../project/build-error';
import type { Session } from '../../session/session';
import { type TestFailure, failuresOf, framed, lastScreenOf } from '../../sources/screen-test/verdict';
import { uriOf } from '../workspace-files';
import type { Accepting } from './accepting';

const locationOf = ({ file, line = 1 }: Place) =>
  new vscode.Location(uriOf(file), new vscode.Position(line - 1, 0));

const startOf = ({ uri }: vscode.TestItem) => uri && new vscode.Location(uri, new vscode.Position(0, 0));

const messageAt = (text: string, location?: vscode.Location) =>
  Object.assign(new vscode.TestMessage(text), { location });

export function errorMessages(test: vscode.TestItem, error: unknown): vscode.TestMessage[] {
  if (error instanceof InputError && error.place) return [messageAt(error.message, locationOf(error.place))];
  const compilers = error instanceof BuildError ? error.diagnostics : [];
  return [
    messageAt(describeError(error), startOf(test)),
    ...compilers.flatMap(({ message, place }) => (place ? messageAt(message, locationOf(place)) : [])),
  ];
}

export function failureMessages(
  test: vscode.TestItem,
  session: Session,
  accepting: Accepting,
): Promise<vscode.TestMessage[]> {
  const messageOf = async ({ finding: { message, rule, file, line }, miss }: TestFailure) => {
    const location = line === null ? startOf(test) : locationOf({ file, line });
    if (!miss) return messageAt([`${message} [${rule}]`, ...lastScreenOf(session)].join('\n'), location);
    // With no top or bottom edge, the summary that the editor puts beside the line shows some text.
    const [expected, actual] = [miss.expected, miss.actual].map((rows) =>
      framed(rows).slice(1, -1).join('\n'),
    );
    const shown =
      expected === actual
        ? new vscode.TestMessage(`${message}\n${actual}`)
        : vscode.TestMessage.diff(message, expected, actual);
    shown.location = location;
    if (await accepting.offer(test, miss)) shown.contextValue = 'hd44780.screen';
    if (miss.programAt) {
      const { uri, range } = locationOf(miss.programAt);
      shown.stackTrace = [new vscode.TestMessageStackFrame(baseName(miss.programAt.file), uri, range.start)];
    }
    return shown;
  };
  return Promise.all(failuresOf(session).map(messageOf));
}
