// The user's files as the board would hold them.
import { decodeFile, type Files, MIB, readWhole } from '../../common/files';
import { baseName, folderOf, joinPath } from '../../common/paths';
import type { Folders } from '../../project/computer';
import { codeOf, importsOf, withoutEmitters } from './source-text';

/** The search is limited, since the folder may be someone's whole home. */
const MOST = { entries: 2000, depth: 4, bytes: 8 * MIB };
const NOT_ON_A_BOARD = /^(?:\.|(?:__pycache__|node_modules|venv|env|site-packages|typings)$)/;
/** Other files are read only if the program names them. */
const USUAL_FILE = /\.(?:py|mpy|json|txt|csv|dat|bin|cfg|conf|ini|toml|html?)$/i;

export interface BoardFile {
  /** The file's path on the user's computer. */
  path: string;
  bytes: Uint8Array;
  text?: string;
}

export class BoardFolder {
  /** The key is the file's path on the board. */
  readonly files = new Map<string, BoardFile>();
  /** The code of the files that run first, and of all that they may import. */
  readonly reached = new Map<string, string>();
  /** The first part of each name that this code imports. */
  readonly imported = new Set<string>();
  /** Where the board has to hold files in another way than the user's computer does. */
  readonly notes: string[] = [];
  readonly entries: string[] = [];
  private readonly listed = new Map<string, string>();
  private room = MOST.bytes;

  constructor(
    private readonly disk: Files,
    private readonly folders: Folders | undefined,
    private readonly isBuiltIn: (module: string) => boolean,
  ) {}

  async read(program: string, sources: readonly string[]): Promise<void> {
    const [home, main] = [folderOf(program) || '.', `/${baseName(program)}`];
    this.add(main, program, await readWhole(this.disk, program, MIB));
    await this.list(home, '');
    const wanted = main === '/boot.py' ? [main, '/main.py'] : ['/boot.py', main];
    for (const name of wanted) if (await this.load(name)) this.entries.push(name);
    for (const name of this.entries) this.reach(name);
    const above = joinPath(home, '..');
    const nearby = [joinPath(home, 'libs'), above, joinPath(above, 'lib'), joinPath(above, 'libs')];
    const elsewhere = [...sources.flatMap((folder) => [folder, joinPath(folder, 'lib')]), ...nearby];
    for (const [name, code] of this.reached)
      for (const module of importsOf(code)) await this.follow(module, name, elsewhere, nearby);
    const source = [...this.reached.values()].join('\n');
    for (const name of this.listed.keys())
      if (USUAL_FILE.test(name) || source.includes(baseName(name))) await this.load(name);
    this.addUnder(baseName(home), source);
  }

  /** A program in src/ may name its data from the project's root, as `src/settings.json`. */
  private addUnder(folder: string, source: string): void {
    for (const [name, file] of [...this.files]) {
      if (file.text !== undefined || !source.includes(folder + name) || this.files.has(`/${folder}${name}`))
        continue;
      this.files.set(`/${folder}${name}`, file);
      this.notes.push(
        `The program opens ${folder}${name}, so on the board that file has to be in a folder ${folder}.`,
      );
    }
  }

  private async follow(
    module: string,
    importer: string,
    elsewhere: string[],
    nearby: string[],
  ): Promise<void> {
    const dots = /^\.*/.exec(module)?.[0].length ?? 0;
    const parts = module.slice(dots).split('.').filter(Boolean);
    const top = dots ? '' : parts[0];
    const roots = dots ? [joinPath(importer, '../'.repeat(dots)).replace(/\/$/, '')] : ['', '/lib'];
    const has = (root: string) => this.spellingsOf(`${root}/${top}`).length > 0;
    if (top && !this.imported.has(top) && !roots.some(has) && !this.isBuiltIn(top))
      for (const folder of elsewhere) {
        await this.list(folder, '/lib', (name) => [top, `${top}.py`, `${top}.mpy`].includes(name));
        if (has('/lib') && nearby.includes(folder))
          this.notes.push(
            `${top} was taken from ${folder}. On the board it has to be beside the program, or in lib.`,
          );
        if (has('/lib')) break;
      }
    if (top) this.imported.add(top);
    for (const root of roots)
      for (let count = 1; count <= parts.length; count++)
        for (const ending of ['.py', '/__init__.py']) {
          const name = `${root}/${parts.slice(0, count).join('/')}${ending}`;
          if (await this.load(name)) this.reach(name);
        }
  }

  private spellingsOf(module: string): string[] {
    const isModule = (name: string) =>
      name.startsWith(module) && /^(?:\/.*)?\.m?py$/.test(name.slice(module.length));
    return [...this.listed.keys()].filter(isModule);
  }

  private reach(name: string): void {
    if (!this.reached.has(name)) this.reached.set(name, codeOf(this.files.get(name)?.text ?? ''));
  }

  /** The shallowest first. A name without a dot is tried as a folder. */
  private async list(
    folder: string,
    onBoard: string,
    isWanted: (name: string) => boolean = () => true,
  ): Promise<void> {
    const queue = [{ folder, onBoard, depth: 0 }];
    let count = 0;
    for (const { folder, onBoard, depth } of queue)
      for (const name of ((await this.folders?.list(folder)) ?? []).sort()) {
        if (NOT_ON_A_BOARD.test(name) || (depth === 0 && !isWanted(name))) continue;
        if (depth > 0 && !onBoard.startsWith('/lib') && ++count > MOST.entries) return;
        const [path, there] = [joinPath(folder, name), `${onBoard}/${name}`];
        this.listed.set(there, path);
        if (!name.includes('.') && depth < MOST.depth)
          queue.push({ folder: path, onBoard: there, depth: depth + 1 });
      }
  }

  private async load(name: string): Promise<boolean> {
    const path = this.listed.get(name);
    if (path !== undefined && !this.files.has(name) && this.room > 0) {
      const bytes = await readWhole(this.disk, path, MIB).catch(() => undefined);
      if (bytes) this.add(name, path, bytes);
    }
    return this.files.has(name);
  }

  private add(name: string, path: string, bytes: Uint8Array): void {
    this.room -= bytes.length;
    const text = /\.py$/i.test(name) ? decodeFile(bytes) : undefined;
    this.files.set(name, {
      path,
      text,
      bytes: text === undefined ? bytes : new TextEncoder().encode(withoutEmitters(text)),
    });
  }
}
