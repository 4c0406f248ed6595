import type { Provenance } from '../common/fact';
import { hex } from '../common/format';
import { InputError, misspelt, suggest } from '../common/input-error';
import type { Board } from './board';
import { type Device, Drive, isDriven } from './device';
import type { PinName, WantedPart } from '../common/evidence';
import { Analog } from './parts/analog';
import { Button } from './parts/button';
import type { InputChange, PartView, RestingInput } from './parts/controls';
import { PartLabels } from './parts/labels';
import { operate, same, startControls } from './parts/operate';
import type { Part, PartSlots } from './parts/part';
import { analogName, PartText, pinName, tryPin } from './parts/part-text';
import { Shield } from './parts/shield';
import { PART_TYPES } from './parts/table';

export type { InputChange, PartView } from './parts/controls';
export { DETENT_NS } from './parts/encoder';

const MOST_KEPT_CHANGES = 64;

export interface BoardParts {
  wanted: readonly WantedPart[];
  pinNames?: readonly PinName[];
  /** The resolver sets this once its trial runs are over. */
  restingLevel?: PartSlots['restingLevel'];
  /** False where trials of resting levels would be of no use. */
  mayHaveFloatingInputs?(): boolean;
  /** Attaches the parts that nobody has named. It is not called if the part `none` is wanted. */
  attachOthers?(slots: PartSlots): void;
}

interface InputsOptions extends BoardParts {
  /** The lines of the module or its adapter. */
  taken: readonly number[];
  /** Where the adapter answers on the I2C bus. */
  addresses: readonly number[];
}

interface AttachedPart {
  part: Part;
  name: string;
  type: string;
  from: Provenance;
  /** The options that set its controls at power-on. */
  starts?: string[];
  /** The entry stands for a pin that the user operates by its name, and is no part of the set-up. */
  bare?: boolean;
}

/** The parts on a board, and the inputs that the user works. The constructor attaches this device to the board. */
export class Inputs implements Device {
  /** Going back in time detaches the parts that came later, so this list is restored with the board's devices. */
  readonly state = {
    fitted: [] as AttachedPart[],
    /** What the user did first, so that a trial run can come to the same moment. */
    firstChanges: [] as readonly { timeNs: number; change: InputChange }[],
  };
  readonly lines: readonly number[];
  private readonly allowsUnnamedParts: boolean;
  private labels?: PartLabels;

  constructor(
    private readonly board: Board,
    private readonly options: InputsOptions,
  ) {
    const { taken, addresses, wanted } = options;
    const named = wanted.filter(({ text }) => !same(text.trim(), 'none'));
    this.allowsUnnamedParts = named.length === wanted.length;
    this.lines = board.pinout.analog.map(({ line }) => line).filter((line) => !taken.includes(line));
    for (const { text, from } of named) {
      try {
        this.attach(text, from);
      } catch (error) {
        // A diagram may be for another board or wiring than the one given. A part that has no room is left out.
        if (from !== 'project' || !(error instanceof InputError)) throw error;
      }
    }
    const slots: PartSlots = {
      board,
      taken,
      addresses,
      restingLevel: options.restingLevel,
      isFree: (line) => this.isFree(line),
      isFreeAddress: (address) => !addresses.includes(address) && !this.partAt(address),
      has: (type) => this.fitted.some((each) => each.type === type),
      attach: (text, from) => this.attach(text, from),
    };
    if (this.allowsUnnamedParts) options.attachOthers?.(slots);
    board.attach(this);
  }

  /** What another board needs to get the same parts. */
  get setUp(): BoardParts {
    return this.options;
  }

  /** Everything that is attached. */
  get parts(): PartView[] {
    return this.fitted.map(viewOf);
  }

  /** The parts with controls, and each other input that the program has read. */
  get view(): PartView[] {
    const { board } = this;
    const isInput = (line: number) =>
      !this.options.taken.includes(line) && !isDriven(board.driveOf(line)) && !this.partOn(line);
    const sampled = new Set(this.lines.filter((line) => board.wasSampled(line) && isInput(line)));
    const read = board.pinout.lines.filter(
      (line) => board.wasRead(line) && isInput(line) && !sampled.has(line) && board.isPortPin(line),
    );
    const pins = (type: 'button' | 'analog', lines: number[]) =>
      lines
        .map((line) => this.labelledView(this.barePin(type, line)))
        .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
    return [
      ...this.fitted.map((each) => this.labelledView(each)).filter(({ controls }) => controls.length > 0),
      ...pins('button', read),
      ...pins('analog', [...sampled]),
    ];
  }

