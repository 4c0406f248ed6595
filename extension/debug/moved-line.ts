/** Finds the number that a line has after its file was edited. Lines count from 1. */
export function movedLine(line: number, oldText: string, newText: string): number {
  const [before, after] = [oldText, newText].map((text) => text.split('\n').map((each) => each.trim()));
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head < shortest && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (line <= head) return line;
  if (line > before.length - tail) return line + after.length - before.length;

  // Among the edits, the third line with some text is still the third with that text.
  const twinsIn = (lines: string[]) =>
    lines.flatMap((text, index) =>
      text === before[line - 1] && index >= head && index < lines.length - tail ? [index + 1] : [],
    );
  const twins = twinsIn(after);
  return twins.at(twinsIn(before).indexOf(line)) ?? twins.at(-1) ?? Math.min(line, after.length - tail + 1);
}
