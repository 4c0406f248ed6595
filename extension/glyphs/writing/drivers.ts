// The libraries for which upload lines can be written. Each call is as that library's own source declares it.
import type { Language } from '../glyph';

export interface Driver {
  language: Language;
  classes: RegExp;
  /** For Python: the modules that the class is imported from. */
  modules?: RegExp;
  /** A copy in the project that has none of these words is another library of the same name. */
  signature: RegExp;
  /** The methods that start the display. With none, the constructor does. */
  initMethods: string[];
  uploadMethod: string;
  /** For a library that leaves the address counter in CGRAM: the call that brings it back to DDRAM. */
  restoreCursor?: string;
  show(receiver: string, slot: number): string[];
}

export const DRIVERS: Driver[] = [
  {
    // Arduino's LiquidCrystal, its I2C kin, and Bill Perry's hd44780.
    language: 'c',
    classes: /^(?:LiquidCrystal(?:_I2C|_PCF8574)?|Adafruit_LiquidCrystal|hd44780_(?:pinIO|I2Cexp|I2Clcd))$/,
    signature: /createChar|public\s+(?:LCD|hd44780)\b/,
    initMethods: ['begin', 'init'],
    uploadMethod: 'createChar',
    restoreCursor: 'setCursor(0, 0);',
    // Without the cast, a 0 could also be a null pointer, and the call would not compile.
    show: (receiver, slot) => [`${receiver}write((uint8_t)${slot});`],
  },
  {
    // Dave Hylands's python_lcd, which has a module for each board.
    language: 'python',
    classes: /^(?:I2cLcd|GpioLcd)$/,
    modules: /(?:i2c|gpio)_\w*lcd$|lcd_gpio$/,
    signature: /custom_char|LcdApi/,
    initMethods: [],
    uploadMethod: 'custom_char',
    show: (receiver, slot) => [`${receiver}putchar(chr(${slot}))`],
  },
  {
    language: 'python',
    classes: /^CharLCD$/,
    modules: /^RPLCD\b/,
    signature: /create_char|BaseCharLCD/,
    initMethods: [],
    uploadMethod: 'create_char',
    show: (receiver, slot) => [`${receiver}write_string(chr(${slot}))`],
  },
  {
    language: 'python',
    classes: /^Character_LCD(?:_Mono|_RGB|_I2C|_RGB_I2C|_SPI)?$/,
    modules: /^adafruit_character_lcd\b/,
    signature: /create_char|Character_LCD_(?:Mono|RGB)/,
    initMethods: [],
    uploadMethod: 'create_char',
    restoreCursor: 'cursor_position(0, 0)',
    // A message starts at the top left unless it is told otherwise, where it would cover the program's own.
    show: (receiver, slot) => [
      `${receiver}cursor_position(${receiver}columns - 1, 0)`,
      `${receiver}message = chr(${slot})`,
    ],
  },
];

export const UNKNOWN_DRIVER =
  'this file makes no display with LiquidCrystal, hd44780, python_lcd, RPLCD or Adafruit_CircuitPython_CharLCD.';
