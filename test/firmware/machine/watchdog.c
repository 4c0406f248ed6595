// Reports the reset flags. The first time, it then hangs inside a call with the watchdog on.
#include "portable.h"
#include <avr/wdt.h>

#ifndef MCUSR
#define MCUSR MCUCSR
#endif

static void __attribute__((noinline)) hang(void) {
  wdt_enable(WDTO_30MS);
  for (;;) {}
}

int main(void) {
  uint8_t flags = MCUSR;
  MCUSR = 0;
  wdt_disable();
  serial_on();
  put(flags);
  if (!(flags & _BV(WDRF))) hang();
}
