// Telling the user's code from a library's, by where it lives and what it is called. It only chooses which line to show.
import { baseName } from '../../common/paths';
import { type CodeScope, type DebugInfo, scopesIn } from '../image';

const LIBRARY_FOLDER =
  /[\\/](?:libraries|libdeps|cores|variants|\.platformio|\.arduino15|libgcc|avr-libc[^\\/]*|avr[\\/]include|gcc[\\/]avr|lib[\\/][^\\/]+(?:[\\/]src)?(?=[\\/][^\\/]+$))[\\/]/i;
/** A toolchain's start-up code and C library, which some makers build with line information. */
const RUNTIME_FILE =
  /(?:^|[\\/])(?:(?:crt1|libc|libm|newlib)[\\/]|(?:g?crt\w*\.s|startup(?:_\w+)?\.s|startup_stm32\w+\.c)$)/i;
/** ST's libraries and the middleware, which CubeMX copies into a project. `Drivers` may hold the user's work too. */
const VENDOR_FILE =
  /(?:^|[\\/])(?:(?:CMSIS\w*|Middlewares|STM32\w+_(?:HAL|StdPeriph)_Driver|StdPeriph_Driver|FreeRTOS(?:-Kernel)?|libopencm3|arm-none-eabi[\\/](?:include|\d[^\\/]*))[\\/]|(?:system_stm32\w+|stm32\w+_(?:ll_\w+|hal(?!_msp|_conf)\w*)|syscalls|sysmem)\.[ch]$)/i;
const DRIVER_FILE = /lcd|hd44780|liquidcrystal|i2c|twi|pcf8574/i;
const DRIVER_FUNCTION =
  /nibble|pulse|strobe|[48]_?bits?|^lcd_?(?:write|send|put|print|cmd|command|data|char|string|goto|set_?cursor|clear|init|busy|wait|read|enable)/i;
/** A routine that is named with these words alone moves bytes, and decides nothing about them. */
const DRIVER_WORDS =
  /^(?:lcd|hd44780|i2c|twi|spi|expander|pcf8574|write|wr|send|put|print|out|set|go|to|at|xy|pos|position|cursor|move|byte|char|character|ch|str|string|text|data|dat|cmd|command|instruction|clear|home|init|begin|wait|busy|enable|toggle|latch|shift|start|stop|[cspe]|\d|_)+$/i;
const DISPLAY_FILE = /lcd|hd44780|liquidcrystal/i;
/** Where the Arduino IDE and PlatformIO put what they install. PlatformIO's `lib` may hold the user's own work. */
const INSTALLED_LIBRARY = /[\\/](?:libraries|libdeps[\\/][^\\/]+)[\\/]([^\\/]+)[\\/]/;
/** Published libraries are also copied into projects, where only their classes give them away. */
const PUBLISHED_CLASS =
  /^(?:LiquidCrystal\w*|hd44780|Adafruit_(?:LiquidCrystal|RGBLCDShield)|rgb_lcd|DFRobot_\w*LCD\w*)(?=\w*::)/;
const ENTRY_POINTS = ['main', 'setup', 'loop'];

/**
 * What a routine is to the display. Every byte passes through a driver, so its lines say nothing about who sent it.
 * `likeDriver` is the user's, and only sounds like one: it is not when a driver in another file does the work.
 */
export type CodeRole = 'entry' | 'own' | 'likeDriver' | 'ownDriver' | 'displayDriver' | 'other';

export class OwnCode {
  private readonly entryFiles = new Set<string>();

  constructor(debug: DebugInfo | undefined) {
    for (const scope of scopesIn(debug).filter(({ name }) => ENTRY_POINTS.includes(name))) {
      const start = scope.ranges.at(0)?.start ?? -1;
      const place =
        scope.inlined.find(({ callSite }) => callSite)?.callSite ??
        debug?.lines.find((row) => row.start <= start && start < row.end);
      if (place && !isArduinoCore(place.file)) this.entryFiles.add(place.file);
    }
  }

  /** A library's example is the user's sketch, wherever it lies. */
  isOwnFile(file: string): boolean {
    return (
      /\.(?:ino|pde)$/i.test(file) ||
      this.entryFiles.has(file) ||
      !(
        LIBRARY_FOLDER.test(file) ||
        RUNTIME_FILE.test(file) ||
        VENDOR_FILE.test(file) ||
        DRIVER_FILE.test(baseName(file))
      )
    );
  }

  roleOf({ name }: CodeScope, file: string, isOwn: boolean): CodeRole {
    if (!isOwn) return DISPLAY_FILE.test(baseName(file)) ? 'displayDriver' : 'other';
    if (DRIVER_FUNCTION.test(name)) return 'ownDriver';
    if (ENTRY_POINTS.includes(name)) return 'entry';
    return DRIVER_WORDS.test(name.split('::').at(-1) ?? '') ? 'likeDriver' : 'own';
  }

  /** The name of the display library that some code belongs to, if the user did not write it. */
  libraryOf({ name }: CodeScope, file: string): string | undefined {
    const installed = DISPLAY_FILE.test(baseName(file)) ? INSTALLED_LIBRARY.exec(file)?.[1] : undefined;
    return PUBLISHED_CLASS.exec(name)?.[0] ?? installed;
  }
}

export const isArduinoCore = (file: string) => /[\\/](?:cores|variants)[\\/]/.test(file);
