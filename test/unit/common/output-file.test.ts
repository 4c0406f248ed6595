import * as disk from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withoutControlCodes } from '../../../extension/common/format';
import { replaceFile } from '../../../extension/common/output-file';
import { holds } from '../../support/property';

test('whichever step of a write fails, the file is the old one or the new one, and nothing is left beside it', async () => {
  const folder = await disk.mkdtemp(join(tmpdir(), 'output '));
  const path = join(folder, 'out.txt');
  const steps = fc.constantFrom('realpath', 'stat', 'access', 'writeFile', 'chmod', 'rename');
  await holds(
    fc.asyncProperty(steps, fc.constantFrom('ENOSPC', 'EIO', 'EBUSY'), async (step, code) => {
      await disk.writeFile(path, 'old');
      let calls = 0;
      const failOnce = async (...args) => {
        if (calls++ > 0) return disk[step](...args);
        if (step === 'writeFile') await disk.writeFile(args[0], 'ne');
        throw Object.assign(new Error(code), { code });
      };
      const failed = await replaceFile(path, 'new', { ...disk, [step]: failOnce }).then(() => false, Boolean);
      expect(await disk.readFile(path, 'utf8')).toBe(failed ? 'old' : 'new');
      expect(await disk.readdir(folder)).toEqual(['out.txt']);
    }),
    60,
  );
  await disk.rm(folder, { recursive: true });
});

test('JSON without control codes has the same value', () => {
  holds(
    fc.property(fc.string({ unit: fc.nat(0xa0).map((code) => String.fromCharCode(code)) }), (text) => {
      const json = withoutControlCodes(JSON.stringify(text));
      expect(json).not.toMatch(/\p{Cc}/u);
      expect(JSON.parse(json)).toBe(text);
    }),
  );
});
