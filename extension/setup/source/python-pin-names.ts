// The names that Python gives to pins.
import type { PinName } from '../../common/evidence';

/** `name = ` or `"name": `, then perhaps calls that wrap the pin, as in `Debouncer(`, then the pin's own object. */
const PIN_OBJECT =
  /(?:(?:^[ \t]*|\.)(\w+)[ \t]*=[ \t]*|["'](\w+)["'][ \t]*:[ \t]*)?(?:\b[\w.]{1,60}\(){0,2}?(?:\b\w{1,60}\.)?\b(Pin|DigitalInOut|ADC|AnalogIn)\([ \t]*(?:id=)?(?:board\.)?(\w+)[ \t]*[,)]/gm;
const ADC_CHANNELS = 4;
const RP2040_FIRST_ADC_PIN = 26;

/** A constant that holds the pin's number names it. Otherwise the variable that holds its object does. */
export function pinNamesOf(code: string, constants: ReadonlyMap<string, string>): PinName[] {
  return [...code.matchAll(PIN_OBJECT)].flatMap((match) => {
    const [, , , type, argument] = match;
    const name = constants.has(argument) ? argument : (match.at(1) ?? match.at(2));
    if (name === undefined) return [];
    const pin = constants.get(argument) ?? argument;
    const analog = type === 'ADC' || type === 'AnalogIn';
    // A small number is a pin on an ESP32, but a channel on an RP2040 or an ESP8266.
    const channel = type === 'ADC' && Number(pin) < ADC_CHANNELS ? Number(pin) : undefined;
    const pins = channel === undefined ? [pin] : [pin, String(RP2040_FIRST_ADC_PIN + channel), `A${channel}`];
    return pins.map((each) => ({ name, pin: each, analog }));
  });
}
