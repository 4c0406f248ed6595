export interface TestResult {
  file: string;
  /** `error` is a test that could not be run to its end. */
  outcome: 'pass' | 'failure' | 'error';
  /** `message` is the first fault in one line, and the details list all faults in full. */
  message: string;
  details: string;
  /** What the program and the test printed. */
  log: string[];
  seconds: number;
  simulatedNs: number;
}

/** XML 1.0 has no way to write most control characters. */
const escape = (text: string) =>
  text
    .replace(/[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, '\uFFFD')
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

export function asJunit(results: readonly TestResult[]): string {
  const count = (wanted: TestResult['outcome']) => results.filter(({ outcome }) => outcome === wanted).length;
  const time = results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  const totals = `name="lcdsim" tests="${results.length}" failures="${count('failure')}" errors="${count('error')}" time="${time}"`;
  const cases = results.flatMap(({ file, outcome, message, details, log, seconds }) => [
    `    <testcase classname="lcdsim" name="${escape(file)}" file="${escape(file)}" time="${seconds.toFixed(3)}">`,
    ...(outcome === 'pass'
      ? []
      : [`      <${outcome} message="${escape(message)}">${escape(details)}</${outcome}>`]),
    ...(log.length ? [`      <system-out>${escape(log.join('\n'))}</system-out>`] : []),
    '    </testcase>',
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals}>`,
    ...cases,
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
