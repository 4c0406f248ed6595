// Copies the first byte of the EEPROM, plus one, to the last, and reads it back.
#include "portable.h"
#include <avr/eeprom.h>

int main(void) {
  serial_on();
  uint8_t first = eeprom_read_byte(0);
  put(first);
  eeprom_write_byte((uint8_t *)E2END, first + 1);
  put(eeprom_read_byte((uint8_t *)E2END));
}
