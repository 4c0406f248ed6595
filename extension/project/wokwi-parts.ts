// The parts of a Wokwi diagram, as the `parts` option writes them. One that is not wired up is left out.
import { clockStart, lightVolts, potentiometerVolts, readings, thermistorVolts } from './wokwi-attrs';
import { isSignal, isSupply, listIn, type WokwiPart, textOf } from './wokwi-nets';

/** The board's pins that a point of the diagram, such as `dht1:SDA`, is joined to. */
export interface BoardPins {
  wired(point: string): string[];
  pastResistor(point: string): string[];
}

/** A part's type, its options that are pins, and its other options. */
type Found = [type: string, pins: Record<string, (string | undefined)[]>, rest?: string];
type Reader = (pin: (label: string) => string | undefined, part: WokwiPart, board: BoardPins) => Found[];

const analog =
  (label: string, start?: (part: WokwiPart) => string): Reader =>
  (pin, part) => [['analog', { pin: [/^(?:A\d+|PB[2-5])$/.exec(pin(label) ?? '')?.[0]] }, start?.(part)]];

const pushButton: Reader = (pin, { id }, board) => {
  const sides = ['1', '2'].filter(pin);
  // A button between two pins is a key of a matrix.
  if (sides.length !== 1) return [];
  const resistor = board.pastResistor(`${id}:${sides[0]}`);
  const rests = resistor.some(isSupply) ? 'rests=high' : resistor.includes('GND') ? 'rests=low' : '';
  return [['button', { pin: [pin(sides[0])] }, rests]];
};

const keypad: Reader = (pin, { attrs }) => {
  const rows = ['R1', 'R2', 'R3', 'R4'].map(pin);
  const columns = ['C1', 'C2', 'C3', ...(textOf(attrs.columns) !== '3' && pin('C4') ? ['C4'] : [])].map(pin);
  // Wokwi lists sixteen keys, also for three columns.
  const keys = listIn(attrs.keys).filter((key) => typeof key === 'string' && /^[^\s=,"]$/.test(key));
  const labels =
    keys.length === 16 ? rows.map((_, row) => keys.slice(row * 4, row * 4 + columns.length).join('')) : [];
  return [['keypad', { rows, columns }, labels.length ? `keys=${labels.join(' ')}` : '']];
};

const READERS = new Map(
  Object.entries<Reader>({
    pushbutton: pushButton,
    'pushbutton-6mm': pushButton,
    'pir-motion-sensor': (pin) => [['button', { pin: [pin('OUT')] }, 'rests=low']],
    potentiometer: analog('SIG', potentiometerVolts),
    'slide-potentiometer': analog('SIG', potentiometerVolts),
    'ntc-temperature-sensor': analog('OUT', thermistorVolts),
    'photoresistor-sensor': analog('AO', lightVolts),
    'gas-sensor': analog('AO'),
    'analog-joystick': (pin, ...rest) => [
      ...['VERT', 'HORZ'].flatMap((axis) => analog(axis)(pin, ...rest)),
      ['button', { pin: [pin('SEL')] }],
    ],
    'membrane-keypad': keypad,
    'ky-040': (pin) => [
      ['encoder', { a: [pin('CLK')], b: [pin('DT')], ...(pin('SW') ? { switch: [pin('SW')] } : {}) }],
    ],
    ds1307: (pin, part) => (pin('SDA') && pin('SCL') ? [['ds1307', {}, clockStart(part)]] : []),
    dht22: (pin, part) => [
      ['dht22', { data: [pin('SDA')] }, readings(part, { temperature: [-40, 80], humidity: [0, 100] })],
    ],
    ds18b20: (pin, part) => [['ds18b20', { data: [pin('DQ')] }, readings(part, { temperature: [-55, 125] })]],
    'hc-sr04': (pin, part) => [
      ['hc-sr04', { trigger: [pin('TRIG')], echo: [pin('ECHO')] }, readings(part, { distance: [2, 400] })],
    ],
  }),
);

/** `unusable` are the pins that the display has, and those that are only analogue inputs. */
export function partTexts(
  parts: readonly WokwiPart[],
  board: BoardPins,
  unusable: { display: string[]; analogOnly: string[] },
): string[] {
  const taken = new Set<string | undefined>([undefined, ...unusable.display]);
  const found = parts.flatMap((part) => {
    const pin = (label: string) => board.wired(`${part.id}:${label}`).find(isSignal);
    return READERS.get(part.type.replace(/^(?:wokwi|board)-/, ''))?.(pin, part, board) ?? [];
  });
  const texts = found.flatMap(([type, options, rest]) => {
    const pins = Object.values(options).flat();
    if (pins.some((pin, at) => taken.has(pin) || pins.indexOf(pin) < at)) return [];
    if (type !== 'analog' && unusable.analogOnly.some((pin) => pins.includes(pin))) return [];
    for (const pin of pins) taken.add(pin);
    const wires = Object.entries(options).map(([option, names]) => `${option}=${names.join(',')}`);
    return [type, ...wires, rest].filter(Boolean).join(' ');
  });
  return [...new Set(texts)];
}
