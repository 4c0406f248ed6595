// The tests put lcd.c and lcd.h of the thermostat example beside this file.
#include <avr/io.h>
#include <util/delay.h>

#include "count.h"
#include "lcd.h"

int main(void)
{
  lcd_init();
  lcd_print(is_counting(0) ? "Counting" : "Done");
  for (;;) {
    lcd_goto(0, 0);
    _delay_ms(500);
  }
}
