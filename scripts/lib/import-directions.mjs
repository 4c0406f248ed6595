// An ESLint rule. It resolves each path, so it holds however deep the importing file lies.
import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { root } from './project.mjs';

/** A folder imports only those before it. The last two are the hosts, and neither imports the other. */
const LAYERS =
  'common display checks picture glyphs board script protocol session views project machine processors setup sources debug editor cli'.split(
    ' ',
  );
const HOSTS = /^extension\/(editor|cli)(\/|$)/;
const OPEN_TO_WEBVIEW = /^(webview\/|extension\/protocol|extension\/(common|display|picture|glyphs)(\/|$))/;
const SYSTEM_MODULES =
  /^(node:)?(fs|child_process|process|cluster|worker_threads|os|module|net|https?)(\/|$)/;

const fromRoot = (path) => relative(root, path).replaceAll(sep, '/');
const layerOf = (path) => /^extension\/([a-z]+)/.exec(path)[1];
const isIn = (path, folder) => `${path}/`.startsWith(`${folder}/`);

function objectionToFile(importer, target) {
  if (isIn(importer, 'webview'))
    return (
      !OPEN_TO_WEBVIEW.test(target) &&
      'A webview may import only protocol, common, display, picture and glyphs.'
    );
  if (!isIn(target, 'extension'))
    return target !== 'package.json' && 'The extension imports no code from outside extension/.';
  const [from, to] = [importer, target].map(layerOf);
  if (!LAYERS.includes(from)) return `Give ${from} its place in the order of the folders.`;
  const allowed = LAYERS.indexOf(to) <= LAYERS.indexOf(from) && (from === to || !HOSTS.test(target));
  return !allowed && `${from} may not import ${to}: a folder imports only those before it.`;
}

const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    const paths = Array.from(text.matchAll(/(?:from |import\(|import )'(\.[^']*)'/g), ([, path]) => path);
    importsByFile.set(
      file,
      paths.map((path) => resolve(dirname(file), `${path}.ts`)),
    );
  }
  return importsByFile.get(file);
}

/** Imports of types count too. */
function objectionToCircle(importer, target) {
  const ways = new Map([[target, [target]]]);
  for (const [file, way] of ways)
    for (const next of importsOf(file)) if (!ways.has(next)) ways.set(next, [...way, next]);
  return ways.has(importer) && `This closes a circle: ${ways.get(importer).map(fromRoot).join(' → ')}.`;
}

function objectionToPackage(importer, name) {
  if (name === 'vscode') return !isIn(importer, 'extension/editor') && 'Only editor imports vscode.';
  if (isIn(importer, 'webview')) return isBuiltin(name) && "A webview has none of Node's modules.";
  return (
    SYSTEM_MODULES.test(name) && !HOSTS.test(importer) && 'Only editor and cli touch files or processes.'
  );
}

export const importDirections = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const importer = fromRoot(context.filename);
    return {
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType'({
        source,
      }) {
        if (typeof source?.value !== 'string') return;
        const target = source.value.startsWith('.') && resolve(dirname(context.filename), source.value);
        const message = target
          ? objectionToFile(importer, fromRoot(target)) || objectionToCircle(context.filename, `${target}.ts`)
          : objectionToPackage(importer, source.value);
        if (message) context.report({ node: source, message });
      },
    };
  },
};
