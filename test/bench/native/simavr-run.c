// Runs an ELF on simavr alone, as its own command does, and prints the CPU milliseconds that the cycles took.
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
  static elf_firmware_t firmware;
  if (argc != 3 || elf_read_firmware(argv[1], &firmware)) return 1;
  avr_cycle_count_t cycles = strtoull(argv[2], NULL, 10);
  avr_t *avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  firmware.frequency = 16000000;
  avr_load_firmware(avr, &firmware);

  clock_t start = clock();
  while (avr->cycle < cycles)
    if (avr_run(avr) != cpu_Running) return 1;
  printf("\n%f\n", (clock() - start) * 1000.0 / CLOCKS_PER_SEC);
}
