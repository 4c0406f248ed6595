import { Checks } from '../../checks/checks';
import { findPort } from '../../display/backpack';
import { DEFAULT_MODULE, findModule, TWO_CONTROLLER_MODULE } from '../../display/catalogue';
import { Display } from '../../display/display';
import { InputError } from '../../display/input-error';
import { E2 } from '../../display/pins';
import { BACKPACKS, parsePinNames, resolveWires, wiredPins } from '../../display/wiring';
import type { Hookup } from '../../firmware/board';
import { readFirmware } from '../../firmware/formats/read';
import type { FirmwareImage } from '../../firmware/image';
import { findPin } from '../../firmware/machine/pins';
import { findProcessor, guessProcessor, type Processor } from '../../firmware/machine/processors';
import { type Files, MIB, readText, readWhole } from '../files';
import { moduleFor, type RunOptions } from '../options';
import type { Output } from '../output';
import { Session } from '../session';
import { FirmwareSource } from './firmware-source';
import { filesIn, locateSources } from './sources';

export const MAX_FIRMWARE_BYTES = 64 * MIB;
/** The start-up delay that an Arduino's fuses ask for. */
const HEAD_START_NS = 65e6;

const NO_LINES: Record<NonNullable<FirmwareImage['noLines']>, string> = {
  hex: 'A HEX file has no line information. For lines, run the .elf beside it, built with -gdwarf-4.',
  stabs:
    'This file has stabs, which is what a plain -g gives with this compiler. For lines, build and link with -gdwarf-4.',
  none: 'This file has no line information. For lines, build and link with -gdwarf-4 (in PlatformIO: build_flags = -gdwarf-4, or build_type = debug).',
  unsupported: 'The debug information of this file cannot be read. For lines, build and link with -gdwarf-4.',
};

export async function openFirmware(given: RunOptions, files: Files, output: Output): Promise<Session> {
  const options = { ...given, untilNs: given.untilNs ?? given.firmwareUntilNs };
  const image = readFirmware(await readWhole(files, options.program, MAX_FIRMWARE_BYTES), options.program);
  const processor = processorOf(image, options);
  const clockHz = options.clockHz ?? processor.defaultClockHz;
  const hookup = hookupOf(options, processor);
  const localPaths = await locateSources(
    image.debug ? filesIn(image.debug) : [],
    options.program,
    options.sources ?? [],
    files,
  );

  const display = new Display(
    moduleFor(options, findModule(wiredPins(hookup.wires) & E2 ? TWO_CONTROLLER_MODULE : DEFAULT_MODULE)),
    -(options.headStartNs ?? HEAD_START_NS),
  );
  const checks = new Checks(display, options.ignore);
  const source = new FirmwareSource({
    processor,
    image,
    clockHz,
    hookup,
    display,
    findings: checks.findings,
    output,
    untilNs: options.untilNs,
    localPaths,
  });
  for (const path of source.lines.ownFiles)
    checks.findings.readSilencers(path, await readText(files, path).catch(() => ''));
  if (image.noLines) output.note(`${NO_LINES[image.noLines]} Steps go from one transfer to the next.`);
  const facts = {
    mcu: processor.name,
    sourceFiles: source.lines.ownFiles,
    launchOptions: { module: display.module.name },
  };
  return new Session({ ...options, display, checks, source, output, facts });
}

function processorOf({ mcu, flash }: FirmwareImage, options: RunOptions): Processor {
  const name = options.mcu ?? mcu;
  const processor = name === undefined ? guessProcessor(flash) : findProcessor(name);
  if (!processor)
    throw new InputError(
      'The file does not say which processor it is for. Name one with the option mcu, such as atmega328p.',
      { file: options.program },
    );
  return processor;
}

function hookupOf({ pins, i2c }: RunOptions, processor: Processor): Hookup {
  if (i2c !== undefined)
    return { i2c, wires: resolveWires(pins ?? parsePinNames(BACKPACKS.ywrobot), findPort) };
  return {
    wires: resolveWires(pins ?? parsePinNames('rs=12,e=11,d4=5,d5=4,d6=3,d7=2'), (name) =>
      findPin(processor, name),
    ),
  };
}
