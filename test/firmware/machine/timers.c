// Sleeps while the timers toggle pins of port B: PB0 from timer 0, PB4 from timer 1, PB2 from timer 2.
#include "portable.h"
#include <avr/sleep.h>

ISR(TIMER0_OVF_vect) { PORTB ^= _BV(0); }
ISR(TIMER1_COMPA_vect) { PORTB ^= _BV(4); }
#if defined(CLASSIC)
ISR(TIMER2_COMP_vect) { PORTB ^= _BV(2); }
#elif defined(TCCR2A)
ISR(TIMER2_COMPA_vect) { PORTB ^= _BV(2); }
#else
ISR(TIMER3_COMPA_vect) { PORTB ^= _BV(2); }
#endif

int main(void) {
  DDRB = 0xff;
  TCCR0B = _BV(CS01) | _BV(CS00);
  TIMSK0 |= _BV(TOIE0);
  OCR1A = 1249;
  TCCR1B = _BV(WGM12) | _BV(CS11);
  TIMSK1 |= _BV(OCIE1A);
#if defined(CLASSIC)
  OCR2 = 99;
  TCCR2 = _BV(WGM21) | _BV(CS22);
  TIMSK |= _BV(OCIE2);
#elif defined(TCCR2A)
  OCR2A = 99;
  TCCR2A = _BV(WGM21);
  TCCR2B = _BV(CS22);
  TIMSK2 = _BV(OCIE2A);
#else
  OCR3A = 99;
  TCCR3B = _BV(WGM32) | _BV(CS31) | _BV(CS30);
  TIMSK3 = _BV(OCIE3A);
#endif
  sei();
  for (;;) sleep_mode();
}
