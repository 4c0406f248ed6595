// A Vite plugin that gives the tests the extension as plain ES modules.
// Vitest's own runner makes each use of an import a call of a getter, which slows the emulator several times over.
import { readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { inRoot, makeTempFolder, root } from './project.mjs';

export const NATIVE_MODULES = /[\\/]native-extension[\\/].*\.mjs$/;

const SOURCE = inRoot('extension');

async function buildModules() {
  const { build } = await import('esbuild');
  const folder = realpathSync(makeTempFolder('modules'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const outdir = join(folder, 'native-extension');
  await build({
    absWorkingDir: root,
    entryPoints: readdirSync(SOURCE, { recursive: true })
      .filter((name) => /(?<!\.d)\.ts$/.test(name))
      .map((name) => join(SOURCE, name)),
    outbase: SOURCE,
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    // Each file then exists once, however many others import it.
    splitting: true,
    format: 'esm',
    platform: 'node',
    external: ['vscode'],
    sourcemap: true,
    sourcesContent: false,
    // The bundled CommonJS packages load Node's modules with require.
    banner: {
      js: "import { createRequire as _require } from 'node:module'; const require = _require(import.meta.url);",
    },
  });
  return outdir;
}

const isInSource = (path) => !relative(SOURCE, path).startsWith('..');

/** Vitest can mock only what it loads itself, so a file that mocks is left to it, with the sources that it imports. */
const isLeftToVitest = (importer) =>
  isInSource(importer) ||
  (importer.endsWith('.test.ts') && readFileSync(importer, 'utf8').includes('vi.mock('));

let building;

export const nativeExtension = () => ({
  name: 'native-extension',
  enforce: 'pre',
  async resolveId(id, importer) {
    if (!importer || !id.startsWith('.') || id.endsWith('.json')) return undefined;
    const path = resolve(dirname(importer), id);
    if (!isInSource(path) || isLeftToVitest(importer)) return undefined;
    return join(await (building ??= buildModules()), `${relative(SOURCE, path)}.mjs`);
  },
});
