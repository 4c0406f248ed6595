import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, inject } from 'vitest';
import { openBrowserWindow } from './browser';
import { Debugger } from './debugger';
import { openDesktopWindow } from './desktop';
import { type Theme, THEMES, Workbench } from './workbench';
import { Workspace } from './workspace';

interface Options {
  /** The workspace's content, by relative path. */
  files?: Record<string, string | Uint8Array>;
  settings?: Record<string, unknown>;
  theme?: Theme;
}

const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.editor.enablePreview': false,
  'workbench.tree.enableStickyScroll': false,
  // Newer versions open some editors over the whole window, and a chat beside it.
  'workbench.editor.useModal': 'off',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  // Drawing without a graphics card is slow, and Playwright waits until a thing has stopped moving.
  'workbench.reduceMotion': 'on',
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'telemetry.telemetryLevel': 'off',
  // Native dialogs and menus are out of Playwright's reach.
  'files.simpleDialog.enable': true,
  'window.dialogStyle': 'custom',
  'window.titleBarStyle': 'custom',
};

function writeUserSettings(userData: string, settings: object) {
  mkdirSync(join(userData, 'User'), { recursive: true });
  writeFileSync(join(userData, 'User/settings.json'), JSON.stringify(settings));
}

class VSCode extends Workbench {
  readonly debug = new Debugger(this);
}

/** Gives the tests of a file one VS Code window on a workspace of their own. */
export function useVSCode({ files = {}, settings = {}, theme = 'dark' }: Options = {}) {
  const vscode = new VSCode();
  let closeWindow: (() => Promise<void>) | undefined;

  beforeAll(async () => {
    const installed = inject('vscode');
    const workspace = (vscode.workspace = new Workspace());
    for (const [name, content] of Object.entries(files)) workspace.write(name, content);
    writeUserSettings(installed.userData, {
      ...QUIET_SETTINGS,
      'workbench.colorTheme': THEMES[theme].name,
      ...settings,
    });
    const { page, close } = await ('address' in installed
      ? openBrowserWindow(installed, workspace.folder)
      : openDesktopWindow(installed, workspace.folder));
    closeWindow = close;
    vscode.page = page;
    await page.setViewportSize({ width: 1440, height: 900 });
    await vscode.waitUntilLoaded(theme);
  });

  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail')
      await vscode.screenshot(`failed-${task.file.projectName}-${task.name}`);
  });

  afterAll(async () => {
    await closeWindow?.();
    vscode.workspace?.remove();
  });

  return vscode;
}
