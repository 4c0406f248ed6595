export const HELP = `lcdsim: run code against an emulated HD44780 character LCD

  lcdsim run FILE [options]   Run a script, sketch, project, firmware, MicroPython program or capture
  lcdsim test [PATH…]         Run every *.test.lcd screen test; --junit FILE also writes JUnit XML
  lcdsim glyphs FILE          Print the custom characters of a source file or a PNG
  lcdsim explain [RULE]       List the findings, or print the page on one
  lcdsim doctor [--json]      List the tools that were found, and how to get the missing ones
  lcdsim dap                  Serve the debug adapter on standard input and output

Options of run:
  --module NAME    A Winstar part number or a size such as 16x2
  --rom NAME       a00, a02 or cyrillic
  --until TIME     Stop at this simulated time, such as 2.5s (firmware and Python: 5s)
  --oscillator F   190kHz to 350kHz; execution times scale with it
  --supply VOLTS   Below 4.5V, the slower 3 V bus timing applies
  --timing off     The module is never busy: for a simulation whose delays are shortened
  --ignore RULES   Silence findings, such as slow-clock,row-overflow
  --pins LIST      Such as rs=12,e=11,d4=5,d5=4,d6=3,d7=2; also rw, e2, d0-d3, backlight
  --i2c ADDRESS    The backpack's address, such as 0x27
  --adapter NAME   pcf8574, mcp23008, mcp23017, 74hc595 or aip31068
  --part TEXT      A part on the board, such as "dht22 data=2"; repeatable. none attaches nothing unasked
  --mcu NAME       The processor, such as atmega16, stm32f103c8 or rp2040
  --clock F        An AVR's clock, such as 8MHz
  --crystal F      The crystal of an STM32 board, such as 25MHz
  --head-start T   How long the module is powered before the processor starts (65ms)
  --sources DIR    Where to look for a firmware's source files, or for Python modules
  --expect FILE    Fail with a diff unless the screen reads as this text file
  --json           Print the report as JSON
  --png FILE       Save a picture of the glass
  --svg FILE       The same, as SVG
  --gif FILE       Save the whole run as an animated GIF
  --vcd FILE       Save the pins as a Value Change Dump
  --script FILE    Save a capture as a .lcd script

Options of glyphs:
  --to FORMAT      Convert to arduino, c, micropython, rplcd, rust, asm, lcd or png
  --json           Print each glyph's name, line and rows as JSON
  --out FILE       Write to a file instead of standard output

Exit status:
  0  No error finding
  1  An error finding, a failed expect or a failed test
  2  Unusable input or options, a failed build, a Python exception, or a program that never strobes E`;
