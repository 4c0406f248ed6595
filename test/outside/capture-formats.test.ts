import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeSr } from '../support/capture-files';
import { readCapture } from '../support/capture-scan';

const FOLDER = '../shared/captures';
const names = readdirSync(FOLDER);
const scratch = mkdtempSync(join(tmpdir(), 'capture-formats-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const convert = (path, format) =>
  execFileSync('sigrok-cli', ['-i', path, '-O', format], { maxBuffer: 2 ** 28 });

async function expectSame(content, path) {
  const [converted, original] = [await readCapture(content), await readCapture(readFileSync(path))];
  const rounded = ({ changes }) => changes.map(([timeNs, levels]) => [Math.round(timeNs), levels]);
  expect(original.changes.length).toBeGreaterThan(3);
  expect(rounded(converted)).toEqual(rounded(original));
  expect([converted.cut, original.cut]).toEqual([undefined, undefined]);
  return { converted, original };
}

test.each(names.filter((name) => /\.(vcd|csv)$/.test(name)))('%s agrees with its session', async (name) => {
  const { converted, original } = await expectSame(
    readFileSync(`${FOLDER}/${name}`),
    `${FOLDER}/${name.split('.')[0]}.sr`,
  );
  expect(converted).toMatchObject({ channels: original.channels, resolutionNs: original.resolutionNs });
});

test.each(names.filter((name) => name.endsWith('.sr')))("%s agrees with sigrok-cli's VCD", async (name) => {
  await expectSame(convert(`${FOLDER}/${name}`, 'vcd'), `${FOLDER}/${name}`);
});

test.each([
  'vcd',
  'csv',
  'csv:label=channel',
  'csv:label=off',
  'csv:time=true',
  'csv:time=true:label=off',
  'csv:time=true:header=false',
  'csv:time=true:dedup=true:label=channel',
])("sigrok-cli's %s agrees at 500 kHz and at 24 MHz", async (format) => {
  const fast = join(scratch, 'fast.sr');
  const changes = [0, 1, 12, 500, 70_001].map((sample, n) => [(sample * 1000) / 24, n]);
  writeFileSync(fast, writeSr({ channels: ['A', 'B', 'C'], changes, endNs: 4e6, sampleRateHz: 24e6 }));
  await expectSame(convert(fast, format), fast);
  const real = `${FOLDER}/hd44780-test_204.sr`;
  await expectSame(convert(real, format), real);
});
