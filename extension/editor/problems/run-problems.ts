import * as vscode from 'vscode';
import type { InputError } from '../../common/input-error';
import { namesOfProgram, programRunBy } from '../../session/program-run';
import type { Session } from '../../session/session';
import type { Preview } from '../../sources/script/preview';
import { throttle } from '../debounce';
import type { Run, Runs } from '../runs';
import { pathOf } from '../workspace-files';
import { type Problem, problemsOfRun } from './problem';
import { hasPath, type ProblemList, type ProblemReport } from './problem-list';

/** A debug session's run, whose findings are shown for as long as they fit the text. */
interface WatchedRun {
  session: Session;
  failure?: { error: InputError; position: number };
  problems?: Problem[];
}

const filesOf = ({ facts }: Session, problems: Problem[] = []) => [
  ...new Set([...(facts.sourceFiles ?? []), ...problems.map(({ place }) => place.file)]),
];

/** Reports the findings and the failure of every kind of run: debugged, flat out or previewed. */
export class RunProblems implements vscode.Disposable {
  private readonly followed = new Map<string, WatchedRun>();
  private readonly refresh = throttle(250, () => this.followed.forEach((each) => this.update(each)));
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly list: ProblemList,
    runs: Runs,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.refresh,
      runs.onDidStart((run) => this.follow(run)),
      vscode.debug.onDidTerminateDebugSession(({ id }) => this.followed.delete(id)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length === 0) return;
        for (const [id, { session, problems }] of this.followed)
          if (hasPath(filesOf(session, problems), pathOf(document.uri))) this.followed.delete(id);
      }),
    );
  }

  /** Collects the findings of tests that run together, so that a later test does not clear what an earlier one found. */
  startBatch(): (session: Session, failure?: InputError) => void {
    const latest = new Map<string, Problem[]>();
    return (session, failure) => {
      const program = programRunBy(session);
      latest.set(program, this.report(session, problemsOfRun(session, failure), latest.get(program)));
    };
  }

  showPreview(preview: Preview | undefined): void {
    const isPreview = ({ kind }: ProblemReport) => kind === 'preview';
    if (!preview) {
      this.list.remove(isPreview);
      return;
    }
    const { session, stop } = preview;
    const problems = problemsOfRun(session, stop?.error);
    this.list.add(
      { kind: 'preview', subject: session.program, problems, restsOn: filesOf(session) },
      isPreview,
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private follow({ player, debugSession }: Run): void {
    const id = debugSession?.id ?? '';
    const followed: WatchedRun = { session: player.session };
    this.followed.set(id, followed);
    this.update(followed);
    player.listeners.add({
      changed: this.refresh.request,
      stopped: ({ error }) => {
        if (error) followed.failure = { error, position: player.session.source.position };
        if (this.followed.get(id) === followed) this.update(followed);
      },
    });
  }

  private update(followed: WatchedRun): void {
    const { session, failure } = followed;
    // A line that is tried again passes, if a variable has been put right.
    if (failure && session.source.position > failure.position) followed.failure = undefined;
    const problems = problemsOfRun(session, followed.failure?.error);
    // A run with no news must not overrule a later one of the same program.
    if (JSON.stringify(problems) === JSON.stringify(followed.problems)) return;
    followed.problems = problems;
    this.report(session, problems);
  }

  /** A test's own lines are a subject apart from its program, which other runs report on too. Returns the program's share. */
  private report(session: Session, all: Problem[], earlier: Problem[] = []): Problem[] {
    const { test } = session.facts;
    const restsOn = filesOf(session, all);
    const isInTest = ({ place }: Problem) => hasPath(test?.files, place.file);
    if (test)
      this.list.add({ kind: 'test', subject: session.program, problems: all.filter(isInTest), restsOn });
    const problems = [...earlier, ...all.filter((problem) => !isInTest(problem))];
    const names = namesOfProgram(session);
    this.list.add(
      {
        kind: 'run',
        subject: programRunBy(session),
        problems,
        restsOn: restsOn.filter((file) => !hasPath(test?.files, file)),
      },
      ({ kind, subject }) => kind === 'run' && hasPath(names, subject),
    );
    return problems;
  }
}
