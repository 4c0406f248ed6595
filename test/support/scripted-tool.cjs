// Takes arduino-cli's place where a test is about starting and stopping a tool, and not about what it builds.
// It follows plan.json in the folder that LCD_TOOL_FOLDER names, and leaves its records there.
const { spawn } = require('node:child_process');
const { appendFileSync, copyFileSync, readFileSync, writeFileSync } = require('node:fs');
const { basename, join } = require('node:path');

const inFolder = (name) => join(process.env.LCD_TOOL_FOLDER, name);
const args = process.argv.slice(2);
const LONGER_THAN_A_TEST_MS = 120_000;

/** Three processes, each the child of the last. The third has a process group of its own and ignores SIGTERM. */
function hang(depth) {
  process.on('SIGTERM', () => {
    if (depth === 2) return;
    writeFileSync(inFolder(`tidied-${depth}`), '');
    process.exit(1);
  });
  // On Windows, Node ends the children that are not detached by itself, which a real tool does not.
  const detached = depth === 1 || process.platform === 'win32';
  if (depth < 2) spawn(process.execPath, [__filename, 'child', depth + 1], { stdio: 'inherit', detached });
  appendFileSync(inFolder('pids'), `${process.pid}\n`);
  setTimeout(() => {}, LONGER_THAN_A_TEST_MS);
}

if (args[0] === 'child') hang(Number(args[1]));
else if (args.includes('--build-path')) {
  const { hangs, elf, error } = JSON.parse(readFileSync(inFolder('plan.json'), 'utf8'));
  writeFileSync(inFolder('args.json'), JSON.stringify(args));
  if (hangs) hang(0);
  if (elf)
    copyFileSync(elf, join(args[args.indexOf('--build-path') + 1], `${basename(args.at(-1))}.ino.elf`));
  if (error) {
    process.stderr.write(error);
    process.exitCode = 1;
  }
}
