// The wirings that a source spells out, in a constructor or in macros.
import type { Evidence, SourceCall } from '../../common/evidence';
import type { PinNames, PinRole, Wiring } from '../../board/wiring';
import { DISPLAY_CLASS, isBackpackAddress } from './library-objects';

const NIBBLE: PinRole[] = ['d4', 'd5', 'd6', 'd7'];
const BYTE: PinRole[] = ['d0', 'd1', 'd2', 'd3', ...NIBBLE];
/** LiquidCrystal's constructors, which differ in their number of arguments. */
const CONSTRUCTORS: PinRole[][] = [NIBBLE, BYTE].flatMap((data): PinRole[][] => [
  ['rs', 'e', ...data],
  ['rs', 'rw', 'e', ...data],
]);
const ARDUINO_PIN = /^A?\d{1,2}$/;
const SPELLINGS: Partial<Record<PinRole, string>> = { rs: 'RS', rw: 'RW', e: 'E|EN|ENABLE' };

export function sourceWirings(evidence: Evidence): Partial<Wiring>[] {
  const constructed = evidence.calls.flatMap(constructedWiring);
  return constructed.length ? constructed : macroWiring(evidence);
}

function constructedWiring({ callee, object, args }: SourceCall): Partial<Wiring>[] {
  if (!object || !DISPLAY_CLASS.test(callee)) return [];
  if (/i2c|pcf/i.test(callee)) return isBackpackAddress(Number(args[0])) ? [{ i2c: Number(args[0]) }] : [];
  const roles = CONSTRUCTORS.find(({ length }) => length === args.length);
  if (!roles || /sr|spi|595/i.test(callee) || !args.every((pin) => ARDUINO_PIN.test(pin))) return [];
  return [{ pins: Object.fromEntries(roles.map((role, at) => [role, args[at]])) }];
}

/** `LCD_RS_PIN` with `LCD_RS_PORT`, `LCD_CTRL_PORT` or `LCD_PORT`. Lines that it does not name are left out. */
function macroWiring({ constants, symbols }: Evidence): Partial<Wiring>[] {
  const macros = [...constants].filter(([name]) => /lcd/i.test(name));
  const valueOf = (pattern: string) => {
    const whole = new RegExp(`^_*[A-Z]?LCD_(?:${pattern})(?:_ID|_NUM)?$`, 'i');
    const values = new Set(macros.filter(([name]) => whole.test(name)).map(([, value]) => String(value)));
    return values.size === 1 ? [...values][0] : undefined;
  };
  const isSketch = symbols.includes('digitalWrite');
  // Some drivers count the four lines of a 4-bit bus from 0.
  const firstLine = valueOf('(?:PINS?_)?(?:DB?|DATA)7(?:_PIN|_BIT)?') === undefined ? 4 : 0;
  const pins: PinNames = {};
  for (const role of ['rs', 'rw', 'e', ...NIBBLE] as const) {
    const line = `(?:${SPELLINGS[role] ?? `(?:DB?|DATA)${Number(role[1]) - firstLine}`})`;
    const pin = valueOf(`(?:PINS?_)?${line}(?:_PIN|_BIT)?`) ?? '';
    const group = role in SPELLINGS ? '(?:CTRL|CONTROL)' : 'DATA';
    const port = /PORT_?([A-L])(?![A-Z])/.exec(
      valueOf(`${line}_PORT`) ?? valueOf(`${group}_PORT`) ?? valueOf('PORT') ?? '',
    );
    const bit = /(?:^|[A-Z_])([0-7])(?:_ID)?$/.exec(pin);
    if (port && bit) pins[role] = `P${port[1]}${bit[1]}`;
    else if (/^P[A-L][0-7]$/.test(pin) || (isSketch && !port && ARDUINO_PIN.test(pin))) pins[role] = pin;
  }
  const names = Object.values(pins);
  return pins.rs && pins.e && new Set(names).size === names.length ? [{ pins }] : [];
}
