import * as vscode from 'vscode';
import type { IsEarlierOutput } from '../common/output-file';
import { baseName } from '../common/paths';
import { TimeSlicer } from '../common/time-slicer';
import type { Session } from '../session/session';
import type { DisplayPanel } from './display-panel';
import { savePicture, stemOf } from './pictures';
import { withProgress } from './progress';
import type { Runs } from './runs';
import { saveFile } from './save-file';
import type { SetupChoices } from './setup-choices';
import { registerCommand } from './failures';

interface SavedContent {
  content: string | Uint8Array;
  /** Which part of the run the file lacks, and why. */
  shortfall?: string;
}

interface SaveFormat {
  label: string;
  description: string;
  ending: string;
  isEarlier?: IsEarlierOutput;
  /** Gives the function that makes the file, or undefined if this run cannot be saved in this format. */
  maker(session: Session, contrastV?: number): ((slicer: TimeSlicer) => Promise<SavedContent>) | undefined;
}

const FORMS: SaveFormat[] = [
  {
    label: 'GIF',
    description: 'The glass in motion, for a bug report or a README',
    ending: '.gif',
    maker: (session, contrastV) => async (slicer) => {
      const { historyAsGif } = await import('../views/film');
      const { gif, shortfall } = await slicer.finish(historyAsGif(session, contrastV));
      return { content: gif, shortfall };
    },
  },
  {
    label: 'VCD',
    description: 'The pins, for PulseView or GTKWave',
    ending: '-run.vcd',
    isEarlier: async (...file) => (await import('../common/output-file')).isVcdFile(...file),
    maker: (session) => async (slicer) => ({
      content: await slicer.finish((await import('../views/replay')).historyAsVcd(session)),
    }),
  },
  {
    label: 'Script',
    description: 'A .lcd file that gives the same screen',
    ending: '.lcd',
    isEarlier: async (...file) => (await import('../sources/capture/listing')).isSavedScript(...file),
    maker: ({ facts: { listing } }) => listing && (() => Promise.resolve({ content: listing.script() })),
  },
];

const PICTURES = [
  { label: 'PNG', description: 'A picture of the glass as it is now', format: 'png' },
  { label: 'SVG', description: 'The same picture at its true size, sharp at any scale', format: 'svg' },
] as const;

const TEST = { label: 'Test', description: 'What you pressed and saw, as a screen test that passes' };

export function registerSavingRuns(
  runs: Runs,
  choices: SetupChoices,
  panel: DisplayPanel,
): vscode.Disposable {
  return registerCommand('hd44780.saveRun', async () => {
    const run = runs.current;
    if (!run) {
      void vscode.window.showInformationMessage('There is no run to save yet.');
      return;
    }
    const { session } = run.player;
    // The run goes on while the user chooses, and a picture or a test should be of what they saw.
    const shot = await panel.shot();
    const saveTest =
      session.source.board &&
      !session.facts.test &&
      (await import('./testing/recording')).testSaver(run, choices);
    const form = await vscode.window.showQuickPick<SaveFormat | typeof TEST | (typeof PICTURES)[number]>(
      [...(saveTest ? [TEST] : []), ...PICTURES, ...FORMS.filter((each) => each.maker(session))],
      { title: `Save the run of ${baseName(session.program)} as` },
    );
    if (saveTest && form === TEST) await saveTest();
    if (form && 'format' in form) await savePicture(shot, form.format, stemOf(session.program));
    if (!form || !('maker' in form)) return;
    const make = form.maker(session, shot.contrastV);
    if (!make) return;
    let made: SavedContent | undefined;
    const saved = await saveFile(
      stemOf(session.program) + form.ending,
      async () => {
        made = await withProgress(`Saving as ${form.label}`, (watcher) => make(new TimeSlicer(watcher)));
        const { content } = made;
        return typeof content === 'string' ? new TextEncoder().encode(content) : content;
      },
      form,
    );
    if (!saved) return;
    if (made?.shortfall)
      void vscode.window.showWarningMessage(
        `Saved ${baseName(saved.path)}, but it is not the whole run. ${made.shortfall}`,
      );
    else vscode.window.setStatusBarMessage(`Saved ${baseName(saved.path)}`, 5000);
  });
}
