// A square keypad on PB0-3 and PC0-3, scanned by hand in the way that the macros choose. PC5 has nothing on it.
#include <avr/io.h>
#include <util/delay.h>

static void nibble(uint8_t rs, uint8_t high) {
  PORTD = (high & 0xF0) | rs;
  _delay_us(1);
  PORTD |= 2;
  _delay_us(1);
  PORTD &= ~2;
  _delay_us(80);
}

static void send(uint8_t rs, uint8_t byte) {
  nibble(rs, byte);
  nibble(rs, byte << 4);
}

#ifdef HIGH
#define CLOSED(b) (PINC & 1 << (b))
#else
#define CLOSED(b) (!(PINC & 1 << (b)))
#endif

static const char table[] = "789/456x123-C0=+";

static void choose(uint8_t a) {
#if defined HIGH
  PORTB = 1 << a;
#elif defined DIRECTION
  DDRB = 1 << a;
#elif !defined STAIRS
  PORTB = 0x0F & ~(1 << a);
#endif
  _delay_us(200);
}

__attribute__((noinline)) static char look(void) {
#ifdef WAITS
  PORTB = 0;
  while ((PINC & 0x0F) == 0x0F) _delay_ms(1);
#endif
  for (uint8_t a = 0; a < 4; a++) {
#ifdef STAIRS
    PORTB &= ~(1 << a);
#endif
    choose(a);
    for (uint8_t b = 0; b < 4; b++) {
      if (!CLOSED(b)) continue;
      while (CLOSED(b)) _delay_ms(1);
#ifdef COLUMNS
      return table[4 * (3 - b) + a];
#else
      return table[4 * a + b];
#endif
    }
#ifdef STAIRS
    PORTB |= 1 << a;
#endif
  }
  return 0;
}

int main(void) {
  DDRD = 0xF3;
  _delay_ms(50);
  for (uint8_t i = 0; i < 4; i++) {
    nibble(0, i < 3 ? 0x30 : 0x20);
    _delay_ms(5);
  }
  send(0, 0x28);
  send(0, 0x0C);
  send(0, 0x06);
  send(0, 0x01);
  _delay_ms(3);
  for (const char *s = "Code:"; *s; s++) send(1, *s);
#ifndef DIRECTION
  DDRB = 0x0F;
#endif
#if !defined HIGH && !defined OUTSIDE
  PORTC = 0x0F;
#endif
  for (;;) {
    char c = look();
#ifdef MASKED
    if (c) send(1, c == '6' ? '!' : '*');
#else
    if (c) send(1, c);
#endif
    volatile uint8_t other = PINC & 0x20;
    (void)other;
    _delay_ms(10);
  }
}
