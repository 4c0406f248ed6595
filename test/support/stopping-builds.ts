// The ways to stop a build in the debug adapter. Vitest runs them on POSIX, and node:test on Windows.
import assert from 'node:assert/strict';
import { ELF } from './scripted-build';

/** Starts a launch whose build never ends. The object keeps the answer from being awaited. */
async function launching(client, build) {
  build.plan({ hangs: true });
  const answer = client.request('launch', { program: build.sketch, stopOnEntry: true });
  answer.catch(() => undefined);
  await build.hanging();
  return { answer };
}

async function reloading(client, build) {
  build.plan({ elf: ELF });
  await client.request('launch', { program: build.sketch, stopOnEntry: true });
  await client.request('configurationDone');
  await client.event('stopped');
  build.plan({ hangs: true });
  const answer = client.request('reload');
  answer.catch(() => undefined);
  await build.hanging();
  return { answer };
}

export const WAYS_TO_STOP = {
  async 'Stop during a launch'(client, build) {
    const { answer } = await launching(client, build);
    await client.request('terminate');
    await answer;
    await client.event('terminated');
  },
  async 'Restart during a launch'(client, build) {
    const { answer } = await launching(client, build);
    build.plan({ elf: ELF });
    await Promise.all([answer, client.request('configurationDone'), client.request('restart')]);
    assert.equal((await client.event('stopped')).body.reason, 'entry');
  },
  async 'Disconnect during a launch'(client, build) {
    await launching(client, build);
    await client.request('disconnect');
    await client.exited;
  },
  async 'A client that goes away during a launch'(client, build) {
    await launching(client, build);
    await client.close();
  },
  async 'Stop during a reload'(client, build) {
    const { answer } = await reloading(client, build);
    await client.request('terminate');
    assert.deepEqual(await answer, { reloaded: false });
    await client.event('terminated');
  },
  async 'Restart during a reload'(client, build) {
    const { answer } = await reloading(client, build);
    build.plan({ elf: ELF });
    await client.request('restart');
    assert.deepEqual(await answer, { reloaded: false });
    assert.equal((await client.event('stopped')).body.reason, 'entry');
  },
};
