// What can stand between a processor and the module. The boards' maps are from Bill Perry's hd44780 library,
// Adafruit's libraries and Francisco Malpartida's New LiquidCrystal.
import { range } from '../../common/range';
import { hex } from '../../common/format';
import { InputError, misspelt, suggest } from '../../common/input-error';
import { Aip31068, INNER_BUS, isControlByte } from './aip31068';
import { Mcp230xx, REGISTERS_PER_PORT } from './mcp230xx';
import { pcf8574 } from './pcf8574';
import type { ChipSetting, I2cChip, PortLoad } from './ports';

export type AdapterName = 'pcf8574' | 'mcp23008' | 'mcp23017' | '74hc595' | 'aip31068';

export interface Adapter {
  name: AdapterName;
  ports: readonly string[];
  /** How the module hangs on the ports of well-known boards, the commonest first. */
  boards: Record<string, string>;
  /** The ports are inside the controller, so there is no map to find or to name. */
  builtIn?: boolean;
  /** Absent for the shift register. */
  i2c?: {
    usualAddress: number;
    addresses: readonly number[];
    /** Whether a message to it can begin with this byte. Absent where any can. */
    opensWith?(byte: number): boolean;
    chip(load: PortLoad, setting: ChipSetting): I2cChip;
  };
}

const eightFrom = (first: number) => range(8, first);
const eightPorts = (prefix: string) => eightFrom(0).map((port) => `${prefix}${port}`);
const COMMON_BACKPACK = 'rs=P0,rw=P1,e=P2,d4=P4,d5=P5,d6=P6,d7=P7';

/** The most particular first: any traffic at all could be meant for a PCF8574. */
export const ADAPTERS: readonly Adapter[] = [
  {
    name: 'aip31068',
    ports: INNER_BUS,
    boards: { grove: 'rs=RS,e=E,d0=DB0,d1=DB1,d2=DB2,d3=DB3,d4=DB4,d5=DB5,d6=DB6,d7=DB7' },
    builtIn: true,
    i2c: {
      usualAddress: 0x3e,
      addresses: [0x3e],
      opensWith: isControlByte,
      chip: (load, setting) => new Aip31068(load, setting),
    },
  },
  {
    name: 'mcp23008',
    ports: eightPorts('GP'),
    boards: {
      'adafruit-i2c': 'rs=GP1,e=GP2,d4=GP3,d5=GP4,d6=GP5,d7=GP6,backlight=GP7',
      widehk: 'rs=GP4,rw=GP5,e=GP7,d4=GP0,d5=GP1,d6=GP2,d7=GP3,backlight=GP6',
      lcdplug: 'rs=GP4,e=GP6,d4=GP0,d5=GP1,d6=GP2,d7=GP3,backlight=GP7',
    },
    i2c: {
      usualAddress: 0x20,
      addresses: eightFrom(0x20),
      opensWith: (byte) => byte < REGISTERS_PER_PORT,
      chip: (load, setting) => new Mcp230xx(1, load, setting),
    },
  },
  {
    name: 'mcp23017',
    ports: [...eightPorts('GPA'), ...eightPorts('GPB')],
    boards: { 'adafruit-shield': 'rs=GPB7,rw=GPB6,e=GPB5,d4=GPB4,d5=GPB3,d6=GPB2,d7=GPB1,backlight=!GPA6' },
    i2c: {
      usualAddress: 0x20,
      addresses: eightFrom(0x20),
      opensWith: (byte) => byte < 0x10 + REGISTERS_PER_PORT,
      chip: (load, setting) => new Mcp230xx(2, load, setting),
    },
  },
  {
    name: 'pcf8574',
    ports: eightPorts('P'),
    boards: {
      ywrobot: `${COMMON_BACKPACK},backlight=P3`,
      lcm1602: `${COMMON_BACKPACK},backlight=!P3`,
      mjkdz: 'rs=P6,rw=P5,e=P4,d4=P0,d5=P1,d6=P2,d7=P3,backlight=!P7',
      electrofun: 'rs=P4,rw=P5,e=P6,d4=P0,d5=P1,d6=P2,d7=P3',
    },
    // The second eight are the PCF8574A's.
    i2c: { usualAddress: 0x27, addresses: [...eightFrom(0x20), ...eightFrom(0x38)], chip: pcf8574 },
  },
  {
    name: '74hc595',
    ports: eightPorts('Q'),
    boards: {
      'adafruit-spi': 'rs=Q1,e=Q2,d4=Q6,d5=Q5,d6=Q4,d7=Q3,backlight=Q7',
      sr3w: 'rs=Q6,rw=Q5,e=Q4,d4=Q0,d5=Q1,d6=Q2,d7=Q3',
    },
  },
];

export function findAdapter(name: string): Adapter {
  const word = name.trim().toLowerCase();
  const adapter = ADAPTERS.find((each) => each.name === word);
  if (adapter) return adapter;
  const names = ADAPTERS.map((each) => each.name);
  throw misspelt(
    suggest(word, names),
    (hint) => `There is no adapter '${name}'.${hint} The option 'adapter' takes ${names.join(', ')}.`,
  );
}

export const isAdapterAddress = (address: number) =>
  ADAPTERS.some(({ i2c }) => i2c?.addresses.includes(address));

/** The backpack's address that another is a common slip for. */
export function meantAddress(written: number): { address: number; because: string } | undefined {
  const asHex = parseInt(String(written), 16);
  const slips = [
    {
      address: asHex,
      because: `${hex(written)} is ${written} in decimal: write ${hex(asHex)}, with its 0x.`,
    },
    {
      address: written >> 1,
      because: `${hex(written)} is ${hex(written >> 1)} with the read/write bit, where 7 bits are wanted.`,
    },
    {
      address: 2 * written + 1,
      because: `${hex(written)} is what the bus hears when ${hex(2 * written + 1)} is sent without a shift to the left.`,
    },
  ];
  // The usual two first, since neighbours of theirs can fit another slip.
  return (
    slips.find(({ address }) => address === 0x27 || address === 0x3f) ??
    slips.find(({ address }) => isAdapterAddress(address))
  );
}

/** A port goes by its name or its number. */
export function findPort({ name: adapter, ports }: Adapter, name: string): number {
  const port = /^\d+$/.test(name) ? Number(name) : ports.indexOf(name.toUpperCase());
  if (port >= 0 && port < ports.length) return port;
  throw new InputError(
    `'${name}' is not a port of the backpack. On the ${adapter}, the pins are ${ports[0]} to ${ports[ports.length - 1]}.`,
  );
}
