// The processors that are not simulated, and the signs by which their files are known.
import type { ProcessorClue } from '../machine/formats/architecture';

export const CAPTURE_INSTEAD = "Record the display's pins with a logic analyser, and open the capture.";

const [ESP, PICO, PIC, I8051] = ['an ESP32 or ESP8266', 'an RP2040 or RP2350', 'a PIC', 'an 8051'];
const ARM = 40;
const ELF_MACHINES = new Map([
  [3, 'x86'],
  [8, 'MIPS (PIC32)'],
  [ARM, 'ARM'],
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

export function unsupportedProcessor({
  elfMachine,
  entry,
  address,
  fileStart,
  flash,
  mcu = '',
}: ProcessorClue): string | undefined {
  if (entry !== undefined) return elfMachine === ARM ? byArmEntry(entry) : undefined;
  if (elfMachine !== undefined)
    return ELF_MACHINES.get(elfMachine) ?? `another processor (ELF machine ${elfMachine})`;
  if (address !== undefined) return byAddress(address);
  if (fileStart) return byFileStart(fileStart);
  return flash ? byCode(flash) : NAMES.find(([pattern]) => pattern.test(mcu))?.[1];
}

/** A Pico's flash is at 0x10000000, and a PIC18's configuration at 0x300000. */
const byAddress = (address: number) =>
  address >>> 24 === 0x10 ? PICO : address >>> 16 === 0x30 ? PIC : undefined;

/** An STM32's flash is at 0x08000000. */
const byArmEntry = (address: number) =>
  address >>> 24 === 0x08
    ? undefined
    : (byAddress(address) ?? 'an ARM chip other than an STM32, or for its RAM');

/** A UF2 file and an image for an ESP's boot loader each have a header of their own. */
function byFileStart(start: Uint8Array): string | undefined {
  if (new TextDecoder().decode(start.subarray(0, 4)) === 'UF2\n')
    return `${PICO}, or another board that takes UF2 files`;
  return start[0] === 0xe9 && start[1] <= 16 && start[2] <= 5 && start[7] === 0x40 ? ESP : undefined;
}

/** A PIC's words have 14 bits, and an 8051's program begins with LJMP. */
function byCode(flash: Uint8Array): string | undefined {
  const isPicWord = (byte: number, at: number) =>
    at % 2 === 0 || byte < 0x40 || (byte === 0xff && flash[at - 1] === 0xff);
  if (flash.length > 64 && flash.every(isPicWord)) return PIC;
  return flash[0] === 0x02 && flash[1] * 256 + flash[2] < flash.length ? I8051 : undefined;
}
