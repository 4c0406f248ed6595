// Explains a compiler error about a missing header or name.
import type { Remedy } from '../protocol-doctor';
import { sentenceOf } from './remedies';

export interface Library {
  /** The library's name in Arduino's Library Manager. */
  arduino: string;
  /** The library's name in PlatformIO's registry. */
  platformio: string;
}

const LIBRARIES: [header: RegExp, arduino: string, platformio: string][] = [
  [/^LiquidCrystal\.h/, 'LiquidCrystal', 'arduino-libraries/LiquidCrystal'],
  [/^LiquidCrystal_I2C\.h/, 'LiquidCrystal I2C', 'marcoschwartz/LiquidCrystal_I2C'],
  [/^LiquidCrystal_PCF8574\.h/, 'LiquidCrystal_PCF8574', 'mathertel/LiquidCrystal_PCF8574'],
  [/^hd44780(?:\.h|ioClass\/)/, 'hd44780', 'duinowitchery/hd44780'],
  [/^Adafruit_LiquidCrystal\.h/, 'Adafruit LiquidCrystal', 'adafruit/Adafruit LiquidCrystal'],
  [/^rgb_lcd\.h/, 'Grove - LCD RGB Backlight', 'seeed-studio/Grove - LCD RGB Backlight'],
  [/^Keypad\.h/, 'Keypad', 'chris--a/Keypad'],
  [/^Encoder\.h/, 'Encoder', 'paulstoffregen/Encoder'],
  [/^RTClib\.h/, 'RTClib', 'adafruit/RTClib'],
  [/^TimeLib\.h/, 'Time', 'paulstoffregen/Time'],
  [/^DHT(?:_U)?\.h/, 'DHT sensor library', 'adafruit/DHT sensor library'],
  [/^Adafruit_Sensor\.h/, 'Adafruit Unified Sensor', 'adafruit/Adafruit Unified Sensor'],
  [/^Adafruit_(?:I2C|SPI)Device\.h/, 'Adafruit BusIO', 'adafruit/Adafruit BusIO'],
  [/^Adafruit_BMP280\.h/, 'Adafruit BMP280 Library', 'adafruit/Adafruit BMP280 Library'],
  [/^Adafruit_BME280\.h/, 'Adafruit BME280 Library', 'adafruit/Adafruit BME280 Library'],
  [/^OneWire\.h/, 'OneWire', 'paulstoffregen/OneWire'],
  [/^DallasTemperature\.h/, 'DallasTemperature', 'milesburton/DallasTemperature'],
  [/^NewPing\.h/, 'NewPing', 'teckel12/NewPing'],
  [/^Servo\.h/, 'Servo', 'arduino-libraries/Servo'],
];

/** Windows and macOS let a program spell these in any case. */
const CORE_HEADERS = ['Arduino.h', 'Wire.h', 'SPI.h', 'EEPROM.h', 'Print.h', 'LiquidCrystal.h'];

const WIFI_HEADER =
  /^(?:ESP(?:8266|Async)\w+|WiFi(?!Esp)\w*|HTTPClient|WebServer|ESPmDNS|AsyncTCP|ArduinoOTA|esp_(?:wifi|now)|BlynkSimpleEsp\w+)\.h$/;
const ESP_HEADER =
  /^(?:esp_\w+|ESP32\w+|BluetoothSerial|BLEDevice|Preferences|SPIFFS|LittleFS|(?:freertos|driver|soc)\/.*)\.h$/;

const ESP_NAME =
  /['‘](?:TwoWire::begin\([^,)]+,|(?:ESP|IRAM_ATTR|ledc[A-Z]\w+|touchRead|dacWrite)['’])|HardwareSerial['’] has no member named ['‘]printf/;

/** Registers and constants that only the AVRs since 2016 have. */
const NEWER_AVR_NAME =
  /^['‘](?:\w+_gc|VPORT[A-F]|TC[ABD]\d|PORTMUX|CLKCTRL|SIGROW)['’] (?:was not |un)declared/;

export interface Installer {
  install(library: Library): Remedy;
  /** Tells the user how to look for the library that has a header. */
  search(header: string): string;
}

export function libraryOf(header: string): Library | undefined {
  const [, arduino, platformio] = LIBRARIES.find(([pattern]) => pattern.test(header)) ?? [];
  return arduino && platformio ? { arduino, platformio } : undefined;
}

const missingHeader = (message: string) => /^(\S+): No such file or directory/.exec(message)?.[1];

/** Whether a build may have failed for lack of a library or a tool. A tool's failure leaves no compiler error. */
export const mayLackSomething = (errors: { message: string }[]) =>
  errors.length === 0 ||
  errors.some(({ message }) => {
    const header = missingHeader(message);
    return header !== undefined && !WIFI_HEADER.test(header) && !ESP_HEADER.test(header);
  });

/** Gives the compiler's message, or a better one that names the cure. */
export function explainError(message: string, installer: Installer): string {
  const header = missingHeader(message);
  if (header) return explainMissing(header, installer);
  // These stray bytes are the byte order mark of a file in UTF-16.
  if (/^stray ['‘]\\37[67]['’]/.test(message))
    return `${message}. This file seems to be in UTF-16, which the compiler cannot read. Save it as UTF-8.`;
  if (NEWER_AVR_NAME.test(message))
    return `${message}. The newer AVRs, as on a Nano Every, have this name, and they are not simulated. Put it inside #ifdef __AVR_XMEGA__.`;
  return ESP_NAME.test(message)
    ? `${message}. An AVR lacks this, and an ESP32 or ESP8266 is not simulated. Put it inside #ifndef __AVR__.`
    : message;
}

function explainMissing(header: string, installer: Installer): string {
  if (WIFI_HEADER.test(header))
    return `This program needs Wi-Fi (${header}), which is not simulated. Put the display's code in a sketch without it.`;
  if (ESP_HEADER.test(header))
    return `This program needs an ESP32 or ESP8266 (${header}), which is not simulated. Put the display's code in a sketch without it.`;
  const meant = CORE_HEADERS.find((name) => name !== header && name.toLowerCase() === header.toLowerCase());
  if (meant)
    return `${header} is missing. Write ${meant}: the case of a file's name counts on this computer.`;
  if (header === 'LCD.h')
    return `LCD.h is missing. It belongs to NewLiquidCrystal. Unpack that in your folder of libraries.`;
  const library = libraryOf(header);
  if (library) return `${header} is missing. ${sentenceOf(installer.install(library))}`;
  // The name goes into a command that the user may paste.
  return `${header} is missing. If it belongs to a library, ${installer.search(header.replace(/[^\w./-]/g, ''))}`;
}
