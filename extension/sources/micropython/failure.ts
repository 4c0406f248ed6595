// An uncaught exception, as an error with its place and cure.
import { InputError, type Place } from '../../common/input-error';
import type { BoardFolder } from './folder';

const RASPBERRY_PI = ['RPi', 'smbus', 'smbus2', 'gpiozero', 'RPLCD', 'lgpio', 'pigpio', 'wiringpi'];
/** Matches the repeated lines of a traceback from a recursion through up to three functions. */
const REPEATED_LINES = /((?:^.*\n){1,3}?)\1{2,}/gm;
/** These modules are part of some board's firmware, so no file can supply them. */
const FIRMWARE_MODULE =
  /^(?:pyb|stm|microbit|esp32|espnow|u?bluetooth|webrepl|mip|supervisor|storage|wifi|socketpool|displayio|rotaryio|usb_\w+)$/;

export interface PythonFailure {
  message: string;
  place?: Place;
  /** The lines of the traceback as `file:line` on the board, the innermost first. */
  lines: string[];
}

export function refuseRaspberryPi({ imported }: BoardFolder, file: string): void {
  const module = RASPBERRY_PI.find((name) => imported.has(name));
  if (module && !imported.has('machine') && !imported.has('board'))
    throw new InputError(
      `This is a program for a Raspberry Pi with Linux (it imports ${module}), which cannot be run yet; MicroPython and CircuitPython can.`,
      { file },
    );
}

export function readTraceback(
  traceback: string,
  { files, entries }: BoardFolder,
  lastRaised: string,
  restingInputs: readonly string[],
): PythonFailure {
  const frames = Array.from(traceback.matchAll(/^ {2}File "\/?(.*)", line (\d+)/gm), ([, name, line]) => ({
    name: `/${name}`,
    line: Number(line),
  })).reverse();
  const [, name = '', line = ''] = /^(.*):(\d+)$/.exec(lastRaised) ?? [];
  if (frames.length === 0 && name) frames.push({ name, line: Number(line) });
  const places = frames.flatMap(({ name, line }) => {
    const file = files.get(name)?.path;
    return file === undefined ? [] : { file, line };
  });
  const main = files.get(entries.at(-1) ?? '');
  const summary = /^(?!Traceback| {2}File )[^]*/m.exec(traceback)?.[0].trim() ?? '';
  const calls = traceback
    .slice(0, traceback.lastIndexOf(summary))
    .replace(REPEATED_LINES, '$1  … and the same again\n');
  return {
    message: `${summary}${cureFor(summary, restingInputs)}\n${calls}`.trimEnd(),
    place: places.at(0) ?? (main && { file: main.path }),
    lines: frames.map(({ name, line }) => `${name}:${line}`),
  };
}

function cureFor(summary: string, restingInputs: readonly string[]): string {
  if (restingInputs.length > 0 && /^ZeroDivisionError|math domain/.test(summary))
    return `. The program reads ${restingInputs.join(' and ')}, assumed to rest at half the supply. If that is the cause, give a voltage with a part: analog pin=${restingInputs[0]} volts=1.`;
  const module = /^ImportError: no module named '([\w.]+)'/.exec(summary)?.[1];
  if (module && FIRMWARE_MODULE.test(module))
    return ". It is part of a board's firmware, and is not simulated.";
  if (module)
    return `. Put ${module.replaceAll('.', '/')}.py beside the program or in its lib folder, or name its folder in the option sources.`;
  return summary.includes('.mpy') ? '. Put the library there as .py files instead.' : '';
}
