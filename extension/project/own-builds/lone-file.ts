// Building an AVR program that has sources and nothing else.
import { readText } from '../../common/files';
import { InputError } from '../../common/input-error';
import { baseName, folderOf, joinPath, pathKey, relativePath } from '../../common/paths';
import { clockNamed, mcuNamed } from '../boards';
import { readErrors } from '../build-error';
import { findBuildSettings } from '../build-settings';
import { readCode, sourcesBelow, stemOf } from '../sketch';
import { findBuildProgram, LINES, RANGE_WARNING } from '../toolchains/build-programs';
import { readWarnings, updateWarnings } from '../warnings';
import type { BuildAttempt, Obstacle, BuildRequest } from './builder';
import { isCompiled } from './dry-run';

export const MAIN = /\bmain\s*\([^()]*\)\s*\{/;
const AVR_HEADER = /#[ \t]*include[ \t]*[<"](?:avr|util)\/\w+\.h/;
const DEFINED_CLOCK = /^[ \t]*#[ \t]*define[ \t]+F_CPU[ \t]+(\S+)/m;
/** Tried in turn while the compiler misses a register's name. */
const USUAL_CHIPS = [
  'atmega328p',
  'atmega32',
  'atmega8',
  'atmega2560',
  'atmega128',
  'attiny85',
  'attiny2313',
];
const MISSING_REGISTER = /^[‘'`][A-Z][A-Z\d_]+[’'] (?:undeclared|was not declared)/;
const USUAL_CLOCK_HZ = 16e6;

/** Resolves to nothing for a file that is no such program. */
export async function buildLoneFile(request: BuildRequest): Promise<BuildAttempt | Obstacle | undefined> {
  const { computer, tools, files, folder, cache, chip, isCancelled } = request;
  const code = await readProgram(request);
  if (!code) return undefined;
  const file = await findBuildProgram('avr-gcc', computer);
  if (!file) return { obstacle: 'The compiler avr-gcc was not found.', missing: 'avr-gcc' };
  const [main] = code.keys();
  const stem = stemOf(baseName(main));
  const settings = await Promise.all(
    [stem, baseName(folder)].map((name) => findBuildSettings(joinPath(folder, `${name}.elf`), [], files)),
  );
  const [withMcu, withClock] = (['mcu', 'clockHz'] as const).map((key) =>
    settings.flat().find((each) => each[key]),
  );
  const namedMcu = chip.mcu ? (mcuNamed(chip.mcu) ?? chip.mcu) : withMcu?.mcu;
  const [definer, definition] = [...code].find(([, text]) => DEFINED_CLOCK.test(text)) ?? [];
  const spelled = DEFINED_CLOCK.exec(definition ?? '')?.[1] ?? '';
  const definedHz = clockNamed(spelled);
  const namedHz = definedHz ?? chip.clockHz ?? withClock?.clockHz;
  const clockHz = namedHz ?? USUAL_CLOCK_HZ;
  const output = joinPath(cache, 'avr-gcc');
  const program = joinPath(output, `${stem}.elf`);
  const locate = (path: string) => joinPath(folder, path);

  const attempt = async (mcu: string) => {
    const args = [
      // The spelling is the source's own, since gcc warns of a macro that is defined in two ways.
      ...[`-mmcu=${mcu}`, `-DF_CPU=${definedHz ? spelled : `${clockHz}UL`}`],
      ...['-Os', LINES, '-Wall', ...RANGE_WARNING, '-ffunction-sections', '-Wl,--gc-sections'],
      ...[...new Set([...code.keys()].map(folderOf))].flatMap((each) => ['-iquote', each]),
      ...[...code.keys()].filter(isCompiled),
      ...['-lm', '-o', program],
    ];
    // The processor and the clock of a build are read from this file when the build is opened.
    const commands = JSON.stringify([{ directory: folder, file: main, arguments: [file, ...args] }]);
    await tools.fill(output, new Map([['compile_commands.json', new TextEncoder().encode(commands)]]));
    const environment = { LANGUAGE: 'en', LC_MESSAGES: 'C' };
    return { mcu, ...(await tools.run({ file, args, environment }, folder, isCancelled)) };
  };
  const missing = ({ output: text }: { output: string }) =>
    readErrors(text, folder).filter(({ message }) => MISSING_REGISTER.test(message)).length;
  let result = await attempt(namedMcu ?? USUAL_CHIPS[0]);
  for (const mcu of namedMcu ? [] : USUAL_CHIPS.slice(1)) {
    if (missing(result) === 0) break;
    const other = await attempt(mcu);
    if (missing(other) < missing(result)) result = other;
  }

  const assumed = [...(namedMcu ? [] : ['mcu']), ...(namedHz ? [] : ['clock'])];
  const shown = (value: string, isNamed: unknown) => (isNamed ? value : `${value} (assumed)`);
  const target = `${shown(result.mcu, namedMcu)} at ${shown(`${clockHz / 1e6} MHz`, namedHz)}`;
  const cure = assumed.length > 0 ? `; set the option ${assumed.join(' and ')} for another` : '';
  const names = [...code.keys()].filter(isCompiled).map((path) => relativePath(folder, path));
  const printed = readWarnings(result.output, locate);
  return {
    described: `${names.join(', ')} with avr-gcc for an ${target}${cure}`,
    program: result.ok ? program : undefined,
    output: result.output,
    locate,
    warnings: await updateWarnings(joinPath(cache, 'avr-gcc-warnings'), printed, () => true, request),
    origins: {
      mcu: { isAssumed: !namedMcu, because: withMcu?.path ?? 'nothing names the processor' },
      clock: {
        isAssumed: !namedHz,
        because: (definedHz ? definer : withClock?.path) ?? 'nothing names the clock',
      },
    },
  };
}

/** The file with `main` first, then the headers that it needs and the source of each. */
async function readProgram({ given, folder, computer, files }: BuildRequest) {
  const all = new Map<string, string>();
  for (const name of await sourcesBelow(folder, '.', computer))
    all.set(joinPath(folder, name), await readCode(joinPath(folder, name), files));
  const mains = [...all].filter(([path, code]) => isCompiled(path) && MAIN.test(code)).map(([path]) => path);
  const isGiven = (path: string) => pathKey(path) === pathKey(given);
  const candidates = mains.some(isGiven) ? mains.filter(isGiven) : mains;
  const programs: Map<string, string>[] = [];
  for (const main of candidates) {
    const needed = new Map([[main, all.get(main) ?? '']]);
    for (const [path, code] of needed)
      for (const [, name] of code.matchAll(/#[ \t]*include[ \t]*"([^"\n]+)"/g)) {
        const beside = joinPath(folderOf(path), name);
        const header = all.has(beside)
          ? beside
          : [...all.keys()].find((each) => pathKey(each).endsWith(pathKey(`/${name}`)));
        if (!header || isCompiled(header)) continue;
        const others = [...all.keys()].filter((each) => isCompiled(each) && !mains.includes(each));
        const source =
          others.find((each) => stemOf(each) === stemOf(header)) ??
          others.find((each) => stemOf(baseName(each)) === stemOf(baseName(header)));
        for (const each of source ? [header, source] : [header]) needed.set(each, all.get(each) ?? '');
      }
    const texts = await Promise.all([...needed.keys()].map((path) => readText(files, path).catch(() => '')));
    if (texts.some((text) => AVR_HEADER.test(text)) && (isGiven(folder) || [...needed.keys()].some(isGiven)))
      programs.push(needed);
  }
  if (programs.length > 1) {
    const names = programs.map((each) => relativePath(folder, [...each.keys()][0]));
    throw new InputError(`${folder} holds several programs. Name one of them: ${names.join(', ')}.`);
  }
  return programs.at(0);
}
