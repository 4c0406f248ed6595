import type { ViewState } from '../protocol';
import { BusView } from '../views/bus-view';
import { InputPacer } from '../views/input-pacer';
import type { Player } from '../session/player';
import { RunView } from '../views/panel-state';
import type { Run } from './runs';

export function createRun(player: Player, adjust: () => Partial<ViewState> = () => ({})): Run {
  const view = new RunView(player);
  return {
    player,
    bus: new BusView(player.session),
    pacer: new InputPacer(player),
    view: () => ({ ...view.state, ...adjust() }),
  };
}
