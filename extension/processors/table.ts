// The families of processors that can be run. A family's code is loaded only for a file of its own.
import { inWords } from '../common/format';
import { InputError } from '../common/input-error';
import type { RefuseUnsupported } from '../machine/formats/architecture';
import type { FirmwareImage } from '../machine/image';
import { AVR } from './avr/architecture';
import { STM32 } from './cortex-m/stm32/architecture';
import type { ChipEvidence, ProcessorFamily, Target } from './family';
import { CAPTURE_INSTEAD, unsupportedProcessor } from './unsupported';

/** A HEX file that several families could hold, and that none recognises, goes to the earliest row. */
export const FAMILIES: ProcessorFamily[] = [
  {
    ...AVR,
    eepromExtension: 'eep',
    chooseTarget: async (evidence, refuse) => (await import('./avr/choose')).chooseAvr(evidence, refuse),
  },
  {
    ...STM32,
    chooseTarget: async (evidence) => (await import('./cortex-m/stm32/choose')).chooseStm32(evidence),
  },
];

export const familyOf = ({ architecture }: FirmwareImage): ProcessorFamily =>
  FAMILIES.filter(({ name }) => name === architecture)[0];

export const chooseTarget = (evidence: ChipEvidence): Promise<Target> =>
  familyOf(evidence.image).chooseTarget(evidence, refuserFor(evidence.file));

/** The families that the option mcu leaves open. Throws if the option names a processor that is not simulated. */
export function familiesFor(mcu: string | undefined, file: string): ProcessorFamily[] {
  const named = FAMILIES.filter(({ chipNames }) => mcu !== undefined && chipNames?.test(mcu));
  if (named.length) return named;
  refuserFor(file)({ mcu });
  return FAMILIES;
}

export function refuserFor(file: string): RefuseUnsupported {
  return (clue) => {
    const processor = unsupportedProcessor(clue);
    if (!processor) return;
    const subject = clue.mcu === undefined ? 'This firmware is for' : 'The option mcu asks for';
    const runnable = inWords(FAMILIES.map(({ name }) => name));
    throw new InputError(
      `${subject} ${processor}, and only ${runnable} firmware can be run. ${CAPTURE_INSTEAD}`,
      { file },
    );
  };
}