  /** The digital inputs that the program has read, and that no part but a button is on. */
  get resting(): RestingInput[] {
    const { board } = this;
    return this.view.flatMap(({ resting }) =>
      resting && board.wasRead(board.pinout.find(resting.pin)) ? resting : [],
    );
  }

  /** Whether neither the module nor a part has the line. A button that was only guessed gives way to any other part. */
  isFree(line: number): boolean {
    const fitted = this.partOn(line);
    return !this.options.taken.includes(line) && (!fitted || isGuessedButton(fitted));
  }

  /** Throws an `InputError` that lists what there is, for a part, pin or control that there is not. */
  apply(change: InputChange): void {
    const fitted = this.fitted.find(({ name }) => same(name, change.name)) ?? this.pinFor(change);
    const { part } = fitted;
    operate(part, change);
    if (this.state.firstChanges.length < MOST_KEPT_CHANGES)
      this.state.firstChanges = [...this.state.firstChanges, { timeNs: this.board.timeNs, change }];
    if (!this.state.fitted.includes(fitted)) this.fit(fitted);
    this.board.refresh(part);
    // A key of the shield takes A0 back from a voltage that was set there.
    if (part instanceof Shield)
      this.state.fitted = this.state.fitted.filter(
        (each) => !(each.bare && each.type === 'analog' && part.lines[0] === each.part.lines?.[0]),
      );
  }

  /** Puts the keys of Adafruit's shield on the board. The function gives those that are held. */
  shieldOnExpander(): () => readonly string[] {
    const asked = this.fitted.find(({ type }) => type === 'shield');
    const part = asked?.part instanceof Shield ? asked.part : new Shield(this.board);
    if (asked) part.moveToExpander();
    else if (this.allowsUnnamedParts) this.fit({ part, name: 'shield', type: 'shield', from: 'traffic' });
    return () => part.state.held;
  }

  /** A voltage that was set by hand comes first, then a part's output, then the input's resting voltage. */
  volts(line: number): number | undefined {
    if (isDriven(this.board.driveOf(line))) return undefined;
    const sources = this.state.fitted.filter(({ part }) => part.output && part.lines?.includes(line));
    return (sources.find(({ bare }) => bare) ?? sources.at(0))?.part.output?.() ?? this.restingVolts(line);
  }

  /** A name that the user gave with `name=` stays, and so does that of a shield, whose keys have their own. */
  private labelledView(fitted: AttachedPart): PartView {
    const { part, name, type, from } = fitted;
    const resting = part instanceof Button ? this.restingOf(part, from) : undefined;
    const view = { ...viewOf(fitted), ...(resting && { resting }) };
    const isUsersName = from === 'given' && !name.startsWith(type) && name !== resting?.pin;
    if (part instanceof Shield || isUsersName) return view;
    this.labels ??= new PartLabels(this.board.pinout, this.options.pinNames ?? []);
    return { ...view, label: this.labels.of(part.lines ?? [], part.output !== undefined) };
  }

  private restingOf(button: Button, buttonFrom: Provenance): RestingInput {
    const { board, options } = this;
    const [line] = button.lines;
    const floatingFrom = options.restingLevel?.(line)?.from ?? 'assumed';
    const from = button.rests ? buttonFrom : board.driveOf(line) === Drive.none ? floatingFrom : 'program';
    return { pin: board.pinout.nameOf(line), rests: button.restingLevel, from };
  }

  private removeGuessedButtons(lines: readonly number[]): void {
    for (const fitted of lines.flatMap((line) => this.partOn(line) ?? [])) {
      if (!isGuessedButton(fitted) || !(fitted.part instanceof Button)) continue;
      fitted.part.state.isRemoved = true;
      this.state.fitted = this.state.fitted.filter((each) => each !== fitted);
      this.board.refresh(fitted.part);
    }
  }

  private restingVolts(line: number): number | undefined {
    const { board } = this;
    const { supplyVolts, analog } = board.pinout;
    // In the first release A0 rested at the supply, as under a keypad shield.
    if (!this.allowsUnnamedParts) return line === analog[0].line ? supplyVolts : undefined;
    return board.resolve(line) === Drive.none ? supplyVolts / 2 : undefined;
  }

