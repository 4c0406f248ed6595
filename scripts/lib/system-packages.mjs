import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findChromium } from './chromium.mjs';
import { findOnPath, succeeds } from './commands.mjs';

const hasApt = findOnPath('apt-get') !== undefined;

const isInstalled = (name) => () =>
  spawnSync('dpkg-query', ['-W', '-f', '${db:Status-Status}', name], { encoding: 'utf8' }).stdout ===
  'installed';

const DEBIAN_PACKAGES = [
  { name: 'chromium', neededBy: ['editor', 'bench'], isPresent: findChromium },
  {
    name: 'fonts-dejavu-core',
    neededBy: ['editor', 'bench'],
    // A minimal Debian has no font at all.
    isPresent: () => existsSync('/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf'),
  },
  // A finding in the pictures quotes the ROM's katakana.
  { name: 'fonts-vlgothic', neededBy: ['pictures'], isPresent: isInstalled('fonts-vlgothic') },
  ...['black', 'flake8'].map((name) => ({ name, neededBy: ['lint'], isPresent: () => findOnPath(name) })),
  { name: 'sigrok-cli', neededBy: ['unit', 'outside', 'bench'], isPresent: () => findOnPath('sigrok-cli') },
  ...['make', 'cmake', 'ninja-build'].map((name) => ({
    name,
    neededBy: ['adapter', 'editor'],
    isPresent: isInstalled(name),
  })),
  ...['gcc-avr', 'binutils-avr', 'avr-libc', 'arduino-core-avr', 'arduino-builder'].map((name) => ({
    name,
    neededBy: ['unit', 'adapter', 'editor', 'bench'],
    isPresent: isInstalled(name),
  })),
  ...['gcc-arm-none-eabi', 'libnewlib-arm-none-eabi'].map((name) => ({
    name,
    neededBy: ['unit', 'editor', 'bench'],
    isPresent: isInstalled(name),
  })),
  // Stopping a build finds its processes with ps.
  { name: 'procps', neededBy: ['adapter'], isPresent: () => findOnPath('ps') },
  ...['wine', 'wine64'].map((name) => ({ name, neededBy: ['windows'], isPresent: isInstalled(name) })),
  // The Cortex-M is compared with these two: its instructions with Unicorn's, and its exceptions with QEMU's.
  { name: 'python3-unicorn', neededBy: ['unit'], isPresent: isInstalled('python3-unicorn') },
  { name: 'qemu-system-arm', neededBy: ['unit', 'bench'], isPresent: () => findOnPath('qemu-system-arm') },
  { name: 'qemu-system-misc', neededBy: ['bench'], isPresent: () => findOnPath('qemu-system-avr') },
  // The benchmarks compile small programs against simavr, to compare with it.
  ...['gcc', 'libc6-dev', 'libsimavr-dev', 'libsimavrparts1', 'libelf-dev'].map((name) => ({
    name,
    neededBy: ['bench'],
    isPresent: isInstalled(name),
  })),
];

function install(names) {
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  const [command, ...aptGet] = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
  if (!succeeds(command, [...aptGet, '--version'], { stdio: 'ignore' })) return;
  console.log(`Installing Debian packages: ${names.join(' ')}`);
  // One unreachable source fails the update, yet the others may hold what we need.
  succeeds(command, [...aptGet, 'update']);
  succeeds(command, [...aptGet, 'install', '--yes', '--no-install-recommends', ...names]);
}

/** Installs what these tasks need, where there is apt. What a test still lacks is told by test-tools.mjs. */
export function ensureSystemPackages(tasks) {
  if (!hasApt) return;
  const needed = DEBIAN_PACKAGES.filter(({ neededBy }) => neededBy.some((task) => tasks.includes(task)));
  const findMissing = () => needed.filter(({ isPresent }) => !isPresent()).map(({ name }) => name);
  if (findMissing().length > 0) install(findMissing());
  const missing = findMissing().join(' ');
  if (missing) console.warn(`Could not install: ${missing}\nRun: sudo apt-get install ${missing}`);
}
