// Lists the members of a ZIP archive without reading it whole.
import { InputError } from '../../../common/input-error';
import type { ByteSource, ProgressCallback } from '../capture';
import { MAX_ARCHIVE_MEMBERS, MAX_HEADER_BYTES, SHORTER_CAPTURE } from './limits';
import { textOf } from './lines';

const SIGNATURE = {
  local: 0x04034b50,
  descriptor: 0x08074b50,
  central: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
};
export const LOCAL_HEADER_BYTES = 30;
const CENTRAL_HEADER_BYTES = 46;
const END_BYTES = 22;
const END64_WITH_LOCATOR_BYTES = 76;
const DESCRIPTOR_BYTES = 16;
const IN_ZIP64_FIELD = 0xffffffff;
const SIZES_FOLLOW_DATA = 8;
const SEARCH_BYTES = 64 * 1024;

export interface ZipMember {
  name: string;
  headerOffset: number;
  method: number;
  encrypted: boolean;
  packedSize: number;
  /** The size is unknown if the archive is cut before the place that gives it. */
  size?: number;
  crc?: number;
}

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const isZip = (start: Uint8Array) =>
  start.length >= 4 && viewOf(start).getUint32(0, true) === SIGNATURE.local;

/** `whole` is false when the directory is lost, and the members come from their own headers. */
export async function listMembers(
  file: ByteSource,
  path: string,
  progress: ProgressCallback,
): Promise<{ members: ZipMember[]; whole: boolean }> {
  const listed = await readDirectory(file, path, progress);
  return { members: listed ?? (await walkHeaders(file, path, progress)), whole: listed !== undefined };
}

const tooManyMembers = (file: string) =>
  new InputError(`The archive has more parts than the limit of ${MAX_ARCHIVE_MEMBERS}. ${SHORTER_CAPTURE}`, {
    file,
  });

async function findDirectory(file: ByteSource) {
  const tailBytes = Math.min(file.size, END64_WITH_LOCATOR_BYTES + END_BYTES + 0xffff);
  const tail = viewOf(await file.read(file.size - tailBytes, tailBytes));
  for (let at = tail.byteLength - END_BYTES; at >= 0; at--) {
    if (tail.getUint32(at, true) !== SIGNATURE.end) continue;
    const at64 = at - END64_WITH_LOCATOR_BYTES;
    if (at64 >= 0 && tail.getUint32(at64, true) === SIGNATURE.end64) {
      const [count, size, offset] = [32, 40, 48].map((field) =>
        Number(tail.getBigUint64(at64 + field, true)),
      );
      return { count, size, offset };
    }
    return {
      count: tail.getUint16(at + 10, true),
      size: tail.getUint32(at + 12, true),
      offset: tail.getUint32(at + 16, true),
    };
  }
  return undefined;
}

async function readDirectory(
  file: ByteSource,
  path: string,
  progress: ProgressCallback,
): Promise<ZipMember[] | undefined> {
  const directory = await findDirectory(file);
  if (!directory || directory.offset + directory.size > file.size) return undefined;
  if (directory.count > MAX_ARCHIVE_MEMBERS || directory.size > MAX_HEADER_BYTES) throw tooManyMembers(path);
  const bytes = await file.read(directory.offset, directory.size);
  const view = viewOf(bytes);
  const members: ZipMember[] = [];
  for (let at = 0; at < bytes.length;) {
    const nameAt = at + CENTRAL_HEADER_BYTES;
    if (nameAt > bytes.length || view.getUint32(at, true) !== SIGNATURE.central) return undefined;
    const extraAt = nameAt + view.getUint16(at + 28, true);
    const commentAt = extraAt + view.getUint16(at + 30, true);
    const [size, packedSize, headerOffset] = widen(
      [24, 20, 42].map((field) => view.getUint32(at + field, true)),
      bytes.subarray(extraAt, commentAt),
    );
    members.push({
      ...commonFields(view, at + 8),
      name: textOf(bytes, nameAt, extraAt),
      size,
      packedSize,
      headerOffset,
    });
    at = commentAt + view.getUint16(at + 32, true);
    if (members.length % 512 === 0) await progress(0);
  }
  return members.length >= directory.count ? members : undefined;
}

/** Both kinds of header have these fields in the same order, from the flags on. */
const commonFields = (view: DataView, flagsAt: number) => ({
  encrypted: (view.getUint16(flagsAt, true) & 1) === 1,
  method: view.getUint16(flagsAt + 2, true),
  crc: view.getUint32(flagsAt + 8, true),
});

/** Replaces the numbers that did not fit in 32 bits with those of the ZIP64 extra field. */
function widen(numbers: number[], extra: Uint8Array): number[] {
  const view = viewOf(extra);
  let at = 0;
  while (at + 4 <= extra.length && view.getUint16(at, true) !== 1) at += 4 + view.getUint16(at + 2, true);
  at += 4;
  return numbers.map((number) => {
    if (number !== IN_ZIP64_FIELD || at + 8 > extra.length) return number;
    at += 8;
    return Number(view.getBigUint64(at - 8, true));
  });
}

async function walkHeaders(file: ByteSource, path: string, progress: ProgressCallback): Promise<ZipMember[]> {
  const members: ZipMember[] = [];
  for (let offset = 0; offset + LOCAL_HEADER_BYTES <= file.size;) {
    const header = await file.read(offset, LOCAL_HEADER_BYTES);
    if (header.length < LOCAL_HEADER_BYTES || !isZip(header)) break;
    if (members.length === MAX_ARCHIVE_MEMBERS) throw tooManyMembers(path);
    const view = viewOf(header);
    const nameLength = view.getUint16(26, true);
    const variable = await file.read(offset + LOCAL_HEADER_BYTES, nameLength + view.getUint16(28, true));
    const dataOffset = offset + LOCAL_HEADER_BYTES + variable.length;
    const [size, packedSize] = widen(
      [view.getUint32(22, true), view.getUint32(18, true)],
      variable.subarray(nameLength),
    );
    const streamed = (view.getUint16(6, true) & SIZES_FOLLOW_DATA) !== 0;
    const member = {
      ...commonFields(view, 6),
      name: textOf(variable, 0, nameLength),
      headerOffset: offset,
      ...(streamed ? await findDescriptor(file, dataOffset, progress) : { size, packedSize }),
    };
    members.push(member);
    offset = dataOffset + member.packedSize + (streamed ? DESCRIPTOR_BYTES : 0);
    await progress(0);
  }
  return members;
}

/** The signature may also occur in the data, but not followed by its own distance from the start. */
async function findDescriptor(file: ByteSource, dataOffset: number, progress: ProgressCallback) {
  for (let offset = dataOffset; offset < file.size; offset += SEARCH_BYTES) {
    const view = viewOf(await file.read(offset, SEARCH_BYTES + DESCRIPTOR_BYTES));
    for (let at = 0; at + DESCRIPTOR_BYTES <= view.byteLength; at++) {
      const packedSize = offset + at - dataOffset;
      if (view.getUint32(at, true) === SIGNATURE.descriptor && view.getUint32(at + 8, true) === packedSize)
        return { packedSize, crc: view.getUint32(at + 4, true), size: view.getUint32(at + 12, true) };
    }
    await progress(0);
  }
  return { packedSize: file.size - dataOffset, crc: undefined, size: undefined };
}
