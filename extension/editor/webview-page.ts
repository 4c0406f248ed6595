import * as vscode from 'vscode';

/** Loads one of the bundled pages. Nothing but the bundle may run or be fetched. */
export function loadPage(
  webview: vscode.Webview,
  extensionUri: vscode.Uri,
  page: { element: string; title: string },
): void {
  const folder = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
  const address = (file: string) => webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
  const nonce = crypto.randomUUID();
  webview.options = { enableScripts: true, localResourceRoots: [folder] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; img-src ${webview.cspSource} data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title}</title>
<link rel="stylesheet" href="${address('main.css')}">
</head>
<body><${page.element}></${page.element}><script nonce="${nonce}" src="${address('main.js')}"></script></body>
</html>`;
}
