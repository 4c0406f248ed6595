// The table of processors, and how a name or a firmware image selects one.
import { misspelt, suggest } from '../../common/input-error';
import { atmega128, atmega64 } from './chips/atmega128';
import { atmega2560 } from './chips/atmega2560';
import { atmega328p } from './chips/atmega328p';
import { atmega32u4 } from './chips/atmega32u4';
import { atmega1284p, atmega164p, atmega324p, atmega644, atmega644p } from './chips/atmega644';
import { atmega16, atmega32, atmega8, atmega8535 } from './chips/classic';
import { type AvrChip, SHIPPED_CLOCK_HZ } from './chips/layout';
import * as tiny from './chips/tiny';
import { guessAmong, type ProcessorGuess } from './guess-processor';

export type { AvrChip } from './chips/layout';
export type { Pin } from './pins';

const atmega168 = { ...atmega328p, name: 'atmega168', flashBytes: 0x4000, eepromBytes: 0x200, ramEnd: 0x4ff };
const atmega88: AvrChip = {
  ...atmega168,
  name: 'atmega88',
  flashBytes: 0x2000,
  vectorWords: 1,
  defaultClockHz: SHIPPED_CLOCK_HZ,
  namedByPort: true,
};
const atmega48 = { ...atmega88, name: 'atmega48', flashBytes: 0x1000, eepromBytes: 0x100, ramEnd: 0x2ff };
const withVariants = (processor: AvrChip, ...names: string[]): AvrChip[] => [
  processor,
  ...names.map((name) => ({ ...processor, name })),
];

/** Of processors that a HEX file cannot tell apart, the commoner or the larger comes first. */
export const PROCESSORS: readonly AvrChip[] = [
  ...withVariants(atmega328p, 'atmega328'),
  ...withVariants(atmega168, 'atmega168a', 'atmega168p', 'atmega168pa'),
  atmega2560,
  { ...atmega2560, name: 'atmega1280', flashBytes: 0x20000 },
  atmega32u4,
  ...withVariants(atmega8, 'atmega8a'),
  ...withVariants(atmega16, 'atmega16a'),
  ...withVariants(atmega32, 'atmega32a'),
  ...withVariants(atmega88, 'atmega88a', 'atmega88p', 'atmega88pa'),
  ...withVariants(atmega48, 'atmega48a', 'atmega48p', 'atmega48pa'),
  ...withVariants(atmega164p, 'atmega164a', 'atmega164pa'),
  ...withVariants(atmega324p, 'atmega324a', 'atmega324pa'),
  ...withVariants(atmega644p, 'atmega644a', 'atmega644pa'),
  atmega644,
  ...withVariants(atmega1284p, 'atmega1284'),
  ...withVariants(atmega128, 'atmega128a'),
  ...withVariants(atmega64, 'atmega64a'),
  tiny.attiny2313,
  tiny.attiny2313a,
  tiny.attiny85,
  tiny.attiny45,
  tiny.attiny25,
  ...withVariants(tiny.attiny84, 'attiny84a'),
  ...withVariants(tiny.attiny44, 'attiny44a'),
  ...withVariants(tiny.attiny24, 'attiny24a'),
  tiny.attiny4313,
  atmega8535,
];

const BOARDS = { uno: atmega328p, nano: atmega328p, mega: atmega2560, leonardo: atmega32u4 };
const BY_NAME = new Map([...PROCESSORS.map((row) => [row.name, row] as const), ...Object.entries(BOARDS)]);

export function findProcessor(name: string): AvrChip {
  const key = name.trim().toLowerCase();
  const processor = BY_NAME.get(key) ?? BY_NAME.get(`atmega${key}`) ?? BY_NAME.get(`at${key}`);
  if (processor) return processor;
  const names = [...BY_NAME.keys()];
  throw misspelt(
    suggest(name, names),
    (hint) => `The processor '${name}' is not simulated.${hint} Choose from ${names.join(', ')}.`,
  );
}

/** For a file that names no processor. */
export const guessProcessor = (flash: Uint8Array): ProcessorGuess | undefined =>
  guessAmong(PROCESSORS, flash);
