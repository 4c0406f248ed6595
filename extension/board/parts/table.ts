import { analog } from './analog';
import { at24c32 } from './at24c32';
import { bmp180 } from './bmp180';
import { bme280, bmp280 } from './bmx280';
import { button } from './button';
import { dht11, dht22 } from './dht';
import { ds1307 } from './ds1307';
import { ds18b20 } from './ds18b20';
import { ds3231 } from './ds3231';
import { encoder } from './encoder';
import { hcSr04 } from './hc-sr04';
import { keypad } from './keypad';
import type { PartType, Recogniser } from './part';
import { recogniseShield, recogniseThermistors } from '../../setup/parts/analog-inputs';
import { recogniseButtons, recogniseEncoder } from '../../setup/parts/hand-inputs';
import { recogniseI2cChips } from '../../setup/parts/i2c-chips';
import { recogniseMatrix } from '../../setup/parts/matrix';
import { recogniseRanger } from '../../setup/parts/ranger';
import { recogniseSingleWire } from '../../setup/parts/single-wire';
import { registers } from './registers';
import { shield } from './shield';

export const PART_TYPES: ReadonlyMap<string, PartType> = new Map(
  Object.entries({
    button,
    analog,
    shield,
    keypad,
    encoder,
    ds1307,
    ds3231,
    dht11,
    dht22,
    ds18b20,
    bmp180,
    bmp280,
    bme280,
    'hc-sr04': hcSr04,
    at24c32,
    registers,
  }),
);

/** An earlier one has the first claim on a line. */
export const RECOGNISERS: readonly Recogniser[] = [
  recogniseI2cChips,
  recogniseRanger,
  recogniseSingleWire,
  recogniseEncoder,
  recogniseMatrix,
  recogniseButtons,
  recogniseThermistors,
  recogniseShield,
];
