import * as vscode from 'vscode';
import type { IsEarlierOutput } from '../common/output-file';
import { baseName } from '../common/paths';
import { Breather } from '../common/breather';
import type { Session } from '../session/session';
import { withProgress } from './progress';
import type { Runs } from './runs';
import { saveFile } from './save-file';
import type { SetupChoices } from './setup-choices';

interface Form {
  label: string;
  description: string;
  ending: string;
  isEarlier?: IsEarlierOutput;
  /** Undefined for a run that cannot be saved so. */
  maker(session: Session): ((breather: Breather) => Promise<string | Uint8Array>) | undefined;
}

const FORMS: Form[] = [
  {
    label: 'GIF',
    description: 'The glass in motion, for a bug report or a README',
    ending: '.gif',
    maker: (session) => async (breather) =>
      breather.finish((await import('../views/film')).historyAsGif(session)),
  },
  {
    label: 'VCD',
    description: 'The pins, for PulseView or GTKWave',
    ending: '-run.vcd',
    isEarlier: async (...file) => (await import('../common/output-file')).isVcdFile(...file),
    maker: (session) => async (breather) =>
      breather.finish((await import('../views/replay')).historyAsVcd(session)),
  },
  {
    label: 'Script',
    description: 'A .lcd file that gives the same screen',
    ending: '.lcd',
    isEarlier: async (...file) => (await import('../sources/capture/listing')).isSavedScript(...file),
    maker: ({ facts: { listing } }) => listing && (() => Promise.resolve(listing.script())),
  },
];

const TEST = { label: 'Test', description: 'What you pressed and saw, as a screen test that passes' };

export function registerSavingRuns(runs: Runs, choices: SetupChoices): vscode.Disposable {
  return vscode.commands.registerCommand('hd44780.saveRun', async () => {
    const run = runs.current;
    if (!run) {
      void vscode.window.showInformationMessage('There is no run to save yet.');
      return;
    }
    const { session } = run.player;
    // The run goes on while the user chooses, and the test should end at what they saw.
    const saveTest =
      session.source.board &&
      !session.facts.test &&
      (await import('./testing/recording')).testSaver(run, choices);
    const form = await vscode.window.showQuickPick<Form | typeof TEST>(
      [...(saveTest ? [TEST] : []), ...FORMS.filter((each) => each.maker(session))],
      { title: `Save the run of ${baseName(session.program)} as` },
    );
    if (saveTest && form === TEST) await saveTest();
    if (!form || !('maker' in form)) return;
    const make = form.maker(session);
    if (!make) return;
    const saved = await saveFile(
      baseName(session.program).replace(/\.[^.]*$/, '') + form.ending,
      async () => {
        const content = await withProgress(`Saving as ${form.label}`, (watcher) =>
          make(new Breather(watcher)),
        );
        return typeof content === 'string' ? new TextEncoder().encode(content) : content;
      },
      form,
    );
    if (saved) vscode.window.setStatusBarMessage(`Saved ${baseName(saved.path)}`, 5000);
  });
}
