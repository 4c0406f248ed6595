// Writing a run down as a test. Each way of writing it is tried, so the one that is kept is known to pass.
import { TimeSlicer } from '../../../common/time-slicer';
import { fileOfBytes, type Files } from '../../../common/files';
import { InputError } from '../../../common/input-error';
import { folderOf } from '../../../common/paths';
import type { Session } from '../../../session/session';
import type { Loader } from '../../../setup/loader';
import { openSession } from '../../open';
import { screenOf } from '../misses';
import { failuresOf, runTest } from '../verdict';
import { type RecordedMoment, withScreens } from './moments';
import { spellSetup } from './spelling';
import { byScreens, byTheClock } from './styles';

export interface TestRecording {
  moments: RecordedMoment[];
  lastScreen: string[];
  /** The options of the run, as `launch.json` has them. */
  launch: Record<string, unknown>;
}

/** The run up to the moment that is shown. It may go on meanwhile. */
export function recordingOf(
  { inputs, source, display, timeNs }: Session,
  launch: TestRecording['launch'],
): TestRecording {
  const past = inputs.filter(({ position }) => position <= source.position);
  const moments = past.map(({ event, timeNs }): RecordedMoment => ({ event, timeNs: Math.floor(timeNs) }));
  moments.push({ timeNs: Math.floor(timeNs) });
  return { moments, lastScreen: screenOf(display), launch };
}

/** The text of a test that is to be saved as `path`. */
export async function writeTest(
  recording: TestRecording,
  path: string,
  files: Files,
  given: Loader,
): Promise<string> {
  const loader = { ...given, builds: given.builds ?? new Map() };
  const slicer = new TimeSlicer(given);
  const open = (text: string) => {
    const own = fileOfBytes(new TextEncoder().encode(text));
    const withTest: Files = { open: (name) => (name === path ? Promise.resolve(own) : files.open(name)) };
    return openSession({ program: path }, withTest, () => undefined, loader);
  };
  const textOf = (launch: TestRecording['launch'], lines: string[]) =>
    `${[...spellSetup(launch, folderOf(path)), '', ...lines].join('\n').trimEnd()}\n`;

  const again = await open(textOf(recording.launch, byTheClock(recording.moments, 1)));
  const moments = await withScreens(again, recording.moments, slicer);
  if (screenOf(again.display).join('\n') !== recording.lastScreen.join('\n')) throw notRepeated();
  await runTest(again, slicer);

  const errors = again.listFindings().filter(({ severity }) => severity === 'error');
  const rules = [...new Set(errors.map(({ rule }) => rule))];
  const launch = { ...recording.launch, ignore: [recording.launch.ignore ?? [], rules].flat() };
  const warning = rules.length
    ? `// The run had errors that would fail this test: ${rules.join(', ')}. Mend them, and take them out of ignore=.\n`
    : '';
  for (const lines of [
    byScreens(moments),
    ...[10e6, 1e6, 1].map((grainNs) => byTheClock(moments, grainNs)),
  ]) {
    const text = warning + textOf(launch, lines);
    if (await passes(await open(text), slicer, given)) return text;
  }
  throw notRepeated();
}

async function passes(session: Session, slicer: TimeSlicer, loader: Loader): Promise<boolean> {
  try {
    await runTest(session, slicer);
    return failuresOf(session).length === 0;
  } catch (error) {
    // A part that is recognised by its traffic is not there yet if the test comes to it sooner than the user did.
    if (error instanceof InputError && !loader.isCancelled?.()) return false;
    throw error;
  }
}

const notRepeated = () =>
  new InputError(
    'The same inputs do not lead to this screen again. The source has changed since the run began, or a variable or the display was changed by hand. Restart the run, and record that.',
  );
