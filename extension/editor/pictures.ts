// Still pictures of the glass.
import * as vscode from 'vscode';
import { baseName } from '../common/paths';
import type { Shot } from '../picture/scene';
import { saveFile } from './save-file';

const STATUS_MS = 5000;

export const pngOf = async (shot: Shot) => (await import('../picture/png')).renderPng(shot);

const svgOf = async (shot: Shot) =>
  new TextEncoder().encode((await import('../picture/svg')).renderSvg(shot));

/** The name of a program's file without its ending, which the files saved from its run begin with. */
export const stemOf = (program: string) => baseName(program).replace(/\.[^.]*$/, '');

export async function savePicture(shot: Shot, format: 'png' | 'svg', stem: string): Promise<void> {
  const saved = await saveFile(`${stem}.${format}`, () => (format === 'png' ? pngOf(shot) : svgOf(shot)));
  if (saved) vscode.window.setStatusBarMessage(`Saved ${baseName(saved.path)}`, STATUS_MS);
}

export function reportCopy(copied: boolean): void {
  if (copied) vscode.window.setStatusBarMessage('Copied the picture', STATUS_MS);
  else
    void vscode.window.showErrorMessage(
      'This window did not let the picture be copied. Click the glass and try again, or use Save as PNG.',
    );
}
