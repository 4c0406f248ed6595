import type { Display } from '../display/display';
import { displayNames } from '../script/display-names';
import { ScriptHost } from '../script/host';
import type { ScriptVariables } from '../script/interpreter';
import { emptyProgram } from '../script/program';
import type { Container } from '../script/values';
import type { ConsoleSetting } from '../session/source';

/** What the Debug Console runs statements with when the program is not a script. */
export class BareConsole {
  readonly state = { globals: new Map() as ScriptVariables };
  readonly names: Container;
  private readonly host: ScriptHost;
  private readonly program;

  constructor(private readonly display: Display) {
    this.host = new ScriptHost(display);
    this.program = emptyProgram(display.module);
    this.names = displayNames(display, () => this.host.selected);
  }

  /** The statement takes the bus as it finds it, and leaves the controller ready for the program. */
  setting(outerNames: Container): ConsoleSetting {
    const { host, program } = this;
    const { timeNs, controllers } = this.display.state;
    Object.assign(host.state, {
      busWidth: controllers[host.selected].eightBit ? 8 : 4,
      autoPace: false,
      roseNs: timeNs,
      fellNs: timeNs,
      resetDoneNs: timeNs,
    });
    return { program, host, globals: this.state.globals, outerNames };
  }
}
