// sigrok's session files (.sr): a ZIP archive of settings and raw samples.
import { InputError } from '../../../common/input-error';
import type { ByteSource, LogicCapture, ProgressCallback } from '../capture';
import { checkChannelCount, checkUnpackedSize, MAX_LINE_BYTES } from './limits';
import { joinBytes, quoted, textOf } from './lines';
import { SampleScanner } from './samples';
import { parseRate } from './units';
import { listMembers, type ZipMember } from './zip-directory';
import { DamagedMember, unpack } from './zip-member';

const SAVE_AGAIN = 'Copy the file again, or save it again from PulseView.';

export async function openSigrok(
  file: ByteSource,
  path: string,
  opening: ProgressCallback,
): Promise<LogicCapture> {
  const fault = (message: string) => new InputError(message, { file: path });
  const { members, whole } = await listMembers(file, path, opening);
  const byName = new Map(members.map((member) => [member.name, member]));
  const metadata = byName.get('metadata');
  if (!metadata)
    throw fault(
      whole
        ? "This archive is not a sigrok session: it has no 'metadata'. Export the capture as CSV or VCD from the program that made it."
        : `The archive is cut short before its list of channels. ${SAVE_AGAIN}`,
    );
  const versionMember = byName.get('version');
  const version = versionMember ? (await readSmall(file, versionMember, path)).trim() : '2';
  if (version !== '1' && version !== '2')
    throw fault(
      `This is version ${quoted(version)} of sigrok's format, and 1 and 2 can be read. Export it as VCD.`,
    );

  const settings = deviceSettings(await readSmall(file, metadata, path));
  const { parts, missing } = sampleParts(members, settings.get('capturefile') ?? 'logic-1');
  if (!parts.length)
    throw fault(
      whole
        ? 'The session has no logic samples. Capture again with the digital channels turned on.'
        : `The archive is cut short before its first samples. ${SAVE_AGAIN}`,
    );
  const declaredBytes = parts.reduce((sum, { size }) => sum + (size ?? 0), 0);
  checkUnpackedSize(declaredBytes, path);
  const rateHz = parseRate(settings.get('samplerate') ?? '');
  if (!rateHz)
    throw fault(
      'The session records no sample rate, so its times are unknown. Capture again with a rate set.',
    );
  const unitSize = Number(settings.get('unitsize'));
  if (!Number.isInteger(unitSize) || unitSize < 1)
    throw fault(`The session does not give the size of a sample. ${SAVE_AGAIN}`);
  checkChannelCount(unitSize * 8, path);
  const probes = Array.from({ length: unitSize * 8 }, (_, bit) => bit).flatMap((bit) => {
    const name = settings.get(`probe${bit + 1}`);
    return name === undefined ? [] : [{ bit, name: name || `Channel ${bit}` }];
  });
  if (!probes.length) throw fault(`The session names no digital channel. ${SAVE_AGAIN}`);

  const timeOf = (sample: number) => (sample * 1e9) / rateHz;
  return {
    kind: 'logic',
    channels: probes.map(({ name }) => name),
    comments: [],
    async scan(selection, onChange, progress) {
      const scanner = new SampleScanner(
        unitSize,
        selection.map((channel) => probes[channel].bit),
        (sample, levels) => onChange(timeOf(sample), levels),
      );
      const result = (fate?: string) => {
        const endNs = timeOf(Math.max(0, scanner.count - 1));
        return {
          endNs,
          resolutionNs: timeOf(1),
          cut: fate && `${fate}. The first ${Number((endNs / 1e6).toFixed(3))} ms were read.`,
        };
      };
      let unpackedBytes = 0;
      for (const part of parts)
        try {
          for await (const piece of unpack(file, part, path)) {
            checkUnpackedSize((unpackedBytes += piece.length), path);
            scanner.add(piece);
            while (scanner.hasWork) {
              scanner.advance();
              await progress(Math.min(1, unpackedBytes / declaredBytes));
            }
            if (scanner.stopped) return result();
          }
        } catch (error) {
          if (!(error instanceof DamagedMember)) throw error;
          return result(`The part ${quoted(part.name)} of the archive ${error.message}`);
        }
      if (missing) return result(`The part ${quoted(missing)} of the archive is missing`);
      if (unpackedBytes % unitSize) return result('The archive ends in the middle of a sample');
      return result(whole ? undefined : 'The archive is cut short, so samples may be missing from its end');
    },
  };
}

async function readSmall(file: ByteSource, member: ZipMember, path: string): Promise<string> {
  let bytes: Uint8Array = new Uint8Array();
  try {
    for await (const piece of unpack(file, member, path)) {
      bytes = joinBytes(bytes, piece);
      if (bytes.length > MAX_LINE_BYTES) throw new DamagedMember();
    }
  } catch (error) {
    if (!(error instanceof DamagedMember)) throw error;
    throw new InputError(`'${member.name}' in the archive is damaged or cut short. ${SAVE_AGAIN}`, {
      file: path,
    });
  }
  return textOf(bytes, 0, bytes.length);
}

/** The keys of the first device, from text in GLib's key file format. */
function deviceSettings(metadata: string): Map<string, string> {
  const settings = new Map<string, string>();
  let inDevice = false;
  for (const line of metadata.split('\n').map((line) => line.trim())) {
    const equals = line.indexOf('=');
    if (line.startsWith('[')) inDevice = line.startsWith('[device') && !settings.size;
    else if (inDevice && equals > 0) {
      const value = line.slice(equals + 1).trim();
      settings.set(
        line.slice(0, equals).trim(),
        value.replace(/\\([s\\])/g, (_, letter) => (letter === 's' ? ' ' : '\\')),
      );
    }
  }
  return settings;
}

/** Lists the parts in the order of their numbers, up to the first gap, since the times after a gap are unknown. */
function sampleParts(members: ZipMember[], stem: string): { parts: ZipMember[]; missing?: string } {
  const single = members.find(({ name }) => name === stem);
  if (single) return { parts: [single] };
  const numbered = new Map<number, ZipMember>();
  for (const member of members)
    if (member.name.startsWith(`${stem}-`)) numbered.set(Number(member.name.slice(stem.length + 1)), member);
  const parts: ZipMember[] = [];
  for (let part = numbered.get(1); part; part = numbered.get(parts.length + 1)) parts.push(part);
  return { parts, missing: parts.length < numbered.size ? `${stem}-${parts.length + 1}` : undefined };
}
