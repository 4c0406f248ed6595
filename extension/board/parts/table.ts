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
import { hx711 } from './hx711';
import { keypad } from './keypad';
import type { PartType } from './part';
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
    hx711,
    at24c32,
    registers,
  }),
);
