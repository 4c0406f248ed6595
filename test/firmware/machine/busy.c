// Keeps every peripheral at work, and stirs what they give into RAM and the serial output.
#include "portable.h"
#include <avr/eeprom.h>
#include <avr/sleep.h>
#include <avr/wdt.h>

static volatile uint8_t mix, trail[256];

static void __attribute__((noinline)) stir(uint8_t value) {
  mix = mix * 5 + value + TCNT1L;
  trail[mix]++;
}

ISR(TIMER0_OVF_vect) { stir(PINB); }
ISR(TIMER1_COMPB_vect, ISR_NOBLOCK) { OCR1A = mix; }
ISR(RX_vect) { stir(U(UDR, )); }
ISR(ADC_vect) { stir(ADC); }
ISR(INT0_vect) { stir(7); }

ISR(TWI_vect) {
  uint8_t status = TWSR & 0xf8;
  TWDR = status == 0x08 ? 0x27 << 1 : mix;
  TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWIE) | (status == 0x28 ? _BV(TWSTO) | _BV(TWSTA) : 0);
}

int main(void) {
  wdt_enable(WDTO_15MS);
  DDRB = 0xfe;
  U(UBRR, L) = 9;
  serial_on();
  U(UCSR, B) |= _BV(U(RXCIE, ));
  TCCR0B = _BV(CS01);
  TIMSK0 |= _BV(TOIE0);
  ICR1 = 300;
  TCCR1A = _BV(COM1A1) | _BV(WGM11);
  TCCR1B = _BV(WGM13) | _BV(CS11);
  TIMSK1 |= _BV(OCIE1B);
  ADCSRA = 0xef;
  EICRA = _BV(ISC00);
  EIMSK = _BV(INT0);
  TWBR = 72;
  TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWIE) | _BV(TWSTA);
  sei();
  for (uint8_t turns = 0; turns < 40; turns++) {
    put(mix);
    if (eeprom_is_ready()) eeprom_write_byte((uint8_t *)(uint16_t)mix, turns);
    sleep_mode();
    wdt_reset();
  }
  for (;;) {}
}
