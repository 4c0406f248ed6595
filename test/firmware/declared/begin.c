// A driver that keeps no size, and is given one that the source does not spell out.
#include <avr/io.h>
#include <util/delay.h>

static void send(uint8_t rs, uint8_t value) {
  PORTD = value;
  PORTB = rs;
  _delay_us(1);
  PORTB |= 2;
  _delay_us(1);
  PORTB &= ~2;
  _delay_ms(3);
}

static KIND void lcd_begin(uint8_t cols, uint8_t rows) {
  _delay_ms(50);
  send(0, rows > 1 ? 0x38 : 0x30);
  send(0, 0x0C);
  for (uint8_t at = 0; at < cols; at++) send(1, ' ');
  send(0, 0x02);
}

static void start(uint8_t cells, uint8_t high) { lcd_begin(cells / high, high); }

QUALIFIER uint8_t cells = 80, high = 4;

int main(void) {
  DDRD = 0xFF;
  DDRB = 3;
  start(cells, high);
  send(1, 'A');
  for (;;) {}
}
