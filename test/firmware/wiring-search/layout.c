// A display on port D. The macros choose its Function Set, and where TEXT goes.
#include <avr/io.h>
#include <util/delay.h>

static void nibble(uint8_t rs, uint8_t high) {
  PORTD = (high & 0xF0) | rs;
  _delay_us(1);
  PORTD |= 2;
  _delay_us(1);
  PORTD &= ~2;
  _delay_ms(5);
}

static void put(uint8_t rs, uint8_t byte) {
  nibble(rs, byte);
  nibble(rs, byte << 4);
}

int main(void) {
  DDRD = 0xF3;
  _delay_ms(50);
  for (uint8_t step = 0; step < 4; step++) nibble(0, step < 3 ? 0x30 : 0x20);
  put(0, FUNCTION_SET);
  put(0, 0x0C);
  put(0, 0x06);
  put(0, 0x01);
  put(0, 0x80 | ADDRESS);
  for (const char *text = TEXT; *text; text++) put(1, *text);
}
