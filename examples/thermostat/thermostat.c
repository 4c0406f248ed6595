// A thermostat for an Uno with an LCD keypad shield. It is built already, as thermostat.elf.
// Set a breakpoint and run "LCD: Debug on simulated LCD". Up and Down are under Inputs in the panel.
#include <avr/io.h>
#include <util/delay.h>

#include "lcd.h"

const uint8_t flame[8] = {0b00100, 0b00100, 0b01010, 0b01010, 0b10001, 0b10101, 0b01110, 0b00000};

struct {
  int room;
  int target;
} celsius = {19, 21};

// The shield's keys share A0 through a ladder of resistors.
static int key_step(void) {
  ADMUX = _BV(REFS0);
  ADCSRA = _BV(ADEN) | _BV(ADSC) | 7;
  loop_until_bit_is_clear(ADCSRA, ADSC);
  int level = ADC;
  if (level < 70 || level > 420) return 0;
  return level < 240 ? 1 : -1;
}

static void show(void) {
  lcd_goto(0, 0);
  lcd_print("Room   ");
  lcd_print_number(celsius.room);
  lcd_print(" C ");
  lcd_print(celsius.target > celsius.room ? "\x01 " : "  ");
  lcd_goto(0, 1);
  lcd_print("Target ");
  lcd_print_number(celsius.target);
  lcd_print(" C ");
}

int main(void) {
  lcd_init();
  lcd_define(1, flame);
  show();
  for (;;) {
    int step = key_step();
    if (step == 0) continue;
    celsius.target += step;
    show();
    while (key_step()) _delay_ms(10);
  }
}
