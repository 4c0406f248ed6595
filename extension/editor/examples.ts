import * as vscode from 'vscode';
import { writeFile } from './save-file';
import { configurationFor, DEBUG_TYPE } from './starting';
import { pathOf } from './workspace-files';
import { registerCommand } from './failures';

interface Example {
  label: string;
  description: string;
  /** The first is opened; the others go with it. */
  files: string[];
  /** The line at which the walkthrough pauses the example, and the program to run if that is not the file itself. */
  pauseAt?: string;
  launch?: { program: string; module: string };
}

const EXAMPLES: Record<string, Example> = {
  hello: {
    label: 'Hello',
    description: '20x4, Cyrillic text, a glyph and a procedure',
    files: ['hello-20x4.lcd'],
    pauseAt: 'print "Привет',
  },
  marquee: { label: 'Marquee', description: '40x2, an endless scroll', files: ['marquee-40x2.lcd'] },
  dashboard: {
    label: 'Dashboard',
    description: '40x4, bar graphs on two controllers',
    files: ['dashboard-40x4.lcd'],
  },
  thermostat: {
    label: 'Thermostat',
    description: 'AVR firmware for a keypad shield, built already',
    files: ['thermostat.c', 'thermostat.elf', 'lcd.c', 'lcd.h', 'Makefile'].map(
      (name) => `thermostat/${name}`,
    ),
    // A line that runs once, so that the keys do not stop there again.
    pauseAt: 'show();',
    launch: { program: 'thermostat.elf', module: '16x2' },
  },
  greenhouse: {
    label: 'Greenhouse',
    description: 'Screen tests of a menu with an encoder and a sensor',
    files: [
      ...['menu.test.lcd', 'fan.test.lcd', 'greenhouse.c', 'greenhouse.elf', 'dht22.h', 'Makefile'].map(
        (name) => `greenhouse/${name}`,
      ),
      ...['lcd.c', 'lcd.h'].map((name) => `thermostat/${name}`),
    ],
    pauseAt: 'turn encoder 1',
  },
  voltmeter: {
    label: 'Voltmeter',
    description: 'STM32 firmware for a Blue Pill, built already',
    files: [
      ...['voltmeter.c', 'voltmeter.elf', 'voltmeter.test.lcd', 'lcd.c', 'lcd.h', 'board.h'],
      ...['startup_stm32f103c8.c', 'stm32f103c8.ld', 'Makefile'],
    ].map((name) => `voltmeter/${name}`),
    pauseAt: 'lcd_print("Voltmeter");',
    launch: { program: 'voltmeter.elf', module: '16x2' },
  },
  timer: {
    label: 'Kitchen timer',
    description: 'MicroPython for a Pico, with its driver',
    files: ['main.py', 'backpack_lcd.py', 'timer.test.lcd'].map((name) => `kitchen-timer/${name}`),
    pauseAt: 'lcd.write(0, title)',
  },
  ...Object.fromEntries(
    ['hitachi-8-bit', 'hitachi-4-bit', 'winstar-8-bit', 'winstar-4-bit'].map((name) => [
      name,
      { label: name, description: "A datasheet's initialisation flow", files: [`init-flows/${name}.lcd`] },
    ]),
  ),
};

/** `then` is for the walkthrough, which goes straight on to a paused run or the glyph editor. */
export function registerExamples(context: vscode.ExtensionContext): vscode.Disposable {
  return registerCommand('hd44780.openExample', async (id: unknown, then: unknown) => {
    const example =
      Object.entries(EXAMPLES).find(([name]) => name === id)?.[1] ??
      (await vscode.window.showQuickPick(Object.values(EXAMPLES), {
        title: 'Open an example',
        matchOnDescription: true,
      }));
    if (!example) return;
    const [uri] = await Promise.all(example.files.map((name) => copyOnce(context, name)));
    const editor = await vscode.window.showTextDocument(uri, {
      viewColumn: vscode.ViewColumn.One,
      preview: false,
    });
    if (then === 'draw' || then === 'pause') await stopDebugging();
    if (then === 'draw') await vscode.commands.executeCommand('hd44780.editGlyph', uri, 0);
    if (then === 'pause') await pause(example, editor);
  });
}

/** The user works on a copy, which an update of the extension leaves alone. */
async function copyOnce(
  { extensionUri, globalStorageUri }: vscode.ExtensionContext,
  name: string,
): Promise<vscode.Uri> {
  const { fs } = vscode.workspace;
  const copy = vscode.Uri.joinPath(globalStorageUri, 'examples', name);
  const exists = await fs.stat(copy).then(Boolean, () => false);
  if (!exists) await writeFile(copy, await fs.readFile(vscode.Uri.joinPath(extensionUri, 'examples', name)));
  return copy;
}

async function stopDebugging(): Promise<void> {
  const session = vscode.debug.activeDebugSession;
  if (session?.type === DEBUG_TYPE) await vscode.debug.stopDebugging(session);
}

async function pause({ pauseAt = '', launch }: Example, editor: vscode.TextEditor): Promise<void> {
  const { document } = editor;
  const { uri } = document;
  const line = document.positionAt(Math.max(0, document.getText().indexOf(pauseAt))).line;
  editor.revealRange(document.lineAt(line).range, vscode.TextEditorRevealType.InCenter);
  const isHere = (other: vscode.Breakpoint) =>
    other instanceof vscode.SourceBreakpoint &&
    other.location.uri.toString() === uri.toString() &&
    other.location.range.start.line === line;
  if (!vscode.debug.breakpoints.some(isHere))
    vscode.debug.addBreakpoints([
      new vscode.SourceBreakpoint(new vscode.Location(uri, new vscode.Position(line, 0))),
    ]);
  const program = launch ? vscode.Uri.joinPath(uri, '..', launch.program) : uri;
  await vscode.debug.startDebugging(undefined, {
    ...configurationFor(pathOf(program)),
    module: launch?.module,
  });
}
