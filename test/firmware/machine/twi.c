// Writes two bytes to 0x27, reads one, and calls on an absent device. Reports the statuses at the end.
#include "portable.h"

static uint8_t seen[16], count;

static void act(uint8_t bits) {
  TWCR = _BV(TWINT) | _BV(TWEN) | bits;
  loop_until_bit_is_set(TWCR, TWINT);
  seen[count++] = TWSR & 0xf8;
}

static void send(uint8_t byte) {
  TWDR = byte;
  act(0);
}

int main(void) {
  TWBR = 18;
  TWSR = _BV(TWPS0);
  act(_BV(TWSTA));
  send(0x27 << 1);
  send(0x11);
  send(0x22);
  act(_BV(TWSTA));
  send(0x27 << 1 | 1);
  act(0);
  seen[count++] = TWDR;
  TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
  seen[count++] = TWCR;
  loop_until_bit_is_clear(TWCR, TWSTO);
  seen[count++] = TWCR;
  act(_BV(TWSTA));
  send(0x3f << 1);
  serial_on();
  for (uint8_t i = 0; i < count; i++) put(seen[i]);
}
