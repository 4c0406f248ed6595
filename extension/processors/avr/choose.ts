// Which AVR a program is for, and its clock.
import { type Fact, factOf } from '../../common/fact';
import { formatFrequency } from '../../common/format';
import type { RunOptions } from '../../setup/options';
import type { Choice } from '../choice';
import type { Target } from '../../machine/cpu';
import type { Firmware } from '../../sources/firmware/load';
import { declaredClock, likelyClock } from './clock';
import { avrTarget } from './target';

export function chooseAvr(options: RunOptions, firmware: Firmware): Choice {
  const { image, project, evidence } = firmware;
  // Code runs only on the processor that it was built for, so here the file itself counts before the project.
  const mcu = factOf(options.mcu, 'given') ?? factOf(image.mcu, 'program', 'the ELF file') ?? project.mcu;
  const target = avrTarget(image, mcu?.value, options.program);
  const clock = clockOf(options, firmware, target);
  return {
    target,
    clockHz: clock.value,
    builtFor: ['given', 'project'].includes(clock.from)
      ? declaredClock(image, evidence, target.name)
      : undefined,
    facts: () => ({
      mcu: { ...(mcu ?? { from: 'program', because: 'its start-up code' }), value: target.name },
      clock: { ...clock, value: formatFrequency(clock.value) },
    }),
  };
}

function clockOf(options: RunOptions, { image, evidence, project }: Firmware, target: Target): Fact<number> {
  const workedOut = () =>
    project.clockHz ?? declaredClock(image, evidence, target.name) ?? likelyClock(image, target.name);
  return (
    factOf(options.clockHz ?? options.crystalHz, 'given') ??
    (options.asFirstRelease ? undefined : workedOut()) ?? { value: target.defaultClockHz, from: 'assumed' }
  );
}
