// A Wokwi diagram.json as parts and the nets between them.
import { InputError } from '../common/input-error';

export interface WokwiPart {
  id: string;
  type: string;
  attrs: Record<string, unknown>;
}

/** Whether a board's pin is one that a program can use. */
export const isSignal = (name: string) => /^(?:A?\d+|PB\d)$/.test(name);
export const isSupply = (name: string) => /^(?:5V|3\.3V|VIN|VCC)$/.test(name);

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;
export const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const textOf = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : '';

export function parseDiagram(
  text: string,
  file: string,
): { parts: WokwiPart[]; connections: [string, string][] } {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    throw new InputError('The diagram is not valid JSON. Correct it, or save it again from Wokwi.', {
      file,
      line,
    });
  }
  const diagram = isRecord(json) ? json : {};
  return {
    parts: listIn(diagram.parts)
      .filter(isRecord)
      .flatMap(({ id, type, attrs }) =>
        typeof id === 'string' && typeof type === 'string'
          ? [{ id, type, attrs: isRecord(attrs) ? attrs : {} }]
          : [],
      ),
    connections: listIn(diagram.connections)
      .map(listIn)
      .flatMap(([from, to]): [string, string][] =>
        typeof from === 'string' && typeof to === 'string' ? [[from, to]] : [],
      ),
  };
}

/** Which points of the diagram are joined by wires and breadboard strips. */
export class Nets {
  private readonly neighbours = new Map<string, string[]>();
  private readonly resistors: string[];

  constructor(parts: WokwiPart[], connections: [string, string][]) {
    this.resistors = parts.filter(({ type }) => type === 'wokwi-resistor').map(({ id }) => id);
    // What follows the dot only tells apart the holes of one strip (12t.a, bn.7) or the copies of one pin (GND.2, 1.l).
    const pointOf = (end: string) => end.replace(/(:[^:]*)\.([a-jlr]|\d+)$/, '$1');
    for (const ends of connections) {
      const [from, to] = ends.map(pointOf);
      this.link(from, to);
      this.link(to, from);
    }
  }

  /** The pins of a part that are wired straight to a point. */
  wiredPinsOf(part: string, point: string): string[] {
    return pinsAmong(this.netOf([point]), part);
  }

  /** The pins of a part that a point reaches through one resistor. */
  pinsPastResistor(part: string, point: string): string[] {
    const net = this.netOf([point]);
    const farLegs = this.resistors
      .map((id) => [`${id}:1`, `${id}:2`])
      .filter((segments) => segments.some((segment) => net.has(segment)))
      .flat()
      .filter((segment) => !net.has(segment));
    return pinsAmong(this.netOf(farLegs), part);
  }

  /** The pins of a part that a point reaches: directly, or failing that through one resistor. */
  pinsOf(part: string, point: string): string[] {
    const direct = this.wiredPinsOf(part, point);
    return direct.length ? direct : this.pinsPastResistor(part, point);
  }

  private link(from: string, to: string): void {
    const known = this.neighbours.get(from);
    if (known) known.push(to);
    else this.neighbours.set(from, [to]);
  }

  private netOf(points: string[]): Set<string> {
    const net = new Set(points);
    for (const point of net) for (const next of this.neighbours.get(point) ?? []) net.add(next);
    return net;
  }
}

const pinsAmong = (net: Set<string>, part: string) =>
  [...net].filter((point) => point.startsWith(`${part}:`)).map((point) => point.slice(part.length + 1));
