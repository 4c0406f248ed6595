// PB0 has a pull-up and PB1 has none. Reports each change of port B, and each interrupt as a letter.
#include "portable.h"

ISR(INT0_vect) { put('I'); }
#ifndef CLASSIC
ISR(PCINT0_vect) { put('P'); }
#endif

int main(void) {
  serial_on();
  PORTB = _BV(0);
  EICRA = _BV(ISC01) | _BV(ISC00);
  EIMSK = _BV(INT0);
#ifndef CLASSIC
  PCMSK0 = _BV(4);
  PCICR = _BV(PCIE0);
#endif
  sei();
  for (uint8_t last = 0xff;;) {
    uint8_t now = PINB & 3;
    if (now != last) put('0' + (last = now));
  }
}
