import { InputError, misspelt, suggest } from '../../common/input-error';
import { isI2cAddress } from '../i2c-bus';
import type { Pinout } from '../mcu';

/** A part as it is written: `keypad rows=9,8,7,6 columns=5,4,3 keys=123 456 789 *0#`. */
export class PartText {
  readonly type: string;
  private readonly values = new Map<string, string>();
  private readonly strays: string[] = [];
  private readonly used = new Set<number>();
  private example = '';

  constructor(
    private readonly text: string,
    private readonly pinout: Pinout,
  ) {
    const [type, ...words] = text.trim().replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').split(' ');
    this.type = type.toLowerCase();
    let option = '';
    for (const word of words) {
      const match = /^([a-z]+)=(.*)$/i.exec(word);
      if (match) this.values.set((option = match[1].toLowerCase()), match[2]);
      else if (option === 'keys') this.values.set(option, `${this.values.get(option) ?? ''} ${word}`);
      else this.strays.push(word);
    }
  }

  /** Throws unless every word is one of the options. */
  allow(options: readonly string[], example: string): void {
    const allowed = [...options, 'name'];
    this.example = example;
    if (this.strays.length > 0)
      this.fail(`'${this.strays[0]}' is not of the form option=value. Write it like '${example}'.`);
    for (const option of this.values.keys())
      if (!allowed.includes(option))
        throw misspelt(suggest(option, allowed), (hint) =>
          this.describe(`there is no option '${option}'.${hint} Its options are ${allowed.join(', ')}.`),
        );
  }

  get(option: string): string | undefined {
    const value = this.values.get(option)?.replace(/^"(.*)"$/, '$1');
    if (value === '') this.fail(`${option}= has no value. Write it like '${this.example}'.`);
    return value;
  }

  choice<Choice extends string>(option: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.get(option)?.toLowerCase();
    const choice = choices.find((each) => each === value);
    if (value !== undefined && !choice) this.fail(`${option}= takes ${choices.join(' or ')}.`);
    return choice;
  }

  /** With `shared`, the option may name a pin that another option has named. */
  line(option: string, shared = false): number {
    return this.lookUp(this.required(option), (name) => this.pinout.find(name), shared);
  }

  lines(option: string): number[] {
    return this.required(option)
      .split(',')
      .map((pin) => this.lookUp(pin, (name) => this.pinout.find(name)));
  }

  analogLine(option: string, usual?: string): number {
    const pin = this.get(option) ?? usual ?? this.required(option);
    return this.lookUp(pin, (name) => this.pinout.findAnalog(name));
  }

  address(usual?: number): number {
    const address = Number(this.get('address') ?? usual ?? this.required('address'));
    if (!isI2cAddress(address))
      this.fail('address= takes the 7-bit address, from 0x08 to 0x77. Halve an 8-bit one.');
    return address;
  }

  fail(fault: string): never {
    throw new InputError(this.describe(fault));
  }

  private describe(fault: string): string {
    return `In the part '${this.text.trim()}': ${fault}`;
  }

  private required(option: string): string {
    return this.get(option) ?? this.fail(`${option}= is missing. Write it like '${this.example}'.`);
  }

  private lookUp(pin: string, find: (name: string) => number, shared = false): number {
    let line: number;
    try {
      line = find(pin);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.fail(error.message);
    }
    if (!shared && this.used.has(line)) this.fail(`${pin} is named twice. Give each wire its own pin.`);
    this.used.add(line);
    return line;
  }
}

/** The name on the board, also of an input that is only analogue. */
export const pinName = (pinout: Pinout, line: number) =>
  pinout.lines.includes(line) ? pinout.nameOf(line) : analogName(pinout, line);

export const analogName = (pinout: Pinout, line: number) =>
  pinout.analog.find((input) => input.line === line)?.name ?? pinout.nameOf(line);

/** Returns undefined where `find` throws an `InputError`, as it does for a pin that the board lacks. */
export function tryPin<Found>(find: () => Found): Found | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
