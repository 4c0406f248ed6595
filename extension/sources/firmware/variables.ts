import { hex } from '../../common/format';
import { InputError } from '../../common/input-error';
import type { Call } from '../../machine/code/call-stack';
import { type FirmwareImage, isRam, unsignedAt, type Variable } from '../../machine/image';
import { type Cpu, hasCallingConvention, shownAddress } from '../../machine/cpu';
import { layered } from '../../script/evaluate';
import type { Container } from '../../script/values';
import type { VariableItem, Scope } from '../../session/source';
import { Data } from './data';

/** The firmware's variables, by scope. */
export class FirmwareVariables {
  private readonly own: Variable[];
  private readonly others: Variable[];

  constructor(
    private readonly cpu: Cpu,
    image: FirmwareImage,
    isOwnFile: (file: string) => boolean,
  ) {
    // Without debug information a symbol still has a name and a size.
    const symbols = image.symbols.filter(
      ({ kind, memory, size }) => kind === 'object' && isRam(memory) && size > 0,
    );
    const untyped = symbols.map(({ name, address, size, memory }) => unsignedAt(name, address, size, memory));
    const all = (image.debug?.globals ?? untyped).toSorted((a, b) => a.name.localeCompare(b.name));
    this.own = all.filter(
      ({ declaredIn }) => !image.debug || (declaredIn !== undefined && isOwnFile(declaredIn)),
    );
    this.others = all.filter((variable) => !this.own.includes(variable));
  }

  scopes(call: Call | undefined): Scope[] {
    const scope = (name: string, variables: Variable[]): Scope[] =>
      variables.length
        ? [{ name, items: () => variables.map((variable) => this.itemOf(variable, call)) }]
        : [];
    return [
      ...scope('Locals', localsOf(call)),
      ...scope('Globals', this.own),
      ...scope('Library globals', this.others),
      { name: 'Registers', items: () => this.registerItems() },
    ];
  }

  /** The user's names hide the display's, and those hide the libraries'. `e1.` always reaches the display. */
  names(call: Call | undefined, display: Container): Container {
    const processor: Container = {
      get: (key) =>
        key === 'PC' ? shownAddress(this.cpu, this.cpu.pc) : key === 'cycles' ? this.cpu.cycles : undefined,
    };
    return layered(
      this.container(localsOf(call), call),
      this.container(this.own, call),
      display,
      this.container([...this.others, ...this.cpu.registers], call),
      processor,
    );
  }

  private registerItems(): VariableItem[] {
    const { cpu } = this;
    return [
      { name: 'PC', value: hex(shownAddress(cpu, cpu.pc), 4), expression: 'PC' },
      { name: 'cycles', value: String(cpu.cycles), expression: 'cycles' },
      ...cpu.registers.map((register) => ({
        name: register.name,
        value: register.describe(),
        expression: register.name,
        editable: true,
      })),
    ];
  }

  private itemOf(variable: Variable, call: Call | undefined): VariableItem {
    const { name, type } = variable;
    const data = this.dataOf(variable, call);
    if (!data)
      return { name, type: type.name, value: call?.live ? '<optimised out>' : '<not known in this frame>' };
    // A name that is hidden, or that an expression cannot spell, must not lead an edit to another variable.
    const reachable =
      /^\w+$/.test(name) &&
      [...localsOf(call), ...this.own, ...this.others].find((other) => other.name === name) === variable;
    return { name, ...data.item(reachable ? name : undefined) };
  }

  private container(variables: Variable[], call: Call | undefined): Container {
    const find = (key: string | number) => {
      const variable = variables.find(({ name }) => name === key);
      const data = variable && this.dataOf(variable, call);
      if (variable && !data) throw new InputError(`'${variable.name}' is optimised out here.`);
      return data;
    };
    return {
      get: (key) => find(key)?.value,
      set: (key, value) => find(key)?.assign(value) ?? false,
      names: () => variables.map(({ name }) => name),
    };
  }

  /** A caller's registers have been used by the calls since, so they are never passed off as its own. */
  private dataOf(variable: Variable, call: Call | undefined): Data | undefined {
    const { cpu } = this;
    const registers = hasCallingConvention(cpu) ? cpu.registersIn(call ?? { live: false }) : () => undefined;
    const pieces = variable.locate(call?.address ?? 0, registers);
    const stale = !call?.live && pieces?.some((piece) => 'inRegister' in piece && piece.inRegister);
    return pieces && !stale ? new Data(cpu, variable.type, pieces) : undefined;
  }
}

function localsOf(call: Call | undefined): Variable[] {
  const inRange = ({ ranges }: Variable) =>
    !ranges || ranges.some(({ start, end }) => call && start <= call.address && call.address < end);
  return (
    call?.level?.scope.variables.filter(
      (variable) => inRange(variable) && !variable.name.startsWith('__for_'),
    ) ?? []
  );
}
