import { decode } from 'fast-png';
import { expect, test, vi } from 'vitest';
import { atOnce } from '../../../extension/common/time-slicer';
import { findModule } from '../../../extension/display/catalogue';
import { describeModule } from '../../../extension/display/describe-module';
import { renderPng } from '../../../extension/picture/png';
import { renderSvg } from '../../../extension/picture/svg';
import { historyAsGif, shotOf } from '../../../extension/views/film';
import { run } from '../../support/run';

// Rendering a thousand frames is slow, and only their number matters here.
vi.mock('../../../extension/picture/gif', () => ({
  *encodeGif(stills) {
    yield 1;
    return stills;
  },
}));

const START = 'module 8x1\ninit\n';
const screens = (count) =>
  START + Array.from({ length: count }, (_, n) => `at 0, 0\nprint "${n}"\nwait 200ms\n`).join('');

test('a picture has the contrast that it is given', async () => {
  const shotWith = async (text) => shotOf((await run(`${START}print "${text}"`)).session.display);
  const [blank, written] = [await shotWith(' '), await shotWith('Hi')];
  const pixels = (shot, contrastV) => Buffer.from(decode(renderPng({ ...shot, contrastV })).data);
  expect(pixels(written, 2.5).equals(pixels(blank, 2.5))).toBe(true);
  expect(pixels(written, undefined).equals(pixels(blank, undefined))).toBe(false);
  expect(renderSvg({ ...written, contrastV: 2.5 })).toMatch(/id="lit"[^>]* opacity="0"/);
});

test('a GIF that lacks the end of its run says so, and a whole one says nothing', async () => {
  const filmOf = async (count) => atOnce(historyAsGif((await run(screens(count))).session));
  const [whole, cut] = [await filmOf(900), await filmOf(1200)];
  expect(whole.shortfall).toBe('');
  expect(cut.gif).toHaveLength(1000);
  // A thousand screens of 200 ms take 200 s, and all of them 240 s.
  expect(cut.shortfall).toMatch(
    /^A GIF holds 1000 frames, so this one ends at (199|200)\.\d+ s of the run's 240\.\d+ s\.$/,
  );
});

test.each([
  ['16x2', '16×2, black on yellow-green'],
  ['WH2004A-TMI', '20×4, white on blue'],
  ['WH1602B-RTI', '16×2, red on black'],
  ['WH0802A-TFH', '8×2, black on white'],
  ['WH1602B-NGG', '16×2, black on grey, unlit'],
])('%s is described as %s', (name, words) => expect(describeModule(findModule(name))).toBe(words));
