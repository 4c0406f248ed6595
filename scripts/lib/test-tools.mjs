// The outside tools that tests use: whether each is here, and how to get it on this system.
import { spawnSync } from 'node:child_process';
import { findChromium } from './chromium.mjs';
import { findOnPath } from './commands.mjs';
import { inRoot, readJson } from './project.mjs';

const { managers, packages } = readJson(inRoot('extension/project/packages.json'));

const answers = (file, ...args) => spawnSync(file, args, { stdio: 'ignore' }).status === 0;
const everywhere = (name) => ({ apt: name, dnf: name, pacman: name, brew: name });
const onlyOnDebian = (name, isPresent = () => answers('dpkg', '-L', ...name.split(' '))) => ({
  names: { apt: name },
  otherwise: `These tests use Debian's ${name}. Run them on Debian or Ubuntu, which may be in WSL or a container.`,
  isPresent,
});

/** A tool with no `isPresent` is looked for on PATH. `programs` matches all that it brings, if that is more than itself. */
const TOOLS = {
  'avr-gcc': { ...packages['avr-gcc'], otherwise: 'Put avr-gcc on PATH.', programs: /^avr-/ },
  'arm-none-eabi-gcc': { ...packages['arm-none-eabi-gcc'], programs: /^arm-none-eabi-/ },
  make: packages.make,
  cmake: packages.cmake,
  ninja: packages.ninja,
  'arduino-builder': onlyOnDebian(
    'arduino-builder arduino-core-avr',
    () => findOnPath('arduino-builder') && answers('dpkg', '-L', 'arduino-core-avr'),
  ),
  'avr-libc': onlyOnDebian('avr-libc'),
  unicorn: onlyOnDebian('python3-unicorn', () => answers('/usr/bin/python3', '-c', 'import unicorn')),
  'qemu-system-arm': { names: { ...everywhere('qemu-system-arm'), brew: 'qemu' } },
  'sigrok-cli': { names: everywhere('sigrok-cli') },
  black: { names: { apt: 'black', brew: 'black', pipx: 'black' } },
  flake8: { names: { apt: 'flake8', brew: 'flake8', pipx: 'flake8' } },
  chromium: {
    names: { ...everywhere('chromium'), brew: undefined },
    otherwise: 'Install Chromium or Chrome, and name its file in LCD_CHROMIUM.',
    isPresent: findChromium,
  },
};

const presence = new Map();

export function hasTool(name) {
  if (!presence.has(name)) presence.set(name, Boolean((TOOLS[name].isPresent ?? findOnPath)(name)));
  return presence.get(name);
}

export const toolWith = (program) =>
  Object.keys(TOOLS).find((name) => name === program || TOOLS[name].programs?.test(program));

export const hasScreen = () =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** In CI a test that is skipped would go unnoticed, so there it fails. */
export const maySkip = () => ['', '0', 'false'].includes(process.env.CI ?? '');

export function howToGet(tool) {
  const { names, otherwise = `Put ${tool} on PATH.` } = TOOLS[tool];
  for (const [manager, { on, command, needsRoot }] of Object.entries(managers)) {
    const name = names[manager] ?? names[`${manager} on ${process.platform}`];
    if (name && on.includes(process.platform) && findOnPath(manager))
      return `Run: ${needsRoot && findOnPath('sudo') ? 'sudo ' : ''}${command} ${name}`;
  }
  return otherwise;
}
