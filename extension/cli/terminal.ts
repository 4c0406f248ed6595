// All that the command prints goes through here.
import { fstatSync, writeFileSync } from 'node:fs';
import { withoutControlCodes } from '../common/format';
import { unwritable } from '../common/output-file';
import { UNUSABLE_INPUT } from './arguments';

const STANDARD_OUTPUT = 1;
/** Quick work should not flash a line. */
const QUIET_MS = 1000;
const ERASE_LINE = '\r\x1b[K';
let isClosed = false;
let progressLine: string | undefined;
let lastPrintedMs = performance.now();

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
  eraseProgress();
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
  eraseProgress();
  process.stderr.write(`${withoutControlCodes(text)}\n`);
}

/** Shows on a terminal, in a line that the next output replaces, how far the work before a run has come. */
export function showProgress(fraction: number): void {
  if (!process.stderr.isTTY || performance.now() - lastPrintedMs < QUIET_MS) return;
  const line = `Working out the set-up: ${Math.round(fraction * 100)}%`;
  if (line !== progressLine) process.stderr.write(ERASE_LINE + line);
  progressLine = line;
}

function eraseProgress(): void {
  if (progressLine !== undefined) process.stderr.write(ERASE_LINE);
  progressLine = undefined;
  lastPrintedMs = performance.now();
}
