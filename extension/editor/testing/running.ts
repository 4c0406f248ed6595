// Running tests flat out, and under the debugger.
import * as vscode from 'vscode';
import { TimeSlicer } from '../../common/time-slicer';
import { withoutControlCodes } from '../../common/format';
import { describeError, InputError } from '../../common/input-error';
import type { Session } from '../../session/session';
import type { Loader } from '../../setup/loader';
import { openSession } from '../../sources/open';
import { diffOf, failuresOf, runTest } from '../../sources/screen-test/verdict';
import { editorComputer } from '../building';
import type { Problems } from '../problems/problems';
import type { Runs } from '../runs';
import { ignoredRules } from '../settings';
import { configurationFor } from '../starting';
import { pathOf, workspaceFiles } from '../workspace-files';
import type { Accepting } from './accepting';
import { rememberBoard } from './boards';
import { errorMessages, failureMessages } from './results';

const MAX_LOG_LINES = 1000;

/** Handles one press of Run or Debug, over any number of tests. */
export class TestRunner {
  private readonly builds: Loader['builds'] = new Map();
  private readonly report: (session: Session, failure?: InputError) => void;

  constructor(
    private readonly run: vscode.TestRun,
    private readonly runs: Runs,
    private readonly problems: Problems,
    private readonly accepting: Accepting,
  ) {
    this.report = problems.runs.startBatch();
  }

  async runAll(tests: vscode.TestItem[], debugging: boolean): Promise<void> {
    const { run } = this;
    const isCancelled = () => run.token.isCancellationRequested;
    for (const test of tests) run.enqueued(test);
    for (const test of tests) {
      if (isCancelled() || !test.uri) break;
      const startMs = performance.now();
      this.accepting.forget(test);
      run.started(test);
      // All tests share one output, so each gets a heading.
      if (tests.length > 1) this.print(test, `\n── ${vscode.workspace.asRelativePath(test.uri)} ──`);
      try {
        const session = await (debugging ? this.debug(test.uri) : this.runFlatOut(test, test.uri));
        const messages = session ? await failureMessages(test, session, this.accepting) : [];
        if (messages.length) run.failed(test, messages, performance.now() - startMs);
        else if (session?.source.ended) run.passed(test, performance.now() - startMs);
        else run.skipped(test);
        // Stopping the debugger stops all the remaining tests too.
        if (!session?.source.ended) break;
      } catch (error) {
        if (isCancelled()) run.skipped(test);
        else {
          this.print(test, `\n${describeError(error)}`);
          run.errored(test, errorMessages(test, error));
        }
      }
    }
    run.end();
  }

  private print(test: vscode.TestItem, text: string): void {
    this.run.appendOutput(`${withoutControlCodes(text)}\n`.replace(/\r?\n/g, '\r\n'), undefined, test);
  }

  private async runFlatOut(test: vscode.TestItem, uri: vscode.Uri): Promise<Session> {
    const { run, builds } = this;
    const loader = {
      computer: await editorComputer(),
      builds,
      built: this.problems.builds.built,
      isCancelled: () => run.token.isCancellationRequested,
    };
    let lines = 0;
    const log = (text: string) => lines++ < MAX_LOG_LINES && this.print(test, text);
    const program = pathOf(uri);
    const opening = openSession({ program, ignore: ignoredRules() }, workspaceFiles, log, loader);
    const session = await this.problems.builds.watch(program, opening);
    try {
      await runTest(session, new TimeSlicer(loader));
      this.report(session);
    } catch (error) {
      if (error instanceof InputError && !loader.isCancelled()) this.report(session, error);
      throw error;
    } finally {
      rememberBoard(session);
    }
    // The output is what opens by itself, and the editor's summary beside the line runs the rows together.
    for (const { finding, miss } of failuresOf(session))
      this.print(test, ['', finding.message, ...(miss ? diffOf(miss) : [])].join('\n'));
    return session;
  }

  /** Resolves to the run as it stood when the debug session ended, which after a reload is not the first one. */
  private async debug(uri: vscode.Uri): Promise<Session | undefined> {
    const { run, runs } = this;
    const configuration = configurationFor(pathOf(uri));
    const isOurs = (each?: vscode.DebugSession) => each?.configuration.program === pathOf(uri);
    const latest: { session?: Session; debugSession?: vscode.DebugSession; error?: InputError } = {};
    const listeners = [
      runs.onDidStart(({ player, debugSession }) => {
        if (!isOurs(debugSession)) return;
        Object.assign(latest, { session: player.session, debugSession, error: undefined });
        player.listeners.add({ stopped: ({ error }) => (latest.error = error ?? latest.error) });
      }),
      run.token.onCancellationRequested(
        () => latest.debugSession && vscode.debug.stopDebugging(latest.debugSession),
      ),
    ];
    const ended = new Promise<void>((resolve) => {
      listeners.push(
        vscode.debug.onDidTerminateDebugSession((each) => each.id === latest.debugSession?.id && resolve()),
      );
    });
    try {
      const folder = vscode.workspace.getWorkspaceFolder(uri);
      if (!(await vscode.debug.startDebugging(folder, configuration, { testRun: run })) || !latest.session)
        return undefined;
      await ended;
      if (latest.error && !latest.session.source.ended) throw latest.error;
      return latest.session;
    } finally {
      vscode.Disposable.from(...listeners).dispose();
    }
  }
}
