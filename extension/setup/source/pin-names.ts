// The names that C and C++ give to pins. A number is a pin's name only where the program uses it as a pin.
import type { PinName } from '../../common/evidence';
import type { Steps } from '../../common/time-slicer';
import type { Definitions } from './definitions';
import { evaluate, isWord } from './expression';

const TOKENS_AT_ONCE = 1024;
const MAX_ALIASES = 8;
/** The Arduino functions, and the methods of debouncers, whose first argument is a pin. */
const TAKES_PIN = /^(?:pinMode|digitalRead(?:Fast)?|analogRead|digitalPinToInterrupt|pulseIn|attach)$/;
const INPUT_CLASS = /button|bounce|switch|encoder|^DHT|^OneWire$/i;
const INPUT_PORT = /^(?:PIN|GPIO)([A-L])(?:_IDR)?$/;
/** What stands between a port and its bit in `PIND & (1 << BIT)`, `GPIOA->IDR & MASK` or `read(GPIOA, MASK)`. */
const BEFORE_BIT = /^(?:[,&()]|<<|>>|->|IDR|_BV|bit|1[ul]*)$/i;
const MOST_BEFORE_BIT = 8;
/** A vendor's own name for a pin or its bit, which says no more than the pin does. */
const VENDOR_BIT = /^(?:P(?:IN|ORT)?[A-L]|GPIO(?:_PIN_|_IDR_IDR?_?)?|LL_GPIO_PIN_|A)(\d+)$/i;
const WHOLE_PIN = /^(?:P[A-L]|A)\d+$/;

/** The surest names come first. */
export function* pinNamesOf(tokens: readonly string[], definitions: Definitions): Steps<PinName[]> {
  const finder = new PinNameFinder(tokens, definitions);
  const names: PinName[] = [];
  for (let at = 0; at < tokens.length; at++) {
    if (at % TOKENS_AT_ONCE === 0) yield;
    if (isWord(tokens[at])) names.push(...finder.usedAt(at));
  }
  for (const [count, name] of [...definitions.names].entries()) {
    if (count % TOKENS_AT_ONCE === 0) yield;
    names.push(...finder.definedAs(name));
  }
  return names.filter(({ name }) => !VENDOR_BIT.test(name));
}

class PinNameFinder {
  constructor(
    private readonly tokens: readonly string[],
    private readonly definitions: Definitions,
  ) {}

  usedAt(at: number): PinName[] {
    const { tokens } = this;
    const word = tokens[at];
    if (tokens[at + 1] === '(')
      return TAKES_PIN.test(word) ? this.argumentAt(at + 2, word === 'analogRead') : [];
    if (tokens[at + 2] === '(' && isWord(tokens[at + 1]) && INPUT_CLASS.test(word)) return this.objectAt(at);
    const port = BEFORE_BIT.test(tokens[at + 1] ?? '') && this.follow(word, INPUT_PORT);
    return port ? this.bitAfter(at, port[1]) : [];
  }

  /** `#define KEY PD2`, or the pair `KEY_Pin` and `KEY_GPIO_Port` that STM32CubeMX writes. */
  definedAs(name: string): PinName[] {
    const whole = this.follow(name, WHOLE_PIN);
    if (whole) return [{ name, pin: whole[0] }];
    const port = name.endsWith('_Pin') && this.follow(name.replace(/Pin$/, 'GPIO_Port'), INPUT_PORT);
    return port ? this.bitNamed(name, port[1], true) : [];
  }

  /** An element of an array stands for each name in that array. */
  private argumentAt(at: number, analog: boolean): PinName[] {
    const { definitions } = this;
    const [word, next] = this.tokens.slice(at, at + 2);
    const names = next === '[' ? this.elementsOf(word) : [',', ')'].includes(next) ? [word] : [];
    return names
      .filter((name) => definitions.definitionOf(name))
      .map((name) => ({ name, pin: definitions.textOf([name]), analog }));
  }

  private elementsOf(array: string): string[] {
    const list = this.definitions.definitionOf(array) ?? [];
    return list.filter((_, at) => ['{', ','].includes(list[at - 1]) && ['}', ','].includes(list[at + 1]));
  }

  /** `Button next(PIN)`. Where the pin is a bare number, the object's name is the only one it has. */
  private objectAt(at: number): PinName[] {
    const { tokens } = this;
    const places = /encoder/i.test(tokens[at]) && tokens[at + 4] === ',' ? [at + 3, at + 5] : [at + 3];
    return places.flatMap((place) =>
      /^A?\d+$/.test(tokens[place]) && [',', ')'].includes(tokens[place + 1])
        ? { name: tokens[at + 1], pin: tokens[place] }
        : this.argumentAt(place, false),
    );
  }

  private bitAfter(portAt: number, port: string): PinName[] {
    const { tokens } = this;
    const ahead = tokens.slice(portAt + 1, portAt + 1 + MOST_BEFORE_BIT);
    const count = ahead.findIndex((token) => !BEFORE_BIT.test(token));
    const between = ahead.slice(0, Math.max(0, count));
    const isShifted = between.some((token) => ['<<', '>>', '_BV', 'bit'].includes(token));
    // Of the functions that take a port and a pin, those of avr-libc and Arduino take the bit's number.
    const takesNumber = /bit_is_|^bitRead$/.test(tokens[portAt - 2] ?? '');
    const isRead =
      isShifted || takesNumber || between.includes('&') || /read|get|input/i.test(tokens[portAt - 2] ?? '');
    return count > 0 && isRead ? this.bitNamed(ahead[count], port, !isShifted && !takesNumber) : [];
  }

  private bitNamed(name: string, port: string, isMask: boolean): PinName[] {
    const { definitions } = this;
    if (!definitions.definitionOf(name)) return [];
    const value = evaluate([name], definitions);
    const shifted = /^\(*(?:1[ul]*<<|_BV)\(*(\w+)\)*$/i.exec(definitions.textOf([name]))?.[1];
    const vendors = this.follow(shifted ?? name, VENDOR_BIT)?.[1];
    const bit = Number(vendors ?? shifted ?? (isMask && value !== undefined ? Math.log2(value) : value));
    return Number.isInteger(bit) ? [{ name, pin: `P${port}${bit}` }] : [];
  }

  /** The first word that matches along a chain of aliases. */
  private follow(name: string, pattern: RegExp): RegExpExecArray | undefined {
    let word: string | undefined = name;
    for (let step = 0; word !== undefined && step < MAX_ALIASES; step++) {
      const match = pattern.exec(word);
      if (match) return match;
      const meaning: readonly string[] = this.definitions.definitionOf(word) ?? [];
      word =
        meaning.length === 1
          ? meaning[0]
          : meaning.length === 3 && meaning[0] === '('
            ? meaning[1]
            : undefined;
    }
    return undefined;
  }
}
