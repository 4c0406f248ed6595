/** Writes a byte or an address as `0x05`. */
export function hex(value: number, digits = 2): string {
  return `${value < 0 ? '-' : ''}0x${Math.abs(value).toString(16).toUpperCase().padStart(digits, '0')}`;
}

/** Writes a character as `U+200B`. */
export const codePointOf = (character: string) => `U+${hex(character.codePointAt(0) ?? 0, 4).slice(2)}`;

/** A span of simulated time in the unit that a datasheet would use, to about three figures. */
export function formatDuration(ns: number): string {
  const [unit, size] = ns >= 1e9 ? ['s', 1e9] : ns >= 2e5 ? ['ms', 1e6] : ns >= 1e3 ? ['µs', 1e3] : ['ns', 1];
  const amount = ns / size;
  return `${Number(amount.toFixed(amount >= 100 ? 0 : amount >= 10 ? 1 : 2))} ${unit}`;
}

/** A moment of simulated time, to the microsecond. */
export function formatTime(ns: number): string {
  return ns >= 1e9 ? `${(ns / 1e9).toFixed(6)} s` : `${(ns / 1e6).toFixed(3)} ms`;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Writes a list as `a, b and c`. */
export const inWords = (items: readonly string[], conjunction = 'and'): string =>
  items.length < 2
    ? items.join()
    : `${items.slice(0, -1).join(', ')} ${conjunction} ${items[items.length - 1]}`;

/** Writes a frequency as the option `clock` takes it: `14.7456MHz`. */
export const formatFrequency = (hz: number) => (hz >= 1e6 ? `${hz / 1e6}MHz` : `${hz / 1e3}kHz`);

/** Text that a terminal cannot take for commands. Codes are spelled as JSON spells them, so JSON stays valid. */
export const withoutControlCodes = (text: string) =>
  text.replace(/(?![\n\t]|\r\n)\p{Cc}/gu, (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`);
