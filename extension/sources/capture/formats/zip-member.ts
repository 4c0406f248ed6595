// Unpacks one member of a ZIP archive in pieces of bounded size.
import { Inflate } from 'fflate';
import { InputError } from '../../../common/input-error';
import { type ByteSource, READ_BYTES } from '../capture';
import { crc32 } from './crc32';
import { joinBytes, quoted } from './lines';
import { isZip, LOCAL_HEADER_BYTES, type ZipMember, viewOf } from './zip-directory';

const STORED = 0;
const DEFLATED = 8;
/** Deflate packs up to 1032 to 1, so this much never unpacks to more than about 128 KiB. */
const PUSH_BYTES = 128;
/** Twice the longest stored block. Input that gives nothing for longer is past the end, and would only pile up. */
const MAX_BARREN_BYTES = 128 * 1024;
/** sigrok writes parts of 4 MiB, and zlib unpacks one in a few milliseconds. */
const MAX_BYTES_AT_ONCE = 4 * 2 ** 20;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);

interface Zlib {
  gunzipSync(bytes: Uint8Array, options: { chunkSize: number; maxOutputLength: number }): Uint8Array;
}

/** Several times quicker than inflating in JavaScript. A browser does not have it. */
const zlib = (
  globalThis as { process?: { getBuiltinModule?(name: string): unknown } }
).process?.getBuiltinModule?.('node:zlib') as Zlib | undefined;

/** The member is cut short or corrupt. What was given before is still of use. */
export class DamagedMember extends Error {}

/** A file is scanned several times, and its checksums need checking only once. */
const verified = new WeakSet<ZipMember>();

export async function* unpack(file: ByteSource, member: ZipMember, path: string): AsyncGenerator<Uint8Array> {
  if (member.encrypted || (member.method !== STORED && member.method !== DEFLATED))
    throw new InputError(
      `${quoted(member.name)} in the archive is encrypted or packed in a way that sigrok does not use. Save the capture again from PulseView.`,
      { file: path },
    );
  const whole = await inflateAtOnce(file, member);
  if (whole) {
    yield whole;
    return;
  }
  const checking = !verified.has(member);
  const blocks = packedBlocks(file, member);
  let size = 0;
  let crc = 0;
  for await (const piece of member.method === STORED ? blocks : inflate(blocks)) {
    size += piece.length;
    if (size > (member.size ?? Infinity))
      throw new InputError(
        `${quoted(member.name)} unpacks to more than the archive declares, so the file is damaged. Copy or save it again.`,
        { file: path },
      );
    if (checking) crc = crc32(piece, crc);
    yield piece;
  }
  if (size !== member.size) throw new DamagedMember('is cut short');
  if (checking && crc !== member.crc)
    throw new DamagedMember('fails its checksum, so its samples may be wrong');
  verified.add(member);
}

/**
 * Inflates a member as a gzip file, so that zlib checks the sum and the size too. Any fault is left to the
 * slower way, which can explain it.
 */
async function inflateAtOnce(file: ByteSource, member: ZipMember): Promise<Uint8Array | undefined> {
  const { method, size, packedSize, crc = 0 } = member;
  if (!zlib || method !== DEFLATED || !size || Math.max(size, packedSize) > MAX_BYTES_AT_ONCE)
    return undefined;
  let gzip: Uint8Array = GZIP_HEADER;
  for await (const block of packedBlocks(file, member)) gzip = joinBytes(gzip, block);
  const trailer = new Uint8Array(8);
  viewOf(trailer).setUint32(0, crc, true);
  viewOf(trailer).setUint32(4, size, true);
  try {
    // With a chunk larger than the result, zlib needs no second buffer to find the end.
    const bytes = zlib.gunzipSync(joinBytes(gzip, trailer), { chunkSize: size + 64, maxOutputLength: size });
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  } catch {
    return undefined;
  }
}

async function* packedBlocks(
  file: ByteSource,
  { headerOffset, packedSize }: ZipMember,
): AsyncGenerator<Uint8Array> {
  const header = await file.read(Math.min(headerOffset, file.size), LOCAL_HEADER_BYTES);
  if (header.length < LOCAL_HEADER_BYTES || !isZip(header)) throw new DamagedMember('is damaged');
  const view = viewOf(header);
  const start = headerOffset + LOCAL_HEADER_BYTES + view.getUint16(26, true) + view.getUint16(28, true);
  const end = Math.min(start + packedSize, file.size);
  for (let offset = start; offset < end; offset += READ_BYTES)
    yield await file.read(offset, Math.min(READ_BYTES, end - offset));
}

async function* inflate(blocks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const inflater = new Inflate((piece) => {
    if (piece.length) pieces.push(piece);
  });
  let barrenBytes = 0;
  for await (const block of blocks)
    for (let at = 0; at < block.length; at += PUSH_BYTES) {
      try {
        inflater.push(block.subarray(at, at + PUSH_BYTES));
      } catch {
        throw new DamagedMember('is damaged');
      }
      barrenBytes = pieces.length ? 0 : barrenBytes + PUSH_BYTES;
      if (barrenBytes > MAX_BARREN_BYTES) return;
      for (const piece of pieces.splice(0)) yield piece;
    }
}
