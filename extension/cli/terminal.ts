// All that the command prints goes through here.
import { fstatSync, writeFileSync } from 'node:fs';
import { withoutControlCodes } from '../common/format';
import { unwritable } from '../common/output-file';
import { UNUSABLE_INPUT } from './arguments';

const STANDARD_OUTPUT = 1;
let isClosed = false;

function onFailedOutput(error: unknown): void {
  if (isClosed) return;
  isClosed = true;
  // A reader that has seen enough, such as `head`, is no fault. The work goes on, so that its exit status is true.
  if ((error as { code?: string }).code === 'EPIPE') return;
  printError(unwritable('to standard output', error).message);
  process.on('exit', () => (process.exitCode = UNUSABLE_INPUT));
}

process.stdout.on('error', onFailedOutput);
process.stderr.on('error', () => undefined);

/** Writes to standard output as it is. */
export function writeRaw(content: string | Uint8Array): void {
  if (isClosed) return;
  try {
    // Node's stream takes a write that a full disk cut short for a whole one.
    if (fstatSync(STANDARD_OUTPUT).isFile()) writeFileSync(STANDARD_OUTPUT, content);
    else process.stdout.write(content);
  } catch (error) {
    onFailedOutput(error);
  }
}

export const print = (text: string): void => writeRaw(`${withoutControlCodes(text)}\n`);

export function printError(text: string): void {
  process.stderr.write(`${withoutControlCodes(text)}\n`);
}
