#include "portable.h"

static void convert(uint8_t admux) {
  ADMUX = admux;
  ADCSRA = _BV(ADEN) | _BV(ADSC) | 7;
  loop_until_bit_is_clear(ADCSRA, ADSC);
  put16(ADC);
}

int main(void) {
  serial_on();
  convert(_BV(REFS0) | 1);
  convert(_BV(REFS0) | _BV(ADLAR) | 1);
  convert(_BV(REFS1) | _BV(REFS0) | 4);
  SPCR = _BV(SPE) | _BV(MSTR);
  SPDR = 0;
  loop_until_bit_is_set(SPSR, SPIF);
}
