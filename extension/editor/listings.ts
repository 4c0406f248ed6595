import * as vscode from 'vscode';
import { baseName } from '../common/paths';
import type { Runs } from './runs';
import { pathOf } from './workspace-files';

export const LISTING_SCHEME = 'lcd-listing';

/** The name is the same for every run of a capture, so that breakpoints last. Its ending gives it a script's colours. */
export function listingName(program: string): string {
  const path = `/${program
    .replace(/^[\w+.-]{2,}:/, '')
    .replaceAll('\\', '/')
    .replace(/^\/+/, '')}.lcd`;
  return pathOf(vscode.Uri.from({ scheme: LISTING_SCHEME, path }));
}

/** Serves each capture's decoded listing as a read-only document. */
export function registerListings(runs: Runs): vscode.Disposable {
  const changes = new vscode.EventEmitter<vscode.Uri>();
  const listingOf = (uri: vscode.Uri) =>
    [runs.current, ...runs.live.values()]
      .map((run) => run?.player.session.facts.listing)
      .find((listing) => listing?.file === pathOf(uri));
  return vscode.Disposable.from(
    changes,
    vscode.workspace.registerTextDocumentContentProvider(LISTING_SCHEME, {
      onDidChange: changes.event,
      provideTextDocumentContent: (uri) =>
        listingOf(uri)?.text() ??
        `// Run "Debug on simulated LCD" on ${baseName(uri.path).replace(/\.lcd$/, '')} to decode it.\n`,
    }),
    runs.onDidStart(({ player }) => {
      const open = vscode.workspace.textDocuments.find(
        ({ uri }) => pathOf(uri) === player.session.facts.listing?.file,
      );
      if (open) changes.fire(open.uri);
    }),
  );
}
