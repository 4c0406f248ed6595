import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { pathKey } from '../common/paths';
import type { Runs } from './runs';
import { pathOf } from './workspace-files';

const HINT = 'Click Call Stack for variables';

/** The outline of an arrow, since VS Code keeps its own for the frame that has the focus. */
function arrowIcon(colour: string): vscode.Uri {
  const shape = `<path d="M3.5 3.5h6l4 4.5-4 4.5h-6z" fill="none" stroke="${colour}" stroke-width="1.3"/>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16">${shape}</svg>`;
  return vscode.Uri.from({ scheme: 'data', path: `image/svg+xml;base64,${btoa(svg)}` });
}

/**
 * A stop after a reload leaves the cursor alone. VS Code then draws no arrow and lists no variables, and marks
 * nothing at all if the run stands in a library. This marks the user's own line until a frame has been chosen.
 */
export class QuietStopMarks implements vscode.Disposable {
  /** The ids of the debug sessions that stand at such a stop. */
  private readonly marked = new Set<string>();
  private readonly mark = vscode.window.createTextEditorDecorationType({
    light: { gutterIconPath: arrowIcon('#be8700') },
    dark: { gutterIconPath: arrowIcon('#ffcc00') },
    isWholeLine: true,
    after: {
      contentText: HINT,
      color: new vscode.ThemeColor('editorCodeLens.foreground'),
      fontStyle: 'italic',
      margin: '0 0 0 2ch',
    },
  });
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly runs: Runs,
    debugType: string,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.mark,
      vscode.debug.registerDebugAdapterTrackerFactory(debugType, {
        createDebugAdapterTracker: ({ id }) => this.trackerFor(id),
      }),
      runs.onDidChange((run) => {
        if (run?.debugSession && run.player.status !== 'paused') this.setMarked(run.debugSession.id, false);
      }),
      vscode.window.onDidChangeVisibleTextEditors(() => this.marked.size > 0 && this.draw()),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private trackerFor(id: string): vscode.DebugAdapterTracker {
    return {
      onDidSendMessage: ({ event, body }: DebugProtocol.StoppedEvent) => {
        if (event === 'stopped') this.setMarked(id, body.preserveFocusHint === true);
      },
      onWillReceiveMessage: ({ command }: DebugProtocol.Request) => {
        // VS Code asks for scopes as soon as a frame has the focus.
        if (command === 'scopes') this.setMarked(id, false);
      },
      onWillStopSession: () => this.setMarked(id, false),
    };
  }

  private setMarked(id: string, isMarked: boolean): void {
    if (isMarked) this.marked.add(id);
    else if (!this.marked.delete(id)) return;
    this.draw();
  }

  private draw(): void {
    const places = [...this.marked].flatMap((id) => {
      const frames = this.runs.live.get(id)?.player.session.source.frames();
      return frames?.find(({ library, place }) => place && !library)?.place ?? [];
    });
    for (const editor of vscode.window.visibleTextEditors) {
      const key = pathKey(pathOf(editor.document.uri));
      const lines = places.filter(({ file }) => pathKey(file) === key).map(({ line }) => line - 1);
      editor.setDecorations(
        this.mark,
        lines.map((line) => new vscode.Range(line, 0, line, 0)),
      );
    }
  }
}
