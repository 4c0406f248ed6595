import { InputError } from '../../../common/input-error';

const MIB = 2 ** 20;
const GIB = 2 ** 30;

export const MAX_CAPTURE_BYTES = 4 * GIB;
const MAX_UNPACKED_BYTES = 16 * GIB;
export const MAX_ARCHIVE_MEMBERS = 200_000;
export const MAX_LINE_BYTES = MIB;
/** The largest header: a VCD file's declarations, or an archive's directory. */
export const MAX_HEADER_BYTES = 16 * MIB;
/** Every bit of a vector counts. */
export const MAX_CHANNELS = 16_384;

export const SHORTER_CAPTURE = 'Capture a shorter time, or at a lower sample rate.';

export const inUnits = (bytes: number) => (bytes >= GIB ? `${bytes / GIB} GiB` : `${bytes / MIB} MiB`);

export function checkChannelCount(count: number, file: string): void {
  if (count > MAX_CHANNELS)
    throw new InputError(
      `The file has more channels than the limit of ${MAX_CHANNELS}. Record only the signals near the display.`,
      { file },
    );
}

export function checkUnpackedSize(bytes: number, file: string): void {
  if (bytes > MAX_UNPACKED_BYTES)
    throw new InputError(
      `The archive unpacks to more than the limit of ${inUnits(MAX_UNPACKED_BYTES)}. ${SHORTER_CAPTURE}`,
      { file },
    );
}
