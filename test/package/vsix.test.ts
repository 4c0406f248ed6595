import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { inRoot, makeTempFolder, readJson } from '../../scripts/lib/project.mjs';
import { packageExtension } from '../../scripts/lib/vsix.mjs';

const MAX_BYTES = 2_500_000;

const manifest = readJson(inRoot('package.json'));
const folder = makeTempFolder('vsix');
afterAll(() => rmSync(folder, { recursive: true }));

function unpack(vsix) {
  const members = unzipSync(readFileSync(vsix));
  return {
    names: Object.keys(members).map((name) => name.replace(/^extension\//, '')),
    text: (name) => strFromU8(members[`extension/${name}`] ?? members[name]),
  };
}

const filesUnder = (top) =>
  readdirSync(inRoot(top), { recursive: true, encoding: 'utf8' })
    .map((name) => `${top}/${name.replaceAll('\\', '/')}`)
    .filter((name) => statSync(inRoot(name)).isFile());

describe('the .vsix', () => {
  const vsix = process.env.LCD_VSIX || join(folder, 'plain.vsix');
  let packed;
  beforeAll(async () => (packed = unpack(process.env.LCD_VSIX || (await packageExtension(vsix)))));
  const missingOf = (names) => names.filter((name) => !packed.names.includes(posix.normalize(name)));
  const bundles = () => packed.names.filter((name) => name.endsWith('.js'));
  const partsOf = (name, pattern) =>
    Array.from(packed.text(name).matchAll(pattern), ([, part]) => posix.join(posix.dirname(name), part));

  test('is under 2.5 MB', () => {
    expect(statSync(vsix).size).toBeLessThan(MAX_BYTES);
  });

  test('declares an icon, a licence, keywords, and that it runs on the web too', () => {
    const declared = packed.text('extension.vsixmanifest');
    expect(declared).toContain('<Icon>extension/media/icon.png</Icon>');
    expect(declared).toContain('<License>extension/LICENSE.txt</License>');
    expect(/<Tags>(.*)<\/Tags>/.exec(declared)[1].split(',')).toEqual(
      expect.arrayContaining([...manifest.keywords, '__web_extension']),
    );
  });

  test('holds its bundles, icon and licences', () => {
    const webview = ['dist/webview/main.js', 'dist/webview/main.css'];
    const licences = ['LICENSE.txt', 'dist/third-party-licences.txt'];
    expect(missingOf([manifest.main, manifest.browser, manifest.icon, ...webview, ...licences])).toEqual([]);
  });

  test('holds MicroPython, with its licence', () => {
    expect(missingOf(['dist/micropython.wasm.gz'])).toEqual([]);
    expect(packed.text('dist/third-party-licences.txt')).toMatch(
      /Damien P\. George[^=]*Permission is hereby/,
    );
  });

  test('holds every part that a bundle loads', () => {
    const loaded = bundles().flatMap((name) => partsOf(name, /require\("(\.[^"]+)"\)/g));
    expect(loaded).not.toEqual([]);
    expect(missingOf(loaded)).toEqual([]);
  });

  test('activates from two files, which import the API of VS Code once for all parts', () => {
    // A part that is loaded later is required inside a `then`.
    const eager = (name) => [name, ...partsOf(name, /(?<!=>[\w$]+\()require\("(\.[^"]+)"\)/g).flatMap(eager)];
    const startup = eager(posix.normalize(manifest.main));
    expect(startup).toHaveLength(2);
    const importers = bundles()
      .filter((name) => name !== posix.normalize(manifest.browser))
      .flatMap((name) => Array.from(packed.text(name).matchAll(/require\("vscode"\)/g), () => name));
    expect(importers).toEqual([startup[1]]);
  });

  test('holds the page of each finding, and the examples with their firmware', () => {
    const firmware = 'examples/thermostat/thermostat.elf';
    expect(missingOf([...filesUnder('docs/rules'), ...filesUnder('examples'), firmware])).toEqual([]);
  });

  test("holds the walkthrough's images", () => {
    const steps = manifest.contributes.walkthroughs.flatMap(({ steps }) => steps);
    expect(missingOf(steps.map(({ media }) => media.image))).toEqual([]);
  });

  test('has a README whose pictures show and whose links are not dead', () => {
    const targets = Array.from(packed.text('readme.md').matchAll(/\]\((\w+)/g), ([, start]) => start);
    expect(targets).toContain('data');
    expect(targets.filter((start) => start !== 'data' && start !== 'https')).toEqual([]);
  });

  test('leaves out sources, tests, tools and the command line', () => {
    expect(packed.names.filter((name) => /^(extension|webview|test|scripts|tools)\//.test(name))).toEqual([]);
    expect(packed.names).not.toContain(manifest.bin.lcdsim);
  });
});

describe('a dry run of publishing', () => {
  const repository = 'https://example.com/lcd';
  const dryRun = (...args) =>
    spawnSync(process.execPath, [inRoot('scripts/publish.mjs'), '--dry-run', ...args], { encoding: 'utf8' });

  test("sets the publisher, the repository and the README's links in the package alone", () => {
    const vsix = join(folder, 'listed.vsix');
    const { status, stdout, stderr } = dryRun(
      '--publisher',
      'example',
      '--repository',
      repository,
      '--out',
      vsix,
    );
    expect(status, stderr).toBe(0);
    expect(stdout).toContain('not published');
    const packed = unpack(vsix);
    expect(JSON.parse(packed.text('package.json'))).toMatchObject({
      publisher: 'example',
      repository: { url: repository },
    });
    const readme = packed.text('readme.md');
    expect(readme).toContain(`](${repository}/blob/HEAD/docs/scripts.md)`);
    expect(readme).toContain(`](${repository}/raw/HEAD/docs/images/`);
    expect(readme).not.toContain('](docs/');
    expect(readJson(inRoot('package.json'))).toEqual(manifest);
  });

  test.each([
    [['--publisher', 'example'], 'Usage:'],
    [['--publisher', 'example', '--repository', 'git@example.com:lcd.git'], 'https:// address'],
    [['--publisher', 'two words', '--repository', repository], 'publisher'],
  ])('refuses %j', (args, message) => {
    expect(dryRun(...args)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });
});
