// AVR boards by the names that PlatformIO and the Arduino tools give them.

export interface ChipSettings {
  mcu?: string;
  clockHz?: number;
}

export interface KnownBoard extends Required<ChipSettings> {
  /** The name of the same board in the Arduino tools. */
  fqbn: string;
  platformio: readonly string[];
}

const board = (name: string, mcu: string, megahertz: number, ...platformio: string[]): KnownBoard => ({
  fqbn: `arduino:avr:${name}`,
  mcu,
  clockHz: megahertz * 1e6,
  platformio,
});

/** Among the variants of a board, the default comes first. */
export const BOARDS: readonly KnownBoard[] = [
  board('uno', 'atmega328p', 16, 'uno'),
  board('unomini', 'atmega328p', 16, 'uno_mini'),
  board('nano:cpu=atmega328', 'atmega328p', 16, 'nanoatmega328new', 'nanoatmega328'),
  board('nano:cpu=atmega168', 'atmega168', 16, 'nanoatmega168'),
  board('diecimila:cpu=atmega328', 'atmega328p', 16, 'diecimilaatmega328'),
  board('diecimila:cpu=atmega168', 'atmega168', 16, 'diecimilaatmega168'),
  board('mini:cpu=atmega328', 'atmega328p', 16, 'miniatmega328'),
  board('mini:cpu=atmega168', 'atmega168', 16, 'miniatmega168'),
  board('pro:cpu=16MHzatmega328', 'atmega328p', 16, 'pro16MHzatmega328'),
  board('pro:cpu=8MHzatmega328', 'atmega328p', 8, 'pro8MHzatmega328'),
  board('pro:cpu=16MHzatmega168', 'atmega168', 16, 'pro16MHzatmega168'),
  board('pro:cpu=8MHzatmega168', 'atmega168', 8, 'pro8MHzatmega168'),
  board('ethernet', 'atmega328p', 16, 'ethernet'),
  board('fio', 'atmega328p', 8, 'fio'),
  board('lilypad:cpu=atmega328', 'atmega328p', 8, 'lilypadatmega328'),
  board('lilypad:cpu=atmega168', 'atmega168', 8, 'lilypadatmega168'),
  board('mega:cpu=atmega2560', 'atmega2560', 16, 'megaatmega2560'),
  board('mega:cpu=atmega1280', 'atmega1280', 16, 'megaatmega1280'),
  board('megaADK', 'atmega2560', 16, 'megaADK'),
  board('leonardo', 'atmega32u4', 16, 'leonardo'),
  board('micro', 'atmega32u4', 16, 'micro', 'sparkfun_promicro16'),
  board('yun', 'atmega32u4', 16, 'yun'),
  board('LilyPadUSB', 'atmega32u4', 8, 'LilyPadUSB'),
  board('atmegang:cpu=atmega168', 'atmega168', 16, 'atmegangatmega168'),
  board('atmegang:cpu=atmega8', 'atmega8', 16, 'atmegangatmega8'),
];

/** `ATmega328P`, or avrdude's `m328p` and `t85`, as `atmega328p`. */
export function mcuNamed(text: string | undefined): string | undefined {
  const [, family = '', model = ''] =
    /^(?:at)?(mega|tiny|m|t)(\d+[a-z]{0,2}\d?)$/i.exec(text?.trim() ?? '') ?? [];
  return family ? `at${/^m/i.test(family) ? 'mega' : 'tiny'}${model.toLowerCase()}` : undefined;
}

/** Finds an STM32 in a chip's name, a macro or a PlatformIO board: `STM32F103C8T6`, `STM32F103xB`, `nucleo_f401re`. */
export function stm32Named(text = ''): string | undefined {
  const model = /(?:stm32|_)([cfghlu]\d\w\d(?:[a-z][\da-z])?)/i.exec(text)?.[1];
  return model && `stm32${model.toLowerCase()}`;
}

/** Reads a clock such as `16000000UL`, `8e6`, `16m` or `8MHz`. */
export function clockNamed(text: string | undefined): number | undefined {
  const [, number = '', prefix = ''] =
    /^\(?(\d+(?:\.\d+)?(?:e\d)?) ?([km]?)(?:hz|[ul]*)\)?$/i.exec(text?.trim() ?? '') ?? [];
  const hz = Math.round(Number(number) * (prefix ? (/k/i.test(prefix) ? 1e3 : 1e6) : 1));
  return hz >= 32_000 && hz <= 32e6 ? hz : undefined;
}

/** A bare processor is a board too, with no clock of its own. */
export const platformioBoard = (id: string): ChipSettings =>
  BOARDS.find(({ platformio }) => platformio.includes(id)) ?? { mcu: mcuNamed(id) };

export function fqbnBoard(fqbn: string): ChipSettings {
  const [vendor, architecture = '', name = '', menus = ''] = fqbn.trim().split(':');
  const chosen = (menu: string) => new RegExp(`(?:^|,)(?:${menu})=([^,]*)`).exec(menus)?.[1];
  const plain = `${vendor}:${architecture}:${name}`;
  const variant = `${plain}:cpu=${chosen('cpu')?.replace(/old$/, '') ?? ''}`;
  const known = BOARDS.find((row) => row.fqbn === plain || row.fqbn.startsWith(variant));
  if (known || architecture !== 'avr') return known ?? {};
  // MiniCore, MightyCore and the ATtiny cores have the processor and the clock in menus.
  const model = /^\d+$/.test(name)
    ? `m${name}${chosen('variant')?.replace(/^model(?:NonP$)?/, '') ?? ''}`
    : undefined;
  const megahertz = /^[a-z]*(\d+(?:_\d+)?)(?:MHz|internal|external|pll|$)/i.exec(chosen('clock') ?? '')?.[1];
  return {
    mcu: mcuNamed(chosen('cpu') ?? model ?? (/tiny/i.test(name) ? `t${chosen('chip') ?? ''}` : undefined)),
    clockHz: clockNamed(megahertz && `${megahertz.replace('_', '.')}m`),
  };
}

/** Gives the value if all are equal. */
export const agreed = <Value>(values: readonly Value[]) =>
  new Set(values).size === 1 ? values[0] : undefined;

export const agreedChip = (chips: readonly ChipSettings[]): ChipSettings => ({
  mcu: agreed(chips.map(({ mcu }) => mcu)),
  clockHz: agreed(chips.map(({ clockHz }) => clockHz)),
});
