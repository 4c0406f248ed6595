// The checks that watch the module. Those of the board and of the processor have a table in their own folders.
import { Instruction } from '../display/controller';
import { AddressCheck } from './addresses';
import { BusTimingCheck } from './bus-timing';
import { BusyCheck } from './busy';
import { CgramCheck } from './cgram-uploads';
import type { CheckTable, ControllerContext } from './check';
import { FlickerCheck } from './flicker';
import { GlyphSlotCheck } from './glyph-slots';
import { LeftoverCheck } from './leftover-text';
import { LostStrobesCheck } from './lost-strobes';
import { NibbleSyncCheck, WarmResetCheck } from './nibbles';
import { PlacementCheck } from './placement';
import { RowStartsCheck } from './row-starts';
import { SetUpCheck } from './set-up';
import { Utf8Check } from './utf8';

export function controllerChecks(context: ControllerContext): CheckTable {
  const lostStrobes = new LostStrobesCheck(context);
  return [
    lostStrobes,
    new BusTimingCheck(context),
    new BusyCheck(context, lostStrobes),
    new NibbleSyncCheck(context),
    new WarmResetCheck(context),
    new SetUpCheck(context),
    new AddressCheck(context),
    new RowStartsCheck(context),
    new CgramCheck(context),
    new Utf8Check(context),
    new PlacementCheck(context),
    new LeftoverCheck(context),
    new GlyphSlotCheck(context),
    new FlickerCheck(context),
    // This row stays last, so that a Clear also ends the damage of what the checks above report at it.
    { instructionSent: (byte) => byte === Instruction.clear && context.findings.screenCleared() },
  ];
}
