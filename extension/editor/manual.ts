import * as vscode from 'vscode';
import { isRule } from '../checks/rules';
import { registerCommand } from './failures';

export const BLANK_DISPLAY_PAGE = 'blank-display.md';

const heading = (label: string) => ({ label, kind: vscode.QuickPickItemKind.Separator });

const PAGES: (vscode.QuickPickItem & { file?: string })[] = [
  heading('What you have'),
  { file: 'building.md', label: 'A sketch', description: 'Building it: toolchains, boards' },
  { file: 'firmware.md', label: 'AVR firmware', description: 'Arduino and plain AVR programs' },
  { file: 'stm32.md', label: 'An STM32 project', description: 'CubeIDE, Makefile and PlatformIO builds' },
  { file: 'micropython.md', label: 'Python', description: 'MicroPython and CircuitPython' },
  { file: 'captures.md', label: 'A capture', description: 'Logic-analyser files and simulator dumps' },
  { file: 'scripts.md', label: 'Scripts', description: 'The .lcd language' },
  heading('What you want to do'),
  { file: 'debugging.md', label: 'Debugging', description: 'Stepping, breakpoints, the panel, launch.json' },
  { file: 'findings.md', label: 'Findings', description: 'Why the display is wrong' },
  { file: BLANK_DISPLAY_PAGE, label: 'Blank on your desk', description: 'Contrast, power and wires' },
  { file: 'glyphs.md', label: 'Custom characters', description: 'The glyph editor' },
  { file: 'screen-tests.md', label: 'Screen tests', description: 'Press buttons, expect screens, run in CI' },
  heading('Reference'),
  { file: 'modules.md', label: 'Modules', description: 'ROMs, and the limits of the emulation' },
  { file: 'adapters.md', label: 'Adapters', description: 'I2C backpacks and shift registers' },
  { file: 'parts.md', label: 'Parts', description: 'Keys, knobs, clocks and sensors' },
  { file: 'processors.md', label: 'AVR processors', description: 'What is simulated of each' },
  { file: 'projects.md', label: 'Project files', description: 'What is read from them' },
  { file: 'command-line.md', label: 'Command line', description: 'lcdsim, its report and its limits' },
];

export const showManualPage = (extensionUri: vscode.Uri, ...path: string[]) =>
  vscode.commands.executeCommand('markdown.showPreview', vscode.Uri.joinPath(extensionUri, 'docs', ...path));

/** Opens the pages that ship with the extension, so that they can be read offline. */
export function registerManual(extensionUri: vscode.Uri): vscode.Disposable {
  const show = (...path: string[]) => showManualPage(extensionUri, ...path);
  return vscode.Disposable.from(
    registerCommand('hd44780.explain', (rule: unknown) =>
      isRule(rule) ? show('rules', `${rule}.md`) : show('findings.md'),
    ),
    registerCommand('hd44780.openManual', async () => {
      const page = await vscode.window.showQuickPick(PAGES, {
        title: 'Open the manual',
        matchOnDescription: true,
      });
      if (page?.file) await show(page.file);
    }),
  );
}
