// Timer 1 drives OC1A in the mode WGM with the output mode COM, at an eighth of the clock.
#include "portable.h"

int main(void) {
  DDRB = DDRD = 0xff;
  TCCR1A = COM << COM1A0 | (WGM & 3);
  TCCR1B = (WGM >> 2) << WGM12;
  ICR1 = 999;
  OCR1A = 99;
  TCCR1B |= _BV(CS11);
  sei();
  for (;;) {}
}
