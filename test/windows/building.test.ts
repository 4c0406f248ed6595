import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ELF, scriptedBuild } from '../support/scripted-build';
import { WAYS_TO_STOP } from '../support/stopping-builds';
import { adapter, lcdsim, lowerDrive, newHome } from './support';

/** Each of these characters means something to cmd.exe. */
const AWKWARD = 'R&D (new); ^été! & mkdir made';
const PERCENTS = ' 50% %OS%';
/** Wine's cmd.exe expands percent signs in its own way, whatever their escapes. */
const isWine = 'WINEPREFIX' in process.env;

for (const kind of ['exe', 'cmd']) {
  test(`a tool that is a .${kind} file builds a sketch, and gets its folder's name as it is`, () => {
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
  assert.ok(stderr.toLowerCase().includes(`${build.sketch.toLowerCase()}:2:7: 'beep' was not declared in this scope\n`), stderr);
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
