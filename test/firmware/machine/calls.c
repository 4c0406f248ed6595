// Each letter is sent from a known depth of calls.
#include "portable.h"
#include <setjmp.h>

#define CALLED __attribute__((noinline, noclone))
#define SAY(letter) (U(UDR, ) = letter, ({ loop_until_bit_is_set(U(UCSR, A), U(UDRE, )); }))

static jmp_buf home;
static volatile uint8_t sink, restarted __attribute__((section(".noinit")));

CALLED void reserves(void) {
  __asm__ volatile("rcall .+0");
  SAY('r');
  for (uint8_t i = 0; i < 2 + (FLASHEND > 0x1ffff); i++) __asm__ volatile("pop __tmp_reg__");
}

CALLED void tail(void) { SAY('t'); }

CALLED void jumps(void) {
  sink = 1;
  tail();
}

// Frames of 100 bytes take SP across page boundaries, where its two halves change apart.
CALLED void dive(uint8_t levels, uint8_t escape) {
  volatile uint8_t frame[100];
  frame[0] = levels;
  if (levels) dive(levels - 1, escape);
  else if (escape) longjmp(home, 1);
  SAY('0' + frame[0]);
}

ISR(TIMER0_OVF_vect) {
  TCCR0B = 0;
  SAY('i');
}

CALLED void restart(void) {
  restarted = 1;
  ((void (*)(void))0)();
  sink = 0;
}

CALLED void forever(void) {
  forever();
  sink = 0;
}

int main(void) {
  serial_on();
  SAY('m');
  if (restarted) {
    if (RUNAWAY) forever();
    return 0;
  }
  reserves();
  jumps();
  dive(3, 0);
  if (!setjmp(home)) dive(3, 1);
  SAY('j');
  TIMSK0 = _BV(TOIE0);
  TCCR0B = _BV(CS00);
  sei();
  while (TCCR0B) {}
  cli();
  restart();
}
