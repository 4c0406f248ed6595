import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { PipedClient } from '../support/piped-client';

export const BIN = resolve('dist/lcdsim.js');

const home = realpathSync.native(mkdtempSync(join(tmpdir(), 'Zoë Müller ')));
process.on('exit', () => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));

export const path = (name) => join(home, name);
export const newHome = () => mkdtempSync(path('José '));

/** VS Code writes a drive's letter in lower case, and most tools in upper case. */
export const lowerDrive = (file) => file[0].toLowerCase() + file.slice(1);
export const upperDrive = (file) => file[0].toUpperCase() + file.slice(1);

/** Writes a file with the line ends of Windows. */
export function write(name, text) {
  mkdirSync(dirname(path(name)), { recursive: true });
  writeFileSync(path(name), text.replace(/\r?\n/g, '\r\n'));
  return path(name);
}

/** Copies an example as Git for Windows would check it out. */
export function copyExample(name, ...textFiles) {
  cpSync(join('examples', name), path(name), { recursive: true });
  for (const file of textFiles) write(`${name}/${file}`, readFileSync(path(`${name}/${file}`), 'utf8'));
}

export const lcdsim = (args, options) =>
  spawnSync(process.execPath, [BIN, ...args], { cwd: home, encoding: 'utf8', ...options });

export function adapter(context, env) {
  const client = new PipedClient(BIN, { cwd: home, env });
  context.after(() => client.close());
  return client;
}

export const SCRIPT = write('Écran LCD/main.lcd', 'init\ninclude "parts\\\\greeting.lcd"\nprint "!"\n');
export const INCLUDED = write('Écran LCD/parts/greeting.lcd', '// A greeting\nprint "Hello"\n');
copyExample('thermostat', 'thermostat.c', 'lcd.c', 'lcd.h', 'Makefile');
copyExample('kitchen-timer', 'main.py', 'backpack_lcd.py', 'timer.test.lcd');
