// One set of register names for all the processors, and a way to report to the test.
#include <avr/interrupt.h>
#include <avr/io.h>

#if defined(UDR)
#define CLASSIC
#define TIMSK0 TIMSK
#define TIMSK1 TIMSK
#define TIFR0 TIFR
#define TIFR1 TIFR
#define TCCR0B TCCR0
#define EIMSK GICR
#define EICRA MCUCR
#define U(name, suffix) name##suffix
#define RX_vect USART_RXC_vect
#elif defined(UDR0)
#define U(name, suffix) name##0##suffix
#ifdef USART_RX_vect
#define RX_vect USART_RX_vect
#else
#define RX_vect USART0_RX_vect
#endif
#else
#define U(name, suffix) name##1##suffix
#define RX_vect USART1_RX_vect
#endif

static inline void serial_on(void) { U(UCSR, B) = _BV(U(TXEN, )) | _BV(U(RXEN, )); }

static inline void put(uint8_t byte) {
  loop_until_bit_is_set(U(UCSR, A), U(UDRE, ));
  U(UDR, ) = byte;
}

static inline void put16(uint16_t word) {
  put(word);
  put(word >> 8);
}
