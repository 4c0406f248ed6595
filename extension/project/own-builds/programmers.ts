// Tells from a shell command whether it would program a device.

export const PROGRAMMERS = [
  ...['avrdude', 'avarice', 'atprogram', 'uisp', 'micronucleus', 'bootloadHID', 'dfu-programmer'],
  ...['teensy_loader_cli', 'pymcuprog', 'pyupdi', 'minipro', 'bossac', 'st-flash', 'st-util', 'stm32flash'],
  ...['openocd', 'STM32_Programmer_CLI', 'ST-LINK_CLI', 'dfu-util', 'pyocd', 'probe-rs', 'JLink', 'JLinkExe'],
  ...['JFlash', 'JFlashExe', 'avr-gdb', 'arm-none-eabi-gdb', 'gdb-multiarch'],
];

// The two patterns are also given to grep -E, so they keep to what both dialects share.
/** A programmer's name as a word of its own, or as the end of a path. */
export const NAMES_PROGRAMMER = `(^|[ \t"'/\\\\=])(${PROGRAMMERS.join('|')})([.](exe|sh|py|bat|cmd))?([ \t"')]|$)`;
/** Matches a command that only mentions a program, or looks for it. */
export const ONLY_MENTIONS = `^[ \t@+{!-]*((if|then|else|do) +)*(#|(echo|printf|which|where|type|test|[[]|command -v|[^ ]*cmake(.exe)? -E (cmake_echo_color|echo)) )| --version[ \t)]*$`;

export const ECHOED_TEXT = /\b(echo|printf)((?: +-\w+)*) +(?:"[^"`$\n]*"|'[^'\n]*')/g;

/** The first programmer that these commands would start. */
export function programmerIn(commands: string): string | undefined {
  const [names, mentions] = [new RegExp(NAMES_PROGRAMMER, 'i'), new RegExp(ONLY_MENTIONS)];
  for (const part of commands.replace(ECHOED_TEXT, '$1$2 ').split(/[\r\n;&|(`]/)) {
    const name = mentions.test(part) ? undefined : names.exec(part)?.[2];
    if (name) return name;
  }
  return undefined;
}
