// Sends the byte stream of controller.bench.ts to simavr's hd44780 part, with no processor running,
// and prints the CPU milliseconds that it took.
#include <sim_avr.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <parts/hd44780.h>

// The part prints a line for every byte. These take the place of the C library's functions, so that costs nothing.
int __printf_chk(int flag, const char *format, ...) { return 0; }
int puts(const char *text) { return 0; }

enum { RS = 0x100, CYCLES_PER_BYTE = 60 * 16 };

static avr_t *avr;
static hd44780_t lcd;

static void wait_cycles(int cycles) {
  avr->cycle += cycles;
  avr_cycle_timer_process(avr);
}

// Only the pins that change are raised, which is the least that the part can be told.
static void send(unsigned pins) {
  static unsigned before;
  unsigned changed = pins ^ before;
  before = pins;
  if (changed & RS) avr_raise_irq(lcd.irq + IRQ_HD44780_RS, pins >> 8);
  for (changed &= 0xff; changed; changed &= changed - 1) {
    int bit = __builtin_ctz(changed);
    avr_raise_irq(lcd.irq + IRQ_HD44780_D0 + bit, (pins >> bit) & 1);
  }
  avr_raise_irq(lcd.irq + IRQ_HD44780_E, 1);
  wait_cycles(8);
  avr_raise_irq(lcd.irq + IRQ_HD44780_E, 0);
  wait_cycles(CYCLES_PER_BYTE - 8);
}

int main(int argc, char **argv) {
  if (argc != 2) return 1;
  int bytes = atoi(argv[1]);
  avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  avr->frequency = 16000000;
  hd44780_init(avr, &lcd, 20, 4);
  // The part starts with a 4-bit bus, where a real one has 8 bits.
  hd44780_set_flag(&lcd, HD44780_FLAG_D_L, 1);

  uint16_t *stream = malloc(bytes * sizeof *stream);
  const unsigned set_up[] = {0x38, 0x0c, 0x06}, rows[] = {0x80, 0xc0, 0x94, 0xd4};
  for (int index = 0, byte = -3; index < bytes; index++, byte++)
    stream[index] = byte < 0 ? set_up[index] : byte % 21 ? RS | (0x41 + byte % 26) : rows[(byte / 21) & 3];

  clock_t start = clock();
  for (int index = 0; index < bytes; index++) send(stream[index]);
  double ms = (clock() - start) * 1000.0 / CLOCKS_PER_SEC;

  // The first cell shows that the bytes arrived.
  if (lcd.vram[0] != 0x41 + ((bytes - 5) / 84 * 84 + 1) % 26) return 1;
  fprintf(stdout, "\n%f\n", ms);
}
