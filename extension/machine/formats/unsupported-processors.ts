// Processors that are not simulated, and how their files give them away.
import { InputError } from '../../common/input-error';

export const CAPTURE_INSTEAD = "Record the display's pins with a logic analyser, and open the capture.";

export const refusal = (processor: string, file: string, subject = 'This firmware is for') =>
  new InputError(`${subject} ${processor}, and only AVR and STM32 firmware can be run. ${CAPTURE_INSTEAD}`, {
    file,
  });

const [ESP, PICO, PIC, I8051] = ['an ESP32 or ESP8266', 'an RP2040 or RP2350', 'a PIC', 'an 8051'];
const ELF_MACHINES = new Map([
  [3, 'x86'],
  [8, 'MIPS (PIC32)'],
  [40, 'ARM'],
  [62, 'x86-64'],
  [94, 'Xtensa (ESP32 or ESP8266)'],
  [105, 'MSP430'],
  [118, PIC],
  [165, I8051],
  [183, '64-bit ARM'],
  [186, 'an STM8'],
  [204, PIC],
  [243, 'RISC-V (such as an ESP32-C3)'],
]);
const NAMES: [RegExp, string][] = [
  [/^esp/i, ESP],
  [/^(?:rp2|pico)/i, PICO],
  [/^(?:ds)?pic|^1[0268]l?f\d/i, PIC],
  [/^(?:at|stc|p)?8[09][cs]?\d/i, I8051],
];

export const unsupportedOfMachine = (machine: number) =>
  ELF_MACHINES.get(machine) ?? `another processor (ELF machine ${machine})`;

export const unsupportedNamed = (mcu = '') => NAMES.find(([pattern]) => pattern.test(mcu))?.[1];

/** By an address that a file has data for: a Pico's flash, or the configuration of a PIC18. */
export const unsupportedAt = (address: number) =>
  address >>> 24 === 0x10 ? PICO : address >>> 16 === 0x30 ? PIC : undefined;

/** By the entry point of an ARM file, where that is outside an STM32's flash. */
export const unsupportedEnteredAt = (address: number) =>
  address >>> 24 === 0x08
    ? undefined
    : (unsupportedAt(address) ?? 'an ARM chip other than an STM32, or for its RAM');

/** By the first bytes of a UF2 file, or of an image for an ESP's boot loader. */
export function unsupportedOfImage(start: Uint8Array): string | undefined {
  if (new TextDecoder().decode(start.subarray(0, 4)) === 'UF2\n')
    return `${PICO}, or another board that takes UF2 files`;
  return start[0] === 0xe9 && start[1] <= 16 && start[2] <= 5 && start[7] === 0x40 ? ESP : undefined;
}

/** By a program at address 0 that is no AVR's. A PIC's words have 14 bits, and an 8051 begins with LJMP. */
export function unsupportedOfCode(flash: Uint8Array): string | undefined {
  const isPicWord = (byte: number, at: number) =>
    at % 2 === 0 || byte < 0x40 || (byte === 0xff && flash[at - 1] === 0xff);
  if (flash.length > 64 && flash.every(isPicWord)) return PIC;
  return flash[0] === 0x02 && flash[1] * 256 + flash[2] < flash.length ? I8051 : undefined;
}
