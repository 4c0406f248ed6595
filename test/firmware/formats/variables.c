// One variable of each kind. The tests expect the initial values that stand here.
#include <avr/eeprom.h>
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <stdbool.h>

enum mode { BACK = -1, IDLE, RUNNING = 200 };
typedef struct node {
  struct node *next;
  long value;
} node_t;
struct flags {
  unsigned low : 3;
  int wide : 7;
  unsigned char last : 2;
};

volatile uint16_t counter = 0x1234;
signed char offset = -5;
bool ready = true;
float volts = 1.5;
enum mode mode = RUNNING;
char text[] = "abc";
int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
node_t head = {&head, 100000};
struct flags flags = {5, 43, 2};
struct {
  char tag;
  union {
    int word;
    char half;
  };
} tagged = {'t', {0x4142}};
void (*callback)(void);
void *anything;
const char *label = text;
const char banner[] PROGMEM = "flash";
uint8_t saved[3] EEMEM = {7, 8, 9};

static inline __attribute__((always_inline)) void pulse(uint8_t mask) {
  PORTB |= mask;
  PORTB &= ~mask;
}

static inline __attribute__((always_inline)) void send(uint8_t value) {
  PORTD = value;
  pulse(12);
}

__attribute__((noinline)) long scale(long amount, uint8_t factor) {
  static uint8_t calls = 3;
  volatile char buffer[4];
  buffer[0] = calls++;
  for (uint8_t index = 0; index < factor; index++) send(buffer[index & 3]);
  return amount * factor;
}

// The registers hold only the first two arguments.
__attribute__((noinline)) char third(long long first, long long second, long onStack) {
  return first + second + onStack;
}

void neverCalled(void) {
  static volatile int lost = 1;
  PORTC = lost;
}

int main(void) {
  PORTC = third(PINB, PINC, PIND);
  for (;;) counter = scale(head.value, PINB);
}
