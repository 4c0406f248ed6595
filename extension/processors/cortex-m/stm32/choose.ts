// Which STM32 a program is for, and its crystal.
import { type Fact, factOf } from '../../../common/fact';
import { formatFrequency } from '../../../common/format';
import { InputError } from '../../../common/input-error';
import type { ChipEvidence, Target } from '../../family';
import { CAPTURE_INSTEAD } from '../../unsupported';
import { cortexChecks } from '../checks/all';
import { CortexCpu } from '../cpu';
import { vectorsOffset } from './architecture';
import { FAMILY_NAMES, familyOf } from './families';
import { labelledWirings, labelsIn } from './labelled-pins';
import { type Stm32Machine, type Stm32Model, connectStm32 } from './machine';
import { pinoutOf } from './pins';
import { describeWait, hasHung, waitCheck } from './waits';

export function chooseStm32(evidence: ChipEvidence): Target {
  const { file, image, given, project } = evidence;
  const fail = (message: string) => new InputError(message, { file });
  const mcu = mcuOf(evidence);
  if (!mcu)
    throw fail(
      'The file does not say which STM32 it is for. Name it with the option mcu, such as stm32f103c8.',
    );
  const family = familyOf(mcu.value);
  if (!mcu.value.startsWith('stm32'))
    throw fail(
      `This firmware is for an STM32, and not for '${mcu.value}'. Set the option mcu to one such as stm32f103c8.`,
    );
  if (!family)
    throw fail(
      `The ${mcu.value.toUpperCase()} is not simulated. The families that are: ${FAMILY_NAMES.join(', ')}. ${CAPTURE_INSTEAD}`,
    );
  if (vectorsOffset(image.flash) === undefined)
    throw fail(
      'The file has no vector table, so the chip would not start. Link it with its start-up file and linker script.',
    );
  if (given.clockHz !== undefined)
    throw fail(
      "An STM32's program sets its own clock. In place of the option clock, give the board's crystal with the option crystal.",
    );

  const declaredHz = Number(
    /\d{6,}/.exec(String(image.macros?.get('HSE_VALUE') ?? evidence.constants.get('HSE_VALUE')))?.[0],
  );
  const crystal: Fact<number> = factOf(given.crystalHz, 'given') ??
    project.crystalHz ??
    factOf(declaredHz || undefined, 'program', 'HSE_VALUE') ?? {
      value: family.usualCrystalHz,
      from: 'assumed',
    };
  const model: Stm32Model = { name: mcu.value, family, crystalHz: crystal.value };
  const labels = new Map([
    ...(project.pinLabels ?? []),
    ...labelsIn(evidence.constants),
    ...labelsIn(image.macros ?? new Map()),
  ]);
  let latest: Stm32Machine | undefined;
  let isInEndlessWait = false;

  return {
    name: mcu.value,
    pinout: pinoutOf(family),
    start(board) {
      const { chip, cpu } = (latest = connectStm32(board, model, image));
      isInEndlessWait = false;
      chip.system.onEndlessWait = (wait) => (isInEndlessWait ||= describeWait(chip, wait) !== undefined);
      return cpu;
    },
    wirings: labelledWirings(labels),
    checks: (context) =>
      latest && context.has((cpu) => cpu instanceof CortexCpu)
        ? [...cortexChecks(context, latest.cpu.core), waitCheck(context, latest.chip)]
        : [],
    isStuck: () => isInEndlessWait || (latest !== undefined && hasHung(latest, image)),
    facts() {
      if (!latest) return { mcu };
      const { rcc, system } = latest.chip;
      const clock: Fact<string> = {
        value: formatFrequency(system.clockHz),
        from: 'program',
        because: 'its set-up of the RCC',
      };
      return {
        mcu,
        clock,
        ...(rcc.usesCrystal && { crystal: { ...crystal, value: formatFrequency(crystal.value) } }),
      };
    },
  };
}

/** Code runs only on the family that it was built for, so the project counts only where it agrees with the file. */
function mcuOf({ given, image, project }: ChipEvidence): Fact<string> | undefined {
  const agrees = project.mcu?.value.startsWith(image.mcu?.slice(0, 'stm32f1'.length) ?? 'stm32');
  return (
    factOf(given.mcu?.trim().toLowerCase(), 'given') ??
    (agrees ? project.mcu : undefined) ??
    factOf(image.mcu, 'program', 'the ELF file')
  );
}
