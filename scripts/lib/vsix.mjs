import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildBundles } from './bundles.mjs';
import { inRoot, makeTempFolder, root } from './project.mjs';

const NOT_STAGED = ['.cache', '.git', 'dist', 'node_modules'];

/** VS Code's extension page shows only https: and data: images, and there is no address to serve ours from. */
function embedPictures(readme) {
  if (!existsSync(readme)) return;
  const embedded = readFileSync(readme, 'utf8').replace(
    /(?<=!\[[^\]]*\]\(|<img [^>]*src=")[\w./-]+\.png/g,
    (picture) => `data:image/png;base64,${readFileSync(inRoot(picture), 'base64')}`,
  );
  writeFileSync(readme, embedded);
}

/** Builds and packs in a private copy: runs cannot disturb each other, and vsce never walks the caches. */
export async function packageExtension(vsix) {
  const { createVSIX } = await import('@vscode/vsce');
  const stage = makeTempFolder('stage');
  try {
    for (const entry of readdirSync(root).filter((name) => !NOT_STAGED.includes(name)))
      cpSync(inRoot(entry), join(stage, entry), { recursive: true });
    await buildBundles(join(stage, 'dist'));
    embedPictures(join(stage, 'README.md'));
    await createVSIX({
      cwd: stage,
      packagePath: vsix,
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: false,
    });
    return vsix;
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
