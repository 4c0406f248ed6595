// Sends four bytes, then answers each byte with the next one up. Frames have 8 bits, parity and 2 stops.
#include "portable.h"

ISR(RX_vect) { put(U(UDR, ) + 1); }

int main(void) {
  U(UBRR, H) = 1;
  U(UBRR, L) = 3;
#ifdef CLASSIC
  UCSRC = _BV(URSEL) | 0x2e;
#else
  U(UCSR, C) = 0x2e;
#endif
  serial_on();
  U(UCSR, B) |= _BV(U(RXCIE, ));
  for (uint8_t i = 0; i < 4; i++) put('w' + i);
  sei();
  for (;;) {}
}
