// A button on PB2, and an HC-SR04 that is timed by hand on PC0 and PC1.
#include <avr/io.h>
#include <util/delay.h>

#define BUTTON 2
#define TRIGGER 0
#define ECHO 1

static void nibble(uint8_t isData, uint8_t high) {
  PORTD = (high & 0xF0) | isData;
  _delay_us(1);
  PORTD |= 2;
  _delay_us(1);
  PORTD &= ~2;
  _delay_us(80);
}

static void send(uint8_t isData, uint8_t value) {
  nibble(isData, value);
  nibble(isData, value << 4);
}

static void show(uint8_t address, const char *text) {
  send(0, 0x80 | address);
  while (*text) send(1, *text++);
}

static uint16_t measure(void) {
  uint16_t ticks = 0;
  PORTC |= 1 << TRIGGER;
  _delay_us(10);
  PORTC &= ~(1 << TRIGGER);
  while (!(PINC & (1 << ECHO))) {}
  for (; PINC & (1 << ECHO); ticks++) _delay_us(58);
  return ticks;
}

int main(void) {
  DDRD = 0xF3;
  DDRC = 1 << TRIGGER;
  _delay_ms(50);
  for (uint8_t step = 0; step < 4; step++) {
    nibble(0, step < 3 ? 0x30 : 0x20);
    _delay_ms(5);
  }
  send(0, 0x28);
  send(0, 0x0C);
  send(0, 0x06);
  send(0, 0x01);
  _delay_ms(3);
  for (;;) {
    if (!(PINB & (1 << BUTTON))) show(0, "Fire ");
    else show(0, "Ready");
    show(0x40, measure() ? "Echo" : "None");
    _delay_ms(100);
  }
}
