// A 4-bit driver for the usual keypad shield: RS on PB0, E on PB1, DB4-7 on PD4-7.
#include "lcd.h"

#include <avr/io.h>
#include <stdlib.h>
#include <util/delay.h>

#define RS _BV(PB0)
#define E _BV(PB1)

static void strobe(uint8_t nibble) {
  PORTD = (PORTD & 0x0F) | nibble << 4;
  PORTB |= E;
  _delay_us(1);
  PORTB &= ~E;
  _delay_us(1);
}

static void send(uint8_t rs, uint8_t byte) {
  PORTB = (PORTB & ~RS) | rs;
  strobe(byte >> 4);
  strobe(byte & 0x0F);
  _delay_us(65);
}

void lcd_init(void) {
  DDRB |= RS | E;
  DDRD |= 0xF0;
  for (uint8_t reset = 0; reset < 3; reset++) {
    strobe(0x3);
    _delay_ms(5);
  }
  strobe(0x2);
  _delay_us(65);
  send(0, 0x28);
  send(0, 0x0C);
  send(0, 0x01);
  _delay_ms(2.2);
}

void lcd_goto(uint8_t column, uint8_t row) {
  send(0, 0x80 | (row * 0x40 + column));
}

void lcd_print(const char *text) {
  while (*text) send(RS, *text++);
}

void lcd_print_number(int number) {
  char digits[7];
  lcd_print(itoa(number, digits, 10));
}

void lcd_define(uint8_t slot, const uint8_t rows[8]) {
  send(0, 0x40 | slot << 3);
  for (uint8_t row = 0; row < 8; row++) send(RS, rows[row]);
}
