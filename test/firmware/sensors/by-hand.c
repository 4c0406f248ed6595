// Devices that are worked by hand, with no name that tells of them. A macro chooses the one.
#include <avr/io.h>
#include <stdlib.h>
#include <util/delay.h>

static void nibble(uint8_t rs, uint8_t high) {
  PORTD = (high & 0xF0) | rs;
  _delay_us(1);
  PORTD |= 2;
  _delay_us(1);
  PORTD &= ~2;
  _delay_ms(2);
}
static void put(uint8_t rs, uint8_t byte) { nibble(rs, byte); nibble(rs, byte << 4); }
static void show(uint16_t number) {
  char text[6];
  for (char *at = utoa(number, text, 10); *at; at++) put(1, *at);
}
static void low(void) { PORTB &= ~1; DDRB |= 1; }
static void let_go(void) { DDRB &= ~1; }
static uint8_t span(uint8_t level) {
  uint8_t count = 0;
  while ((PINB & 1) == level && ++count) _delay_us(2);
  return count;
}
static void five_bytes(uint8_t *bytes) {
  low(); _delay_ms(20); let_go(); _delay_us(5);
  span(1); span(0); span(1);
  for (uint8_t i = 0; i < 40; i++) { uint8_t gap = span(0); bytes[i / 8] = bytes[i / 8] << 1 | (span(1) > gap); }
}
static uint8_t greet(void) {
  low(); _delay_us(500); let_go(); _delay_us(70);
  uint8_t level = PINB & 1;
  _delay_us(430);
  return !level;
}
static uint8_t swap(uint8_t byte) {
  for (uint8_t i = 0; i < 8; i++) {
    low(); _delay_us(2);
    if (byte & 1) let_go();
    _delay_us(10);
    byte = byte >> 1 | PINB << 7;
    _delay_us(50); let_go(); _delay_us(2);
  }
  return byte;
}
static void pulse(void) { DDRB |= 2; PORTB |= 2; _delay_us(10); PORTB &= ~2; }
static void step(uint8_t bits) { TWCR = _BV(TWINT) | _BV(TWEN) | bits; while (!(TWCR & _BV(TWINT))) {} }
static void send(uint8_t byte) { TWDR = byte; step(0); }
static uint8_t fetch(uint8_t address, uint8_t index) {
  TWBR = 72;
  step(_BV(TWSTA)); send(address << 1); send(index);
  step(_BV(TWSTA)); send(address << 1 | 1); step(0);
  uint8_t byte = TWDR;
  TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
  _delay_us(50);
  return byte;
}

int main(void) {
  uint8_t bytes[5] = {0};
  uint16_t count = 0;
  DDRD = 0xF3;
  _delay_ms(50);
  for (uint8_t i = 0; i < 4; i++) { nibble(0, i < 3 ? 0x30 : 0x20); _delay_ms(5); }
  put(0, 0x28); put(0, 0x0C); put(0, 0x06); put(0, 0x01);
  switch (CASE) {
    case 1: five_bytes(bytes); show(bytes[0]); break;
    case 2: five_bytes(bytes); show((bytes[0] << 8 | bytes[1]) / 10); break;
    case 3:
      if (!greet()) break;
      swap(0xCC); swap(0x44); _delay_ms(750);
      greet(); swap(0xCC); swap(0xBE);
      count = swap(0xFF);
      show((swap(0xFF) << 8 | count) / 16);
      break;
    case 4:
      pulse();
      while (!(PINB & 1)) {}
      TCCR1B = _BV(CS11);
      while (PINB & 1) {}
      show(TCNT1 / 116);
      break;
    case 5: low(); _delay_ms(1); let_go(); show(span(0)); break;
    case 6:
      show(1); pulse();
      for (count = 2000; count && !(PINB & 1); count--) _delay_us(10);
      if (count) show(2);
      break;
    case 7: if (fetch(0x76, 0xD0) == 0x60) { fetch(0x76, 0x88); show(1); } else show(0); break;
    case 8: if (fetch(0x77, 0xD0) == 0x55) { fetch(0x77, 0xAA); show(1); } else show(0); break;
    case 9: fetch(0x68, 0); show(fetch(0x68, 0x11)); break;
    case 10: fetch(0x68, 0); fetch(0x68, 0x75); show(0); break;
    case 11:
      while (PINB & 8) {} // A pulse is awaited.
      while (!(PINB & 8)) {} // A pulse is awaited.
      show(1);
      break;
    case 12:
      PORTB |= 8;
      while (PINB & 8) _delay_ms(50); // A pulse is awaited.
      show(1);
      break;
  }
  for (;;) {
  }
}
