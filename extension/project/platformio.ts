// The environments of a platformio.ini, with their processors and clocks.
import { agreedChip, type ChipSettings, clockNamed, mcuNamed, platformioBoard, stm32Named } from './boards';

type Sections = Map<string, Map<string, string>>;

/** Sections and values can refer to each other in a circle. */
const MAX_LOOK_UPS = 200;

export interface PlatformioEnvironment extends ChipSettings {
  name: string;
  isSimulated: boolean;
  option: (key: string) => string | undefined;
}

/** Lists the environments with the default ones first. */
export function environmentsOf(text: string): PlatformioEnvironment[] {
  const sections = parseIni(text);
  const all = [...sections.keys()].flatMap((section) => /^env:(\w[\w.-]*)$/.exec(section)?.[1] ?? []);
  return [...new Set([...defaultsOf(sections).filter((name) => all.includes(name)), ...all])].map((name) => {
    const option = (key: string) => valueIn(sections, `env:${name}`, key);
    const chip = chipOf(sections, `env:${name}`);
    const isSimulated = /atmelavr|ststm32/.test(option('platform') ?? 'atmelavr');
    return { ...chip, name, isSimulated, option };
  });
}

/** An option of the section `[platformio]`. */
export const projectOption = (text: string, key: string) => valueIn(parseIni(text), 'platformio', key);

export const sourceFolderOf = (text: string) => projectOption(text, 'src_dir') ?? 'src';

/** A name may hold spaces, so only a new line or a comma with a space ends it. */
export function extraConfigsOf(text: string): string[] {
  const value = projectOption(text, 'extra_configs') ?? '';
  return value.split(value.includes('\n') ? '\n' : ', ').flatMap((pattern) => pattern.trim() || []);
}

/** If no `environment` is given, the result is what the default environments agree on. */
export function readPlatformio(text: string, environment?: string): ChipSettings {
  const sections = parseIni(text);
  const all = [...sections.keys()].filter((name) => name.startsWith('env:'));
  const named = (environment ? [environment] : defaultsOf(sections)).map((name) => `env:${name}`);
  const chosen = named.length ? named.filter((name) => all.includes(name)) : all;
  return agreedChip(chosen.map((section) => chipOf(sections, section)));
}

const defaultsOf = (sections: Sections) =>
  listOf(valueIn(sections, 'platformio', 'default_envs') ?? valueIn(sections, 'platformio', 'env_default'));

function chipOf(sections: Sections, section: string): ChipSettings {
  const option = (key: string) => valueIn(sections, section, key);
  if (option('platform')?.includes('ststm32'))
    return { mcu: stm32Named(option('board_build.mcu') ?? option('board')) };
  const board = platformioBoard(option('board') ?? '');
  const clock = option('board_build.f_cpu') ?? option('board_f_cpu');
  return {
    mcu: mcuNamed(option('board_build.mcu') ?? option('board_mcu') ?? board.mcu),
    clockHz: clock === undefined ? board.clockHz : clockNamed(clock),
  };
}

const listOf = (value = '') => value.split(/[\s,]+/).filter(Boolean);

function parseIni(text: string): Sections {
  const sections: Sections = new Map();
  let section = new Map<string, string>();
  let last: { key: string; indent: number } | undefined;
  for (const whole of text.split(/\r\n?|\n/)) {
    const line = whole.replace(/(?:^|\s)[;#].*/, '').trim();
    const indent = whole.search(/\S/);
    const heading = /^\[(.+)\]$/.exec(line)?.[1];
    const equals = line.search(/[=:]/);
    if (heading) {
      // An extra file adds to the sections that are there.
      section = sections.get(heading.trim()) ?? new Map<string, string>();
      sections.set(heading.trim(), section);
      last = undefined;
    } else if (line && last && indent > last.indent)
      section.set(last.key, `${section.get(last.key) ?? ''}\n${line}`);
    else if (equals > 0) {
      last = { key: line.slice(0, equals).trim().toLowerCase(), indent };
      section.set(last.key, line.slice(equals + 1).replace(/^\s*(["'])(.*)\1$/, '$2'));
    }
  }
  return sections;
}

function valueIn(
  sections: Sections,
  name: string,
  key: string,
  budget = { left: MAX_LOOK_UPS },
): string | undefined {
  // Depth first, and the last of several parents first.
  const pending = name.startsWith('env:') ? ['env', name] : [name];
  while (pending.length && budget.left-- > 0) {
    const section = sections.get(pending.pop() ?? '');
    const value = section?.get(key);
    // A long value costs more, since it may name itself many times.
    budget.left -= (value?.length ?? 0) >> 8;
    if (value !== undefined)
      return value
        .replace(
          /\$\{([^.${}]+)\.([^${}]+)\}/g,
          (_, other: string, option: string) =>
            valueIn(sections, other === 'this' ? name : other, option, budget) ?? '?',
        )
        .trim();
    pending.push(...listOf(section?.get('extends')).slice(0, MAX_LOOK_UPS));
  }
  return undefined;
}
