// The board that a program was written for. A line is a GPIO's number.
import { range } from '../../common/range';
import type { Pinout } from '../../board/mcu';
import { type Fact, factOf } from '../../common/fact';
import { InputError } from '../../common/input-error';
import { type ChipName, FIRST_ANALOG, type PythonPort, PORTS, RP2350_WATCHDOG_MS } from './ports';

interface ChipPatterns {
  /** Matches text that is typical of the chip's programs, but that a driver for several chips has too. */
  hint: RegExp;
  /** Matches text that could not run on another chip, if it is in the file that is started. */
  proof?: RegExp;
}

const SIGNS: Partial<Record<ChipName, ChipPatterns>> = {
  rp2040: {
    hint: /\b(?:rp2|picozero|board\.GP\d+)\b|Pin\(['"]LED/,
    proof: /^(?:from|import)\b[\w ,]*\b(?:rp2|picozero)\b|\bboard\.GP\d+\b|Pin\(['"]LED/m,
  },
  esp32: {
    hint: /\b(?:esp32|ATTN_\w+|board\.IO\d+)\b|Pin\([34]\d\b/,
    proof: /^(?:from|import)\b[\w ,]*\besp32\b|\.ATTN_\w+|\bboard\.IO\d+\b/m,
  },
  samd51: { hint: /\bboard\.[DA]\d+\b/ },
};

/** A program that asks where it runs may hold the calls of any chip. */
const ASKS_FOR_PORT = /\bsys\.platform\b|\buname\(|\bhasattr\(/;

const NAMES = Object.keys(PORTS) as ChipName[];
/** The chips that an unknown one may turn out to be. One that takes fewer pins comes first, as it is ruled out sooner. */
const CANDIDATES: ChipName[] = ['rp2040', 'esp8266', 'esp32'];

export interface ChipChoice {
  chip: Fact<ChipName>;
  /** A call is refused only if the chip is known. */
  isKnown: boolean;
}

/** `main` is the code of the file that is started, and `source` that of all files. */
export function workOutChip(
  given: string | undefined,
  ofProject: Fact<ChipName> | undefined,
  main: string,
  source: string,
): ChipChoice {
  const named = NAMES.find((name) => name === given?.toLowerCase().replace(/^pico$/, 'rp2040'));
  if (given !== undefined && !named)
    throw new InputError(`For Python, the option mcu takes ${NAMES.join(', ')}, not '${given}'.`);
  const proven = NAMES.filter((name) => SIGNS[name]?.proof?.test(main));
  // A diagram that the program contradicts is some other program's.
  const drawn = proven.every((name) => name === ofProject?.value) ? ofProject : undefined;
  const stated = factOf(named, 'given') ?? drawn;
  if (stated) return { chip: stated, isKnown: true };
  const hinted = proven.at(0) ?? NAMES.find((name) => SIGNS[name]?.hint.test(source));
  const because = hinted && SIGNS[hinted]?.hint.exec(source)?.[0];
  return {
    chip: factOf(hinted, 'program', because) ?? { value: 'rp2040', from: 'assumed' },
    isKnown: proven.length === 1 && !ASKS_FOR_PORT.test(main),
  };
}

export function describeChip({ chip: { value, from }, isKnown }: ChipChoice) {
  const { platform, lastPin } = PORTS[value];
  const last = isKnown ? lastPin : Math.max(lastPin, FIRST_ANALOG - 1);
  const ports = [...new Set([value, ...(isKnown ? [] : CANDIDATES)])].map((name) => ({
    name,
    ...PORTS[name],
    ...(name === 'rp2040' && from !== 'given' && from !== 'project' && { watchdogMs: RP2350_WATCHDOG_MS }),
  }));
  return {
    pinout: pinoutOf(PORTS[value], last),
    settings: { platform, last, isKnown, firstAnalog: FIRST_ANALOG, ports },
  };
}

function pinoutOf({ prefix, adcChannels }: PythonPort, last: number): Pinout {
  const lines = range(last + 1);
  const analogLines = adcChannels?.includes(FIRST_ANALOG) ? [...lines, FIRST_ANALOG] : lines;
  const nameOf = (line: number) => (line < FIRST_ANALOG ? `${prefix}${line}` : `A${line - FIRST_ANALOG}`);
  const among = (known: number[]) => (name: string) => {
    const [, letters = '', digits = 'none'] =
      /^(GP|GPIO|IO|D|A|)(\d+)$/.exec(name.trim().toUpperCase()) ?? [];
    const line = Number(digits) + (letters === 'A' ? FIRST_ANALOG : 0);
    if (known.includes(line)) return line;
    throw new InputError(`There is no pin '${name}'. The pins are ${nameOf(0)} to ${nameOf(last)}.`);
  };
  const analog = analogLines.map((line) => ({ name: nameOf(line), line }));
  return {
    lines,
    analog,
    i2cLines: [],
    supplyVolts: 3.3,
    nameOf,
    find: among(lines),
    findAnalog: among(analogLines),
  };
}
