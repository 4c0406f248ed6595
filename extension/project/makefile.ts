// The processor and the clock in a Makefile. Nothing is run, so a value that depends on a condition is not known.
import { agreed, type ChipSettings, clockNamed, mcuNamed, stm32Named } from './boards';

const MCU_VARIABLE =
  /^(?:(?:AVR_|TARGET_|BUILD_)?(?:M?MCU|DEVICE|CHIP|CPU|PART(?:NO)?)(?:_TARGET|_NAME|_TYPE)?)$/i;
const CLOCK_VARIABLE =
  /^(?:(?:AVR_|CPU_|MCU_)?(?:F_?CPU|F_?OSC|CLOCK|CLK|FREQ(?:UENCY)?|HZ|XTAL)(?:_HZ|_FREQ)?)$/i;
const ASSIGNMENT = /^(?:(?:export|override)\s+)?(\w+)\s*([:?+]{0,2})=(.*)/;
const ALWAYS_RUN = /^[@-]*\+|\$[({]MAKE[)}]/;
const IN_SHELL = /(?:\$[({]shell |!=)(.*)/;
const UNKNOWN = '?';
const MAX_LOOK_UPS = 200;

/** Lists the files that a Makefile includes by a plain name, as Eclipse's does with its subdir.mk. */
export const includesOf = (text: string) =>
  Array.from(text.matchAll(/^-?include[ \t]+([\w./-]+)[ \t]*\r?$/gm), ([, name]) => name);

/** The commands that make runs even in a dry run, as far as the text shows them. */
export function runInDryRun(text: string): string {
  const { lines, expand } = parseMakefile(text);
  return lines
    .map((line) =>
      expand(ALWAYS_RUN.test(line) ? line.replace(/^[@+-]+/, '') : (IN_SHELL.exec(line)?.[1] ?? '')),
    )
    .join('\n');
}

function parseMakefile(text: string) {
  const lines = text
    .replace(/\\\r?\n/g, ' ')
    .split(/\r\n?|\n/)
    .map((line) => line.replace(/#.*/, '').trim());
  const variables = variablesIn(lines);
  const expand = (value: string, budget = { left: MAX_LOOK_UPS }): string =>
    value.replace(/\$[({](?:strip \$[({](\w+)[)}]|(\w+))[)}]/g, (_, stripped?: string, name?: string) =>
      budget.left-- > 0 ? expand(variables.get(stripped ?? name ?? '') ?? UNKNOWN, budget) : UNKNOWN,
    );
  return { lines, variables, expand };
}

export function readMakefile(text: string): ChipSettings {
  const { lines, variables, expand } = parseMakefile(text);
  const flags = (pattern: RegExp) =>
    lines.flatMap((line) => Array.from(line.matchAll(pattern), ([, value]) => expand(value)));
  const named = (pattern: RegExp) =>
    [...variables].filter(([name]) => pattern.test(name)).map(([, value]) => expand(value));
  /** What the compiler is told counts before what a variable is called. */
  const first = <Value>(parse: (text: string) => Value | undefined, ...groups: string[][]) =>
    agreed(
      groups.map((texts) => texts.flatMap((each) => parse(each) ?? [])).find(({ length }) => length) ?? [],
    );
  return {
    mcu:
      first(mcuNamed, flags(/-mmcu=((?:\(strip |[^\s"'])+)/g), named(MCU_VARIABLE)) ??
      first(stm32Named, flags(/-D ?(STM32\w+)/g)),
    clockHz: first(
      clockNamed,
      flags(/-D ?"?F_CPU="?((?:\(strip |[^\s"'])+)/g),
      named(CLOCK_VARIABLE),
      named(/(?:^|_)MHZ$/i).map((value) => `${value}m`),
    ),
  };
}

function variablesIn(lines: string[]): Map<string, string> {
  const variables = new Map<string, string>();
  let depth = 0;
  for (const line of lines) {
    if (/^ifn?(?:eq|def)\b/.test(line)) depth++;
    else if (/^endif\b/.test(line)) depth--;
    const [, name = '', operator = '', written = ''] = ASSIGNMENT.exec(line) ?? [];
    const [value, known] = [written.trim(), variables.get(name)];
    if (!name || operator === '+' || (operator === '?' && known !== undefined)) continue;
    variables.set(name, depth > 0 && known !== value ? UNKNOWN : value);
  }
  return variables;
}