  private get fitted(): AttachedPart[] {
    return this.state.fitted.filter(({ bare }) => !bare);
  }

  private partOn(line: number): AttachedPart | undefined {
    return this.state.fitted.find(({ part, bare }) => !bare && part.lines?.includes(line));
  }

  private partAt(address: number): AttachedPart | undefined {
    return this.state.fitted.find(({ part }) => part.address === address);
  }

  private attach(written: string, from: Provenance): Part {
    const { board, options } = this;
    const text: PartText = new PartText(written, board.pinout);
    const { type } = text;
    const row = PART_TYPES.get(type);
    const types = [...PART_TYPES.keys()];
    if (!row)
      throw misspelt(
        suggest(type, types),
        (hint) => `There is no part '${type}'.${hint} The parts are ${types.join(', ')}.`,
      );
    text.allow(row.options, row.example);
    const part = row.create(board, text);
    const starts = startControls(part, text);
    const { address, lines = [] } = part;
    this.removeGuessedButtons(lines);
    const clash = address === undefined ? undefined : this.partAt(address);
    const rival = clash ?? lines.map((line) => this.partOn(line)).find((other) => other?.type === type);
    // What the user gives comes first, and replaces the same part of a diagram.
    if (rival && rival.from !== from) return rival.part;
    if (address !== undefined && (clash ?? options.addresses.includes(address)))
      text.fail(`${clash?.name ?? 'the display'} is at ${hex(address)} already. Give another address=.`);
    const shared = lines.find((line) => options.taken.includes(line));
    if (shared !== undefined && ['given', 'project'].includes(from) && !row.sharesLines)
      text.fail(`${pinName(board.pinout, shared)} is wired to the display. Give another pin.`);
    this.fit({ part, name: this.nameFor(text), type, from, starts });
    return part;
  }

  private nameFor(text: PartText): string {
    const isUsed = (name: string) => this.fitted.some((each) => same(each.name, name));
    const given = text.get('name');
    if (given !== undefined && isUsed(given))
      text.fail(`another part is named ${given}. Give another name=.`);
    let name = given ?? text.type;
    for (let count = 2; isUsed(name); count++) name = `${text.type}_${count}`;
    return name;
  }

  private fit(fitted: AttachedPart): void {
    this.state.fitted.push(fitted);
    this.board.attach(fitted.part);
  }

  /** The control that a pin's name stands for. */
  private pinFor(change: InputChange): AttachedPart {
    const { pinout } = this.board;
    const { name } = change;
    const type = 'pressed' in change ? 'button' : 'analog';
    if ((tryPin(() => pinout.find(name)) ?? tryPin(() => pinout.findAnalog(name))) === undefined) {
      const names = this.view.map((each) => each.name);
      throw misspelt(
        suggest(name, names),
        (hint) =>
          `There is no part or pin '${name}'.${hint} ` +
          (names.length > 0
            ? `So far the board has ${names.join(', ')}.`
            : 'So far the board has no parts.') +
          ' A part that the program has not used yet must be named as a part.',
      );
    }
    const line = type === 'button' ? pinout.find(name) : pinout.findAnalog(name);
    if (this.options.taken.includes(line))
      throw new InputError(`${name} is wired to the display, and is not an input.`);
    const wired = this.partOn(line);
    if (wired && 'detents' in change) return wired;
    return wired?.type === type ? wired : this.barePin(type, line);
  }

  /** The part that stands for a pin. It is attached only once the user operates it. */
  private barePin(type: 'button' | 'analog', line: number): AttachedPart {
    const { board } = this;
    const { pinout } = board;
    const known = this.state.fitted.find(
      (each) => each.bare && each.type === type && each.part.lines?.[0] === line,
    );
    if (known) return known;
    const common = { type, from: 'traffic', bare: true } as const;
    if (type === 'button') return { ...common, name: pinout.nameOf(line), part: new Button(board, line) };
    const part = new Analog(board, line);
    part.set('volts', this.volts(line) ?? (board.level(line) ? pinout.supplyVolts : 0));
    return { ...common, name: analogName(pinout, line), part };
  }
}

const isGuessedButton = ({ type, from }: AttachedPart) =>
  type === 'button' && (from === 'assumed' || from === 'traffic');

const viewOf = ({ part, name, type, from, starts = [] }: AttachedPart): PartView => ({
  name,
  type,
  wiring: [part.wiring, ...starts].filter(Boolean).join(' '),
  from,
  controls: part.controls,
});
