import * as vscode from 'vscode';
import { isRule, type Rule } from '../checks/rules';

const settings = () => vscode.workspace.getConfiguration('hd44780');

export const runSpeed = () => Math.max(0, Number(settings().get<unknown>('speed', 1)) || 0);

/** The settings editor has already underlined any name that is not a rule. */
export const ignoredRules = (): Rule[] => [settings().get<unknown>('ignore')].flat().filter(isRule);
