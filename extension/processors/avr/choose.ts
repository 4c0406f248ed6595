// Which AVR a program is for, and its clock.
import { type Fact, factOf } from '../../common/fact';
import { formatFrequency } from '../../common/format';
import { InputError } from '../../common/input-error';
import type { RefuseUnsupported } from '../../machine/formats/architecture';
import type { ChipEvidence, Target } from '../family';
import { declaredClock, likelyClock } from './clock';
import { AvrCpu } from './cpu';
import { type AvrChip, findProcessor, guessProcessor } from './processors';
import { connectAvr, pinoutOf } from './target';

export function chooseAvr(evidence: ChipEvidence, refuseUnsupported: RefuseUnsupported): Target {
  const { file, image, given, project } = evidence;
  // Code runs only on the processor that it was built for, so here the file itself counts before the project.
  const mcu = factOf(given.mcu, 'given') ?? factOf(image.mcu, 'program', 'the ELF file') ?? project.mcu;
  const guess = mcu ? undefined : guessProcessor(image.flash);
  const chip = mcu ? findProcessor(mcu.value) : guess?.chip;
  if (!chip) {
    refuseUnsupported({ flash: image.flash });
    throw new InputError(
      'The file does not say which processor it is for. Name one with the option mcu, such as atmega328p.',
      { file },
    );
  }
  const clock = clockOf(evidence, chip);
  return {
    name: chip.name,
    pinout: pinoutOf(chip),
    start: (board) => new AvrCpu(connectAvr(board, chip, image, clock.value)),
    builtFor: ['given', 'project'].includes(clock.from)
      ? declaredClock(image, evidence, chip.name)
      : undefined,
    facts: () => ({
      mcu: { ...(mcu ?? { from: 'program', because: guess?.because }), value: chip.name },
      clock: { ...clock, value: formatFrequency(clock.value) },
    }),
  };
}

function clockOf(evidence: ChipEvidence, chip: AvrChip): Fact<number> {
  const { image, given, project } = evidence;
  const workedOut = () =>
    project.clockHz ?? declaredClock(image, evidence, chip.name) ?? likelyClock(image, chip.name);
  return (
    factOf(given.clockHz ?? given.crystalHz, 'given') ??
    (given.asFirstRelease ? undefined : workedOut()) ?? { value: chip.defaultClockHz, from: 'assumed' }
  );
}
