// An ESLint rule. It resolves each path, so it holds however deep the importing file lies.
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { root } from './project.mjs';

const HOSTS = /^extension\/(editor|cli)(\/|$)/;
const OPEN_TO_WEBVIEW = /^(webview\/|extension\/protocol|extension\/(display|picture|glyphs)(\/|$))/;
const SYSTEM_MODULES =
  /^(node:)?(fs|child_process|process|cluster|worker_threads|os|module|net|https?)(\/|$)/;

const fromRoot = (path) => relative(root, path).replaceAll(sep, '/');
const isIn = (path, folder) => `${path}/`.startsWith(`${folder}/`);

function objectionToFile(importer, target) {
  if (isIn(importer, 'webview'))
    return (
      !OPEN_TO_WEBVIEW.test(target) && 'A webview may import only protocol, display, picture and glyphs.'
    );
  if (isIn(importer, 'extension/display'))
    return !isIn(target, 'extension/display') && 'display imports no other folder.';
  if (!isIn(target, 'extension'))
    return target !== 'package.json' && 'The extension imports no code from outside extension/.';
  const host = HOSTS.exec(target)?.[1];
  return host && !isIn(importer, `extension/${host}`) && `No other folder imports ${host}.`;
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
        const message = source.value.startsWith('.')
          ? objectionToFile(importer, fromRoot(resolve(dirname(context.filename), source.value)))
          : objectionToPackage(importer, source.value);
        if (message) context.report({ node: source, message });
      },
    };
  },
};
