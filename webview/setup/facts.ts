import type { Setup } from '../../extension/common/setup';
import { WINSTAR_MODULES } from '../../extension/display/catalogue';
import { ROM_IDS } from '../../extension/display/rom';
import type { Choices, SetupOption } from '../../extension/protocol';

export interface FactKind {
  title: string;
  /** The options that set the fact, each with an example. */
  fields: Partial<Record<SetupOption, string>>;
  /** Values that are one click away. */
  offers: readonly string[];
  /** The value as the line shows it. */
  brief?: (value: string) => string;
}

/** Splits a wiring such as `pcf8574 0x27 ywrobot` into its options. */
export function splitWiring(value: string): Choices {
  const [, adapter, i2c, pins] = /^(?:([^\s=]+) )?(?:(0x\w+) ?)?(.*)$/s.exec(value) ?? [];
  return { adapter, i2c, pins };
}

/** The adapter and its address say most. Plain wires are told by RS and E. */
function briefWiring(value: string): string {
  const { adapter, i2c, pins = '' } = splitWiring(value);
  if (adapter) return [adapter, i2c].join(' ').trim();
  return `${pins
    .split(',')
    .filter((pair) => /^(rs|e)=/.test(pair))
    .join(' ')} …`;
}

export const FACT_KINDS: Record<keyof Setup, FactKind> = {
  module: {
    title: 'Module',
    fields: { module: 'A size such as 24x2, or a Winstar part number' },
    offers: [
      '8x2',
      '16x1',
      '16x1-split',
      '16x2',
      '16x4',
      '20x2',
      '20x4',
      '40x2',
      '40x4',
      'WH1602B-TMI-ET',
      ...WINSTAR_MODULES,
    ],
  },
  rom: {
    title: 'Character ROM',
    fields: { rom: 'a00' },
    offers: ROM_IDS,
    brief: (id) => `ROM ${id[0].toUpperCase()}${id.slice(1)}`,
  },
  mcu: {
    title: 'Processor',
    fields: { mcu: 'atmega328p' },
    offers: ['atmega328p', 'atmega2560', 'atmega32u4', 'atmega8', 'atmega16', 'atmega32'],
  },
  clock: {
    title: 'Clock',
    fields: { clock: '11.0592MHz' },
    offers: ['1MHz', '4MHz', '8MHz', '12MHz', '16MHz', '20MHz'],
  },
  crystal: {
    title: 'Crystal',
    fields: { crystal: '8MHz' },
    offers: ['8MHz', '12MHz', '16MHz', '25MHz'],
    brief: (value) => `Crystal ${value}`,
  },
  wiring: {
    title: 'Wiring',
    fields: { pins: 'rs=12,e=11,d4=5,d5=4,d6=3,d7=2', i2c: 'none, or 0x27', adapter: 'none, or pcf8574' },
    offers: [],
    brief: briefWiring,
  },
};

const PYTHON_CHIPS = ['rp2040', 'esp32', 'esp8266', 'samd51', 'any'];

const isStm32 = ({ mcu }: Setup) => /^stm32/i.test(mcu?.value ?? '');

/** A Python program runs only on chips of its own, and an STM32's build only on its own family. */
export function offersFor(fact: keyof Setup, setup: Setup): readonly string[] {
  if (fact !== 'mcu') return FACT_KINDS[fact].offers;
  if (isStm32(setup)) return [];
  return PYTHON_CHIPS.includes(setup.mcu?.value ?? '') ? PYTHON_CHIPS : FACT_KINDS.mcu.offers;
}

/** Why no option sets this fact, if none does. */
export function whyFixed(fact: keyof Setup, setup: Setup): string | undefined {
  if (fact !== 'clock' || !isStm32(setup)) return undefined;
  return `An STM32's program sets its own clock. Change it there${setup.crystal ? ', or change the crystal' : ''}.`;
}

export const optionsOf = (fact: keyof Setup) => Object.keys(FACT_KINDS[fact].fields) as SetupOption[];
