#include "count.h"

// A 16-bit int never reaches this limit, which the compiler warns of.
int is_counting(Count cycles)
{
  return cycles <= 999999;
}
