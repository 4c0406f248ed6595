import { InputError } from '../../../../common/input-error';
import type { ByteSource, Capture, ProgressCallback } from '../../capture';
import { eachLine, type Line, textOf } from '../lines';
import { findLayout } from './layout';
import { levelCapture } from './levels';
import { CsvRow } from './row';
import { i2cCapture, i2cShapeOf } from './saleae-i2c';

/** The comma is last, because with the others it may be a decimal comma. */
const DELIMITERS = ['\t', ';', '|', ','];
const HEAD_LINES = 64;
const HEAD_BYTES = 256 * 1024;

/** The top of the file settles the delimiter and the kind of table. */
export async function openCsv(file: ByteSource, path: string, progress: ProgressCallback): Promise<Capture> {
  const lines: Line[] = [];
  let headBytes = 0;
  await eachLine(
    file,
    path,
    (line) => lines.push({ ...line }) < HEAD_LINES && (headBytes += line.end - line.start) < HEAD_BYTES,
    progress,
  );
  for (const delimiter of DELIMITERS) {
    const row = new CsvRow(delimiter, path);
    const head = lines.map((line) => ({
      line: line.number,
      text: textOf(line.bytes, line.start, line.end),
      cells: row.split(line).texts(),
    }));
    for (const { cells, line } of head) {
      const shape = i2cShapeOf(cells, path, line);
      if (shape) return i2cCapture({ file, path, delimiter, firstDataLine: line + 1 }, shape);
    }
    const layout = findLayout(head, delimiter, path);
    if (layout) return levelCapture({ file, path, delimiter, firstDataLine: layout.firstDataLine }, layout);
    await progress(0);
  }
  throw new InputError(
    `No row of 0s and 1s was found in the first ${HEAD_LINES} lines. Export the digital channels as CSV, with a column for each, or as VCD.`,
    { file: path },
  );
}
