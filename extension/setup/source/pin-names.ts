// The names that C and C++ give to pins. A number is a pin's name only where the program uses it as a pin.
import type { PinName } from '../../common/evidence';
import type { Steps } from '../../common/time-slicer';
import type { BitTest, CodeReader } from './c-code';
import type { Definitions, WrittenCall } from './definitions';
import { evaluate, isWord } from './expression';

const MAX_ALIASES = 8;
/** The Arduino functions, and the methods of debouncers, whose first argument is a pin. */
const TAKES_PIN = /^(?:pinMode|digitalRead(?:Fast)?|analogRead|digitalPinToInterrupt|pulseIn|attach)$/;
const INPUT_CLASS = /button|bounce|switch|encoder|^DHT|^OneWire$/i;
const INPUT_PORT = /^(?:PIN|GPIO)([A-L])(?:_IDR)?$/;
/** A vendor's own name for a pin or its bit, which says no more than the pin does. */
const VENDOR_BIT = /^(?:P(?:IN|ORT)?[A-L]|GPIO(?:_PIN_|_IDR_IDR?_?)?|LL_GPIO_PIN_|A)(\d+)$/i;
const WHOLE_PIN = /^(?:P[A-L]|A)\d+$/;

/** The surest names come first. */
export function* pinNamesOf({ calls, bitTests }: CodeReader, definitions: Definitions): Steps<PinName[]> {
  const finder = new PinNameFinder(definitions);
  const names: PinName[] = [];
  for (const use of [...calls, ...bitTests, ...definitions.names]) {
    if (typeof use === 'string') names.push(...finder.definedAs(use));
    else names.push(...('port' in use ? finder.testedIn(use) : finder.passedTo(use)));
    yield;
  }
  return names.filter(({ name }) => !VENDOR_BIT.test(name));
}

class PinNameFinder {
  constructor(private readonly definitions: Definitions) {}

  passedTo({ callee, object, args }: WrittenCall): PinName[] {
    const [first = [], second = []] = args;
    if (TAKES_PIN.test(callee)) return this.namesIn(first, callee === 'analogRead');
    // Where an object's pin is a bare number, the object's name is the only one that the pin has.
    if (object && INPUT_CLASS.test(callee))
      return (/encoder/i.test(callee) ? [first, second] : [first]).flatMap((arg) =>
        /^A?\d+$/.test(arg.join()) ? { name: object, pin: arg[0] } : this.namesIn(arg, false),
      );
    // Of the functions that take a port and a pin, those of avr-libc and Arduino take the bit's number.
    const isMask = !/bit_is_|^bitRead$/.test(callee);
    const isRead = first.length === 1 && (!isMask || /read|get|input/i.test(callee));
    return isRead ? this.testedIn({ port: first[0], bit: second, isMask }) : [];
  }

  testedIn({ port, bit, isMask }: BitTest): PinName[] {
    const letter = this.follow(port, INPUT_PORT)?.[1];
    const name = bit.find((token, at) => isWord(token) && bit[at + 1] !== '(');
    const isShifted = bit.some((token) => ['<<', '_BV', 'bit'].includes(token));
    return letter && name ? this.bitNamed(name, letter, isMask && !isShifted) : [];
  }

  /** `#define KEY PD2`, or the pair `KEY_Pin` and `KEY_GPIO_Port` that STM32CubeMX writes. */
  definedAs(name: string): PinName[] {
    const whole = this.follow(name, WHOLE_PIN);
    if (whole) return [{ name, pin: whole[0] }];
    const port = name.endsWith('_Pin') && this.follow(name.replace(/Pin$/, 'GPIO_Port'), INPUT_PORT);
    return port ? this.bitNamed(name, port[1], true) : [];
  }

  /** An element of an array stands for each name in that array. */
  private namesIn(argument: string[], analog: boolean): PinName[] {
    const { definitions } = this;
    const names = argument[1] === '[' ? this.elementsOf(argument[0]) : argument.length === 1 ? argument : [];
    return names
      .filter((name) => definitions.definitionOf(name))
      .map((name) => ({ name, pin: definitions.textOf([name]), analog }));
  }

  private elementsOf(array: string): string[] {
    const list = this.definitions.definitionOf(array) ?? [];
    return list.filter((_, at) => ['{', ','].includes(list[at - 1]) && ['}', ','].includes(list[at + 1]));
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
