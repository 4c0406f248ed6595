// Nothing but computing: no timer, no pin and no wait.
#include <stdint.h>

volatile uint32_t result;
static uint8_t history[64];

int main(void) {
  uint32_t state = 1;
  for (uint16_t turn = 0;; turn++) {
    state = state * 1664525 + 1013904223;
    history[turn & 63] ^= state >> 24;
    result += (state >> 5) + history[state & 63] + turn / 10;
  }
}
