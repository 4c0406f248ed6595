import { NO_ORIGIN, type Origins, type SourceLine } from '../../checks/origins';
import { baseName, pathKey } from '../../common/paths';
import { CodeMap } from './code-map';
import { type Code, wordCount, wordOf } from '../cpu';
import type { FirmwareImage } from '../image';
import { OwnCode } from './own-code';

/** Why the machine may have to pause at a word of flash. */
export const Mark = { breakpoint: 1, ownLine: 2, anyLine: 4, probe: 8 } as const;

interface CompiledFile {
  path: string;
  own: boolean;
  found: boolean;
}

/** A firmware's source lines: whose they are, where their files are, and where a run can stop. */
export class FirmwareLines {
  readonly code: CodeMap;
  readonly ownCode: OwnCode;
  marks: Uint8Array;
  private readonly files = new Map<string, CompiledFile>();
  private readonly fileOfOrigin = new Map<number, CompiledFile>();
  /** By class: the line that declares one of the user's global objects. */
  readonly objects = new Map<string, number>();
  private readonly addresses = new Map<number, number[]>();

  constructor(
    image: FirmwareImage,
    private readonly program: Code,
    private readonly origins: Origins,
    localPaths: ReadonlyMap<string, string>,
  ) {
    this.ownCode = new OwnCode(image.debug);
    const originOf = ({ file: recorded, line }: SourceLine) => {
      if (line === 0) return NO_ORIGIN;
      const file = this.files.get(recorded) ?? {
        path: localPaths.get(recorded) ?? recorded,
        own: this.ownCode.isOwnFile(recorded),
        found: localPaths.has(recorded),
      };
      const origin = origins.idOf(file.path, line);
      this.files.set(recorded, file);
      this.fileOfOrigin.set(origin, file);
      return origin;
    };
    this.code = new CodeMap(image, program, originOf, (origin) => this.fileOfOrigin.get(origin)?.path);
    for (const global of image.debug?.globals ?? []) {
      const { declaredIn: file, declaredOnLine: line } = global;
      if (file && line && this.ownCode.isOwnFile(file) && global.type.kind === 'struct')
        this.objects.set(global.type.name, originOf({ file, line }));
    }
    this.marks = new Uint8Array(wordCount(program));
    for (const [address, levels] of this.code.lineStarts) {
      for (const { origin } of levels.map((level) => this.code.levelsAt(address)[level])) {
        this.addresses.set(origin, [...(this.addresses.get(origin) ?? []), address]);
        this.marks[wordOf(program, address)] |= Mark.anyLine | (this.isOwn(origin) ? Mark.ownLine : 0);
      }
    }
  }

  /** The user's files that are on this computer. */
  get ownFiles(): string[] {
    return [...this.files.values()].filter(({ own, found }) => own && found).map(({ path }) => path);
  }

  marksAt(address: number): number {
    return this.marks[wordOf(this.program, address)] ?? 0;
  }

  /** The path is empty for an origin that has no line. */
  fileOf(origin: number): string {
    return this.fileOfOrigin.get(origin)?.path ?? '';
  }

  isOwn(origin: number): boolean {
    return this.fileOfOrigin.get(origin)?.own ?? false;
  }

  /** Whether a line is worth stopping at: its file was found, or is the user's own and may still be found. */
  canBeShown(origin: number): boolean {
    const file = this.fileOfOrigin.get(origin);
    return file !== undefined && (file.found || file.own);
  }

  bind(path: string, line: number): SourceLine | undefined {
    const file = this.findFile(path);
    let nearest: SourceLine | undefined;
    for (const origin of this.addresses.keys()) {
      const place = this.origins.lineOf(origin);
      if (
        place &&
        place.file === file?.path &&
        place.line >= line &&
        place.line < (nearest?.line ?? Infinity)
      )
        nearest = place;
    }
    return nearest;
  }

  markBreakpoints(origins: ReadonlySet<number>): void {
    const marks = (this.marks = this.marks.slice());
    for (const address of this.code.lineStarts.keys())
      marks[wordOf(this.program, address)] &= ~Mark.breakpoint;
    for (const origin of origins)
      for (const address of this.addresses.get(origin) ?? [])
        marks[wordOf(this.program, address)] |= Mark.breakpoint;
  }

  /** A breakpoint in a file of the right name shows where a file that was not found has moved to. */
  private findFile(path: string): CompiledFile | undefined {
    const files = [...this.files.values()];
    const known = files.find((file) => pathKey(file.path) === pathKey(path));
    const sameName = files.filter(
      (file) => file.own && !file.found && baseName(file.path) === baseName(path),
    );
    if (known || sameName.length !== 1) return known;
    this.origins.moveFile(sameName[0].path, path);
    return Object.assign(sameName[0], { path, found: true });
  }
}
