// Chooses the board that a sketch is built for.
import { type Files, readText } from '../common/files';
import { joinPath } from '../common/paths';
import { attinyBoards } from './attiny-cores';
import { BOARDS, type ChipSettings, mcuNamed } from './boards';
import type { CompilerMessage } from './build-error';
import { findDiagram } from './diagram';
import { readSketchYaml } from './sketch-yaml';

export interface BoardChoice {
  /** A fully qualified board name, or a PlatformIO environment. */
  board: string;
  /** The boards to try in turn when the toolchain lacks this one. */
  alternatives?: BoardChoice[];
  /** Ends the sentence "Built with … for ". */
  described: string;
}

export interface NamedBoard {
  fqbn: string;
  /** The file or option that names the board. */
  by: string;
  /** The same board in other packages, for a user who lacks this one's. */
  alternatives?: string[];
}

const LAST_UNO_PIN = 21;
const LAST_MEGA_PIN = 69;
const MEGA_NAMES =
  /^['‘](Serial[1-3]|A(?:[89]|1[0-5])|(?:PORT|DDR|PIN)[AE-HJ-L]|(?:TCCR|OCR|TCNT|TIMSK|ICR)[3-5][A-C]?|U(?:DR|BRR|CSR)[1-3][A-CHL]?)['’] (?:was not |un)declared/;
const ASKS_FOR_MEGA = /^#error .*(?:\bMega\b|2560)/i;
const TOO_BIG = /overflowed|not within region|too big|Not enough memory/;

export const isAvrBoard = (fqbn: string) => fqbn.split(':')[1] === 'avr';

export async function namedBoard(
  folder: string,
  given: ChipSettings,
  files: Files,
): Promise<NamedBoard | undefined> {
  const read = (name: string) => readText(files, joinPath(folder, name)).catch(() => '');
  const withChip = (chip: ChipSettings) => {
    const boards = BOARDS.filter((board) => board.mcu === mcuNamed(chip.mcu));
    const usual = boards.find((board) => board.clockHz === chip.clockHz) ?? boards.at(0);
    return usual ? [usual.fqbn] : attinyBoards(chip);
  };
  const { usual, all } = await readSketchYaml(folder, files);
  const settings = await read('.vscode/arduino.json');
  const [board, menus] = ['board', 'configuration'].map(
    (key) => new RegExp(`"${key}"\\s*:\\s*"([^"]+)"`).exec(settings)?.[1],
  );
  // A damaged diagram, or its faulty wiring, is reported when the build is opened.
  const diagram = await findDiagram({ program: joinPath(folder, 'sketch') }, files, true).catch(
    () => undefined,
  );
  const drawn = { mcu: diagram?.mcu, clockHz: diagram?.clockHz ?? given.clockHz ?? diagram?.frequencyHz };
  const candidates: [(string | undefined)[], string][] = [
    [withChip(given), 'the option mcu'],
    [[all.find(isAvrBoard) ?? usual ?? all.at(0)], 'sketch.yaml'],
    [[board && [board, menus].filter(Boolean).join(':')], 'arduino.json'],
    [withChip(drawn), 'diagram.json'],
  ];
  const isFqbn = (text?: string): text is string => /^\w[\w.-]*(?::[\w.=,-]+){2,3}$/.test(text ?? '');
  for (const [names, by] of candidates) {
    const [fqbn, ...alternatives] = names.filter(isFqbn);
    if (fqbn) return { fqbn, by, alternatives };
  }
  return diagram?.otherBoard && { fqbn: diagram.otherBoard.type, by: 'diagram.json' };
}

/** "uses pin 22": a pin that an Uno lacks is no error to the compiler. */
export function megaInCode(texts: Iterable<string>): string | undefined {
  const code = [...texts].join('\n');
  const constants = new Map(
    Array.from(
      code.matchAll(/(?:#define[ \t]+(\w+)[ \t]+\(?|\b([A-Za-z_]\w*)\s*=\s*)(\d+)\b/g),
      ([, macro, variable, value]) => [macro || variable, value],
    ),
  );
  const lists = [
    /\b(?:Adafruit_)?LiquidCrystal(?:\s+\w+)?\s*\(((?:[^(),]+,){5}[^()]+)\)/g,
    /\bhd44780_pinIO\s+\w+\s*\(([^()]+)\)/g,
    /\b(?:pinMode|digitalWrite|digitalRead)\s*\(([^(),]+)/g,
    /pins?\s*\[\w*\]\s*=\s*\{([^{}]+)\}/gi,
  ].flatMap((pattern) => Array.from(code.matchAll(pattern), ([, list]) => list));
  const pin = lists
    .flatMap((list) => list.split(','))
    .map((word) => Number(constants.get(word.trim()) ?? word))
    .find((number) => number > LAST_UNO_PIN && number <= LAST_MEGA_PIN);
  return pin === undefined ? undefined : `uses pin ${pin}`;
}

/** "uses Serial1", from the errors of a build for the Uno. */
export function megaInErrors(errors: CompilerMessage[]): string | undefined {
  const name = errors.flatMap(({ message }) => MEGA_NAMES.exec(message)?.[1] ?? []).at(0);
  if (name) return `uses ${name}`;
  if (errors.some(({ message }) => ASKS_FOR_MEGA.test(message))) return 'asks for one in an #error';
  return errors.some(({ place, message }) => !place && TOO_BIG.test(message))
    ? 'is too big for an Uno'
    : undefined;
}

export function choiceOf({ fqbn, by, alternatives = [] }: NamedBoard): BoardChoice {
  return {
    board: fqbn,
    described: `${fqbn}, from ${by}`,
    alternatives: alternatives.map((other) => choiceOf({ fqbn: other, by })),
  };
}

/** The board of a program that names none that is simulated. `meantFor` is the one that it does name. */
export function fallbackBoard(needsMega: string | undefined, meantFor?: NamedBoard): BoardChoice {
  const name = needsMega ? `an Arduino Mega, as it ${needsMega}` : 'an Arduino Uno';
  const why = meantFor
    ? `. That is another board than the ${meantFor.fqbn} of ${meantFor.by}, which is not simulated, so speed and the size of an int differ`
    : needsMega
      ? ''
      : ', as no board is named';
  return { board: needsMega ? 'arduino:avr:mega:cpu=atmega2560' : 'arduino:avr:uno', described: name + why };
}
