import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ELF, scriptedBuild } from '../support/scripted-build';
import { WAYS_TO_STOP } from '../support/stopping-builds';
import { adapter, BIN, lcdsim, lowerDrive, newHome, write } from './support';

/** Each of these characters means something to cmd.exe. */
const AWKWARD = 'R&D (new); ^été! & mkdir made';
const PERCENTS = ' 50% %OS%';
const isWine = 'WINEPREFIX' in process.env;

// Wine's first wmic starts a service that keeps its pipes open, which would make the first Stop slow.
if (isWine) spawnSync('wmic', ['process', 'get', 'ProcessId'], { stdio: 'ignore' });

for (const kind of ['exe', 'cmd']) {
  test(`a tool that is a .${kind} file builds a sketch, and gets its folder's name as it is`, () => {
    // Wine's cmd.exe expands percent signs in its own way, whatever their escapes.
    const build = scriptedBuild(newHome(), kind, kind === 'cmd' && isWine ? AWKWARD : AWKWARD + PERCENTS);
    build.plan({ elf: ELF });
    const { status, stdout, stderr } = lcdsim(['run', build.sketch, '--until', '300ms'], { env: build.env });
    assert.equal(status, 0, stderr);
    assert.match(stdout, /Room/);
    assert.equal(JSON.parse(build.record('args.json')).at(-1), build.folder);
    assert.ok(!existsSync(join(build.folder, 'made')));
    assert.deepEqual(build.locks(), []);
  });
}

test("a compiler's error with CRLF is placed in the sketch, as the user spelt that", () => {
  const build = scriptedBuild(newHome(), 'cmd');
  build.plan({ error: `${build.sketch}:2:7: error: 'beep' was not declared in this scope\r\n` });
  const { status, stderr } = lcdsim(['run', lowerDrive(build.sketch)], { env: build.env });
  assert.equal(status, 2);
  assert.ok(
    stderr
      .toLowerCase()
      .includes(`${build.sketch.toLowerCase()}:2:7: 'beep' was not declared in this scope\n`),
    stderr,
  );
});

for (const [index, [way, stop]] of Object.entries(WAYS_TO_STOP).entries()) {
  const kind = index % 2 ? 'exe' : 'cmd';
  test(`${way} ends every process of a .${kind} tool, and frees the lock`, async (context) => {
    const build = scriptedBuild(newHome(), kind);
    await stop(adapter(context, build.env), build);
    await build.ended();
    assert.deepEqual(build.locks(), []);
  });
}

test('Ctrl+C ends every process of a build, and frees the lock', async () => {
  const build = scriptedBuild(newHome(), 'cmd');
  build.plan({ hangs: true });
  // Node cannot press Ctrl+C in another process's console, so this raises the event that the key would.
  const key = write('ctrl-c.cjs', "process.stdin.once('data', () => process.emit('SIGINT', 'SIGINT'));");
  const command = spawn(process.execPath, ['--require', key, BIN, 'run', build.sketch], { env: build.env });
  await build.hanging();
  command.stdin.end('\n');
  assert.deepEqual(await once(command, 'exit'), [130, null]);
  await build.ended();
  assert.deepEqual(build.locks(), []);
});
